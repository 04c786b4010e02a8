MATCH (c:FmeaGraphChange)
WHERE c.number > $after
UNWIND c.touched AS key
RETURN collect(DISTINCT key)
