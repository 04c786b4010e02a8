// What lies behind this failure, down to the root causes?
// :param {project: 'abs', failure: 'Velocity cannot be determined'}
MATCH (p:Project {name: $project})
MATCH (start:Failure {name: $failure, project: p.uid})
MATCH (start)<-[:CAUSES|SHOWS_AS|RESULTS_IN|FEEDS*1..]-(l:Line)
// Collected, so that no planner sorts every path before it drops the repeats.
WITH collect(DISTINCT l) AS lines
UNWIND lines AS l
RETURN l.id AS id, l.name AS line, l.mode AS mode, l.cause AS cause,
  l.occurrence AS occurrence, l.detection AS detection
ORDER BY line, id
