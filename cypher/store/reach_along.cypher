// DISTINCT and an unused path let Neo4j search breadth first, visiting each node once.
UNWIND $uids AS uid
MATCH (start:FmeaGraph {uid: uid})
MATCH (start) (()-[:CAUSES|SHOWS_AS|RESULTS_IN|FEEDS]->(:FmeaGraph))* (n)
WITH DISTINCT n
RETURN collect(n.uid)
