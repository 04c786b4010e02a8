// One row for all: a row costs the driver more than a node does.
UNWIND $uids AS uid
MATCH (n:FmeaGraph {uid: uid})
RETURN collect(properties(n))
