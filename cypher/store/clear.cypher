// As delete_nodes does. The header and the gates stay: others are waiting for their locks.
MATCH (n:FmeaGraph)
WHERE NOT n:FmeaGraphHeader AND NOT n:FmeaGraphGate
CALL (n) { MATCH (n)-[link]-() DELETE link }
REMOVE n:$(labels(n))
SET n:FmeaGraphStaged
