// Every keyed read goes through this constraint's index, and so does a project's range of ids.
CREATE CONSTRAINT fmea_graph_uid IF NOT EXISTS FOR (n:FmeaGraph) REQUIRE n.uid IS UNIQUE
