// As after a restore, the reads and writes under way must start again.
MATCH (header:FmeaGraph {uid: $header})
SET header.restored = randomUUID()
