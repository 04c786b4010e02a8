// As scan, for nodes that lost the label FmeaGraph. No index has them, so it reads every node.
MATCH (n:!FmeaGraph&!FmeaGraphStaged&!NotFmeaGraph)
WHERE n.uid IN $uids AND n.id IN $ids
RETURN elementId(n), labels(n), properties(n),
  [(n)-[link:$any($types)]->(end) | [elementId(link), type(link), elementId(end), properties(link)]]
