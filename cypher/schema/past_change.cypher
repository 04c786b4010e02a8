CREATE INDEX fmea_graph_past_change IF NOT EXISTS FOR (p:FmeaGraphPast) ON (p.change)
