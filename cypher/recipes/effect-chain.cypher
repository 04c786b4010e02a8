// What does this failure lead to? A failure mode's own lines count too.
// :param {project: 'abs', failure: 'Cable cut'}
MATCH (p:Project {name: $project})
MATCH (start:Failure {name: $failure, project: p.uid})<-[:SHOWS_AS*0..1]-(own)
MATCH (own)-[:CAUSES|SHOWS_AS|RESULTS_IN|FEEDS*1..]->(f:Failure)
// Collected, so that no planner sorts every path before it drops the repeats.
WITH start, collect(DISTINCT f) AS failures
UNWIND failures AS f
WITH start, f
WHERE f.uid <> start.uid
RETURN DISTINCT f.id AS id, f.name AS failure, f.kind AS kind, f.severity AS severity
ORDER BY severity DESC, failure, id
