MATCH (p:FmeaGraphPast {change: $change})
RETURN p.change, p.node_uid, p.node
