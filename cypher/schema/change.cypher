CREATE INDEX fmea_graph_change IF NOT EXISTS FOR (c:FmeaGraphChange) ON (c.number)
