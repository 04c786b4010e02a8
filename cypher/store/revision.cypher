MATCH (c:FmeaGraphChange)
WHERE c.number > 0
RETURN c.number ORDER BY c.number DESC LIMIT 1
