// Which lines, in any project, lie beneath this end effect, and which inherit its severity?
// :param {project: 'abs', failure: 'Velocity cannot be determined'}
MATCH (p:Project {name: $project})
MATCH (effect:Failure {name: $failure, project: p.uid})
MATCH (effect)<-[:CAUSES|SHOWS_AS|RESULTS_IN|FEEDS*1..]-(l:Line)
// Collected, so that no planner sorts every path before it drops the repeats.
WITH effect, collect(DISTINCT l) AS lines
UNWIND lines AS l
MATCH (home:Project {uid: l.project})
RETURN home.name AS project, l.name AS line, l.mode AS mode, l.severity AS severity,
  coalesce(l.severity_from = effect.uid, false) AS inherits
ORDER BY project, line
