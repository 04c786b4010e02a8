"""Opens the file, holds its transactions, and says in plain words what is wrong with it."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fmea_graph.model.errors import StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.base import FORMAT_VERSION, Reader, Store, Writer, require_known_format
from fmea_graph.store.empty import EmptyReader
from fmea_graph.store.query import Query
from fmea_graph.store.sqlite import schema
from fmea_graph.store.sqlite.bodies import DamageError, UnstorableError
from fmea_graph.store.sqlite.transaction import Transaction

WAIT_SECONDS = 300
_CAUSES = {
    "SQLITE_NOTADB": "is not an fmea-graph database",
    "SQLITE_CORRUPT": "is damaged or cut short. Restore a backup into a new file",
    "SQLITE_READONLY": "is read-only, or its folder is. Nothing was changed",
    "SQLITE_FULL": "cannot grow: the disk is full. Nothing was changed",
    "SQLITE_IOERR": "cannot be read or written: the disk is full, failing or disconnected",
    "SQLITE_BUSY": "is kept busy by another program. Nothing was changed. Try again",
    "SQLITE_CANTOPEN": "cannot be opened. Check that its folder exists and that you may use it",
}


class SqliteStore(Store):
    """Each transaction has a connection of its own, so an idle store holds no lock on the file.

    The journal is SQLite's rollback journal, because its write-ahead log fails on network drives.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(os.fspath(path))
        self._path = Path(path).absolute()

    def query(self, query: Query) -> Table:
        from fmea_graph.store.sqlite.copy_process import query_a_copy

        return query_a_copy(self.location, self._path, query)

    def close(self) -> None:
        """Nothing is held between transactions."""

    @contextmanager
    def _reading(self) -> Iterator[Reader]:
        if self._size() is None:
            yield EmptyReader()
            return
        with self._explained(), closing(self._connect()) as connection:
            connection.execute("BEGIN")
            yield Transaction(connection) if self._has_tables(connection) else EmptyReader()

    @contextmanager
    def _writing(self) -> Iterator[Writer]:
        with self._explained(), closing(self._connect()) as connection:
            _patiently(connection, "PRAGMA synchronous = FULL")
            # The change stays in memory, so it locks readers out only while it commits.
            _patiently(connection, "PRAGMA cache_size = -131072")
            _patiently(connection, "PRAGMA cache_spill = OFF")
            _patiently(connection, "BEGIN IMMEDIATE")
            if not self._has_tables(connection):
                _create_tables(connection)
            yield Transaction(connection)
            _patiently(connection, "COMMIT")

    def _connect(self) -> sqlite3.Connection:
        return sqlite3.connect(self._path, timeout=0.1, isolation_level=None)

    def _size(self) -> int | None:
        try:
            if self._path.is_dir():
                raise StoreError(f"{self.location} is a folder, not a database file.")
            return self._path.stat().st_size
        except FileNotFoundError:
            return None
        except OSError as error:
            raise self._error("SQLITE_CANTOPEN") from error

    def _has_tables(self, connection: sqlite3.Connection) -> bool:
        """False for an empty file; a file that is someone else's, or newer, is refused."""
        (application,) = _patiently(connection, "PRAGMA application_id").fetchone()
        size = self._size()
        if not size:
            return False
        if application != schema.APPLICATION_ID:
            raise self._error("SQLITE_NOTADB")
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        require_known_format(version, self.location)
        # SQLite notices missing pages, but fills up a last page that is cut short.
        if size % connection.execute("PRAGMA page_size").fetchone()[0]:
            raise DamageError
        # One wrong letter in a table's definition can make it read as empty.
        stored = _patiently(connection, "SELECT CAST(sql AS BLOB) FROM sqlite_master")
        definitions = [sql.split() for (sql,) in stored if sql]
        if any(table.encode().split() not in definitions for table in schema.TABLES):
            raise DamageError
        return True

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            self._size()
            if (code := _code(error)) in _CAUSES:
                raise self._error(code) from error
            raise StoreError(f"{self.location} cannot be used: {error}.") from error
        except DamageError as error:
            raise self._error("SQLITE_CORRUPT") from error
        except UnstorableError as error:
            raise StoreError(f"{self.location} cannot take a value: {error}.") from error

    def _error(self, code: str) -> StoreError:
        return StoreError(f"{self.location} {_CAUSES[code]}.")


def _code(error: sqlite3.Error) -> str:
    return "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])


def _patiently(connection: sqlite3.Connection, sql: str) -> sqlite3.Cursor:
    """Waits for a lock in short turns, since Ctrl-C cannot interrupt SQLite's own waiting."""
    deadline = time.monotonic() + WAIT_SECONDS
    while True:
        try:
            return connection.execute(sql)
        except sqlite3.OperationalError as error:
            if _code(error) != "SQLITE_BUSY" or time.monotonic() > deadline:
                raise
        except UnicodeDecodeError as error:  # SQLite's message quotes a garbled definition.
            raise DamageError from error
        time.sleep(0.002)


def _create_tables(connection: sqlite3.Connection) -> None:
    connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    for statement in schema.TABLES:
        connection.execute(statement)
