UNWIND $rows AS row
CREATE (n:FmeaGraph:$($label))
SET n = row
