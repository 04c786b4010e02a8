// Which causes lie behind more than one failure mode?
// :param {project: 'abs'}
MATCH (p:Project {name: $project})
MATCH (cause:Cause {project: p.uid})-[:CAUSES]->(l:Line)-[:SHOWS_AS]->(mode:FailureMode)
WITH cause, count(DISTINCT mode) AS modes, max(l.severity) AS severity
WHERE modes > 1
RETURN cause.name AS cause, modes, severity
ORDER BY modes DESC, cause
