// Only with the write lock: then no staged node belongs to another write that can still commit.
MATCH (n:FmeaGraphStaged)
WITH n LIMIT $most
DETACH DELETE n
RETURN count(*)
