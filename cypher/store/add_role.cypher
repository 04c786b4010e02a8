UNWIND $uids AS uid
MATCH (f:FmeaGraph {uid: uid})
SET f:$($label)
