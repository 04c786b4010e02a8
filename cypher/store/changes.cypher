MATCH (c:FmeaGraphChange)
WHERE c.number > $after
RETURN properties(c) ORDER BY c.number
