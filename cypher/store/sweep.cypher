MATCH (n:$($label))
WITH n LIMIT $most
DETACH DELETE n
RETURN count(*)
