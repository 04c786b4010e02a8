// From format 1, whose readers lock gates. Deleting those waits for the reads under way.
MATCH (header:FmeaGraph {uid: $header})
SET header.format = $format, header.restored = coalesce(header.restored, $restored)
WITH header
CALL () {
  MATCH (source:FmeaGraph:Source) MATCH (p:FmeaGraph {uid: source.project})
  MERGE (p)-[:HAS_SOURCE]->(source)
}
CALL () {
  MATCH (item:FmeaGraph:Item) WHERE item.parent IS NULL
  MATCH (p:FmeaGraph {uid: item.project})
  MERGE (p)-[:HAS_ITEM]->(item)
}
CALL () { MATCH (gate:FmeaGraph:FmeaGraphGate) DETACH DELETE gate }
