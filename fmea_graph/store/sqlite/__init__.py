"""The default store: the property graph in one SQLite file."""

from fmea_graph.store.sqlite.database import SqliteStore

__all__ = ["SqliteStore"]
