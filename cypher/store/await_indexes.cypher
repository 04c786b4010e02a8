// Ours only: the database may be building an index for someone else.
UNWIND $names AS name
CALL db.awaitIndex(name)
