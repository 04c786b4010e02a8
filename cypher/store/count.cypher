MATCH (n:FmeaGraph)
WHERE $after < n.uid < $before
RETURN count(*)
