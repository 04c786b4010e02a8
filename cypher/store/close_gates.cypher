// Waits for the readers under way and holds off new ones. Makes any gate that is missing.
UNWIND $gates AS uid
MERGE (gate:FmeaGraph {uid: uid})
ON CREATE SET gate:FmeaGraphGate
SET gate.held = true
REMOVE gate.held
