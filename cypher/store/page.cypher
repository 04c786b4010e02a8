MATCH (n:FmeaGraph)
WHERE $after < n.uid < $before
WITH n ORDER BY n.uid LIMIT $size
RETURN collect(properties(n))
