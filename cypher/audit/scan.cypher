// All that has one of our own labels, each with the relationships of our types that start at it.
MATCH (n:FmeaGraph|FmeaGraphChange|FmeaGraphPast|FmeaGraphHeader|FmeaGraphCounter)
RETURN elementId(n), labels(n), properties(n),
  [(n)-[link:$any($types)]->(end) | [elementId(link), type(link), elementId(end), properties(link)]]
