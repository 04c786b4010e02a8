// A row is the start, the end and the properties. A removed catalogue line matches nothing.
UNWIND $rows AS row
MATCH (start:FmeaGraph {uid: row[0]})
MATCH (end:FmeaGraph {uid: row[1]})
CREATE (start)-[link:$($type)]->(end)
SET link += coalesce(row[2], {})
