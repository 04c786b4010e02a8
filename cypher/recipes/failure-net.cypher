// A project's failure net, for Neo4j Browser to draw.
// :param {project: 'abs'}
MATCH (p:Project {name: $project})
MATCH (l:Line {project: p.uid})-[arrow:CAUSES|SHOWS_AS|RESULTS_IN|FEEDS]-(other)
RETURN l AS line, arrow, other
LIMIT 1000
