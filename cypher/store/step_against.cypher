// The nodes one relationship back from these.
UNWIND $uids AS uid
MATCH (:FmeaGraph {uid: uid})<-[:$any($types)]-(n:FmeaGraph)
RETURN collect(DISTINCT n.uid)
