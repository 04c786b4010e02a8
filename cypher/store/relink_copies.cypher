// Joins catalogue lines that were brought back to the copies that outlived them.
UNWIND $uids AS uid
MATCH (entry:FmeaGraph {uid: uid})
MATCH (copy:FmeaGraph {origin_uid: uid})
MERGE (copy)-[link:FROM_CATALOG]->(entry)
SET link.version = copy.origin_version
