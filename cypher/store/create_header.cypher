// The one node that holds the format version. Writers queue for its lock.
MERGE (header:FmeaGraph {uid: $header})
ON CREATE SET header:FmeaGraphHeader, header.format = $format
