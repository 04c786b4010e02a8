// The twenty lines with the highest RPN.
// :param {project: 'abs'}
MATCH (p:Project {name: $project})
MATCH (l:Line {project: p.uid})
WITH l, l.severity * l.occurrence * l.detection AS rpn
WHERE rpn IS NOT NULL
WITH l, rpn ORDER BY rpn DESC, l.uid LIMIT 20
RETURN l.name AS line, l.mode AS mode, l.cause AS cause, l.severity AS severity,
  l.occurrence AS occurrence, l.detection AS detection, rpn
