UNWIND $uids AS uid
MATCH (p:FmeaGraphPast {node_uid: uid})
USING INDEX SEEK p:FmeaGraphPast(node_uid)
WHERE p.change > $after
RETURN properties(p)
