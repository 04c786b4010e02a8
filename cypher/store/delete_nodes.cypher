UNWIND $uids AS uid
MATCH (n:FmeaGraph {uid: uid})
DETACH DELETE n
