// A failure that lost a link keeps its role while it has another of that type.
UNWIND $uids AS uid
MATCH (f:FmeaGraph {uid: uid})
WHERE NOT EXISTS { (f)-[:$($type)]-(:FmeaGraph) }
REMOVE f:$($label)
