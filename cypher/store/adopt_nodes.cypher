MATCH (n:$($staged))
REMOVE n:FmeaGraphStaged:$($staged)
SET n:FmeaGraph:$($label)
RETURN count(*)
