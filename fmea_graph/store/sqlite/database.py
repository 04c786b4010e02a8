"""Opens the file, holds its transactions, and says in plain words what is wrong with it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec

from fmea_graph.model.errors import StoreError
from fmea_graph.store.base import FORMAT_VERSION, Reader, Store, Writer, require_known_format
from fmea_graph.store.sqlite import schema
from fmea_graph.store.sqlite.transaction import Transaction

_WAIT_SECONDS = 120
_CAUSES = {
    "SQLITE_NOTADB": "is not an fmea-graph database",
    "SQLITE_CORRUPT": "is damaged or cut short. Restore it from a backup",
    "SQLITE_READONLY": "is read-only",
    "SQLITE_FULL": "cannot grow: the disk is full",
    "SQLITE_BUSY": f"was kept busy by another program for {_WAIT_SECONDS} seconds. Try again",
    "SQLITE_CANTOPEN": "cannot be opened. Check that its folder exists and that you may use it",
}


class SqliteStore(Store):
    """Each transaction has a connection of its own, so an idle store holds no lock on the file.

    The journal is SQLite's rollback journal, because its write-ahead log fails on network drives.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.location = os.fspath(path)
        self._path = Path(path).absolute()

    @contextmanager
    def read(self) -> Iterator[Reader]:
        with self._explained():
            if self._path.exists():
                with closing(_connect(self._path)) as connection:
                    connection.execute("BEGIN")
                    if self._has_tables(connection):
                        yield Transaction(connection)
                        return
            with closing(_connect(":memory:")) as connection:
                _create_tables(connection)
                yield Transaction(connection)

    @contextmanager
    def write(self) -> Iterator[Writer]:
        with self._explained(), closing(_connect(self._path)) as connection:
            connection.execute("PRAGMA synchronous = FULL")
            # A change that fits the cache locks readers out only while it commits.
            connection.execute("PRAGMA cache_size = -131072")
            connection.execute("BEGIN IMMEDIATE")
            if not self._has_tables(connection):
                _create_tables(connection)
            yield Transaction(connection)
            connection.execute("COMMIT")

    def close(self) -> None:
        """Nothing is held between transactions."""

    def _has_tables(self, connection: sqlite3.Connection) -> bool:
        """False for an empty file; a file that is someone else's, or newer, is refused."""
        (application,) = connection.execute("PRAGMA application_id").fetchone()
        if application == schema.APPLICATION_ID:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            require_known_format(version, self.location)
            return True
        if self._path.stat().st_size:
            raise StoreError(f"{self.location} {_CAUSES['SQLITE_NOTADB']}.")
        return False

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            code = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            cause = _CAUSES.get(code, f"cannot be used: {error}")
            raise StoreError(f"{self.location} {cause}.") from error
        except msgspec.DecodeError as error:
            raise StoreError(f"{self.location} {_CAUSES['SQLITE_CORRUPT']}.") from error


def _connect(path: Path | str) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)


def _create_tables(connection: sqlite3.Connection) -> None:
    connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    for statement in schema.TABLES:
        connection.execute(statement)
