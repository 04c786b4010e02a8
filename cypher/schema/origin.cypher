// Finds the copies of a catalogue line, also while that line is removed.
CREATE INDEX fmea_graph_origin IF NOT EXISTS FOR (n:FmeaGraph) ON (n.origin_uid)
