// Without our labels these are no part of the graph yet. `staged` says what they will be.
UNWIND $rows AS row
CREATE (n:FmeaGraphStaged:$($staged))
SET n = row
