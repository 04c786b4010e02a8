// As delete_nodes does. The header and the locks stay: others are waiting for them.
MATCH (header:FmeaGraph {uid: $header})
SET header.restored = randomUUID()
WITH header
MATCH (n:FmeaGraph)
WHERE NOT n:FmeaGraphHeader AND NOT n:FmeaGraphLock
CALL (n) { MATCH (n)-[link]-() DELETE link }
REMOVE n:$(labels(n))
SET n:FmeaGraphStaged
