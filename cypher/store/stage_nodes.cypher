// Without our labels these are no part of the graph yet.
UNWIND $rows AS row
CREATE (n:FmeaGraphStaged)
SET n = row
RETURN collect(elementId(n))
