CREATE INDEX fmea_graph_past_node IF NOT EXISTS FOR (p:FmeaGraphPast) ON (p.node_uid)
