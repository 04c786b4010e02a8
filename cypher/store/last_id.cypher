// No node has the base of a range as its id, so the range's counter takes it.
MATCH (counter:FmeaGraph {uid: $base})
RETURN counter.last
