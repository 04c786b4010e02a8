// Both ends are found first, so that the search starts from the one with fewer relationships.
UNWIND $rows AS row
MATCH (start:FmeaGraph {uid: row[0]}), (end:FmeaGraph {uid: row[1]})
USING INDEX start:FmeaGraph(uid)
USING INDEX end:FmeaGraph(uid)
MATCH (start)-[link:$($type)]->(end)
DELETE link
