// Finds nodes by name. `lookup` is a hash, since a cell can be longer than an index key may be.
CREATE INDEX fmea_graph_lookup IF NOT EXISTS FOR (n:FmeaGraph) ON (n.lookup)
