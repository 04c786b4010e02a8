UNWIND $lookups AS lookup
MATCH (n:FmeaGraph {lookup: lookup})
RETURN collect(n.uid)
