UNWIND $rows AS row
MERGE (counter:FmeaGraph {uid: row[0]})
ON CREATE SET counter:FmeaGraphCounter, counter.last = row[1]
ON MATCH SET counter.last = CASE WHEN row[1] > counter.last THEN row[1] ELSE counter.last END
