MATCH (n:FmeaGraph)
RETURN count(n)
