// A row is the node, the labels to remove and to add, and properties. A null removes its property.
UNWIND $rows AS row
MATCH (n) WHERE elementId(n) = row[0]
WITH n, row[1] AS wrong, row[2] AS missing, row[3] AS changed
REMOVE n:$(wrong)
SET n += changed
SET n:$(missing)
