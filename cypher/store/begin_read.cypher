// Holds one gate until the reader rolls back. No writer can commit meanwhile.
MATCH (header:FmeaGraph {uid: $header})
OPTIONAL MATCH (gate:FmeaGraph {uid: $gate})
SET gate.held = true
RETURN header.format
