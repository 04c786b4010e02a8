"""One narrow, graph-shaped interface, with SQLite and Neo4j behind it."""

import os

from fmea_graph.store.base import Reader, Store, Writer

__all__ = ["Reader", "Store", "Writer", "open_store"]


def open_store(
    location: str | os.PathLike[str],
    *,
    username: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> Store:
    """The store at a file path or a Neo4j URI."""
    if isinstance(location, str) and "://" in location:
        from fmea_graph.store.neo4j import Neo4jStore

        return Neo4jStore(location, username=username, password=password, database=database)

    from fmea_graph.store.sqlite import SqliteStore

    return SqliteStore(location)
