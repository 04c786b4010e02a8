// Only with the write lock: then no staged node belongs to a write that can still commit.
MATCH (n:FmeaGraphStaged)
WITH n LIMIT 20000
DETACH DELETE n
RETURN count(*)
