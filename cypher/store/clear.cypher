// The header and the gates stay: others are waiting for their locks.
MATCH (n:FmeaGraph)
WHERE NOT n:FmeaGraphHeader AND NOT n:FmeaGraphGate
DETACH DELETE n
