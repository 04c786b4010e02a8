// The one node that holds the format version. Its lock puts the commits in order.
MERGE (header:FmeaGraph {uid: $header})
ON CREATE SET header:FmeaGraphHeader, header.format = $format
