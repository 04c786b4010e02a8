UNWIND $staged AS id
MATCH (n)
WHERE elementId(n) = id AND n:FmeaGraphStaged
REMOVE n:FmeaGraphStaged
SET n:FmeaGraph:$($label)
RETURN count(*)
