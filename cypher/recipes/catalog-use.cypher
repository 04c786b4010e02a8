// Which projects hold copies of catalogue lines, and from which version?
MATCH (copy:Line)-[link:FROM_CATALOG]->(entry:Line)
MATCH (c:Project {uid: entry.project})
MATCH (p:Project {uid: copy.project})
RETURN c.name AS catalog, p.name AS project, link.version AS version, c.version AS latest,
  count(copy) AS lines
ORDER BY catalog, project, version
