"""The team's store: the graph in Neo4j, through the official driver."""

from fmea_graph.store.neo4j.store import Neo4jStore

__all__ = ["Neo4jStore"]
