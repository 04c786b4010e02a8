"""The whole database: backup, restore and Cypher."""

from fmea_graph.api.base import Handle, T


class WholeDatabase(Handle[T]):
    pass
