MATCH (p:FmeaGraphPast {change: $change})
RETURN properties(p)
