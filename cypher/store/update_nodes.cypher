// A null in `changed` removes that property. Properties that others have added stay.
UNWIND $rows AS row
MATCH (n:FmeaGraph {uid: row[0]})
WITH n, row[1] AS changed
SET n += changed
