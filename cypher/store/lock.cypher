// Setting a property takes the node's lock, which stays until the transaction ends.
UNWIND $uids AS uid
MERGE (lock:FmeaGraph {uid: uid})
ON CREATE SET lock:FmeaGraphLock
SET lock.held = true
REMOVE lock.held
