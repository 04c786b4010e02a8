// Takes nodes out of the graph, for sweep to delete. Once a transaction has deleted nodes,
// each of its index seeks costs as much as their number.
UNWIND $uids AS uid
MATCH (n:FmeaGraph {uid: uid})
CALL (n) { MATCH (n)-[link]-() DELETE link }
REMOVE n:$(labels(n))
SET n:$($label)
