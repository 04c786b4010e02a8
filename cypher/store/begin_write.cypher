// Setting a property takes the node's lock, which stays until the transaction ends.
MATCH (header:FmeaGraph {uid: $header})
SET header.held = true
REMOVE header.held
RETURN header.format
