"""Opens the file, holds its transactions, and says in plain words what is wrong with it."""

import os
import sqlite3
import time
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fmea_graph.model.errors import StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.base import (
    FORMAT_VERSION,
    PATIENCE_SECONDS,
    Reader,
    Store,
    Writer,
    require_known_format,
)
from fmea_graph.store.empty import EmptyReader
from fmea_graph.store.query import Query
from fmea_graph.store.sqlite import schema
from fmea_graph.store.sqlite.bodies import DamageError, UnstorableError
from fmea_graph.store.sqlite.folder import copy_beside, sync_service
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
            version = self._version(connection)
            yield Transaction(connection, version) if version else EmptyReader()

    @contextmanager
    def _writing(self, first: Collection[int]) -> Iterator[Writer]:
        """One writer at a time, so all projects are locked first."""
        with self._explained(), closing(self._connect()) as connection:
            self._patiently(connection, "PRAGMA synchronous = FULL")
            # The change stays in memory, so it locks readers out only while it commits.
            self._patiently(connection, "PRAGMA cache_size = -131072")
            self._patiently(connection, "PRAGMA cache_spill = OFF")
            self._patiently(connection, "BEGIN IMMEDIATE")
            version = self._version(connection)
            if not version:
                _create_tables(connection)
            yield Transaction(connection, version or FORMAT_VERSION)
            if 0 < version < FORMAT_VERSION and connection.total_changes:
                self._commit_upgraded(connection, version)
            else:
                self._patiently(connection, "COMMIT")
        if not version and (service := sync_service(self._path)):
            self.notify(
                f"{self.location} is in a {service} folder. {service} can damage a database, or "
                "lose changes to it. Move it to another folder, and keep only backups here."
            )

    def _commit_upgraded(self, connection: sqlite3.Connection, version: int) -> None:
        """Until the commit, another connection still reads the file as it was."""
        with closing(self._connect()) as unchanged:
            copy = copy_beside(self._path, unchanged, version)
        try:
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            self._patiently(connection, "COMMIT")
        except BaseException as error:
            if connection.in_transaction or isinstance(error, sqlite3.Error):
                copy.unlink(missing_ok=True)
            raise
        self._tell_of_upgrade(version, f"A copy from before this change is in {copy}.")

    def _patiently(self, connection: sqlite3.Connection, sql: str) -> sqlite3.Cursor:
        """Waits for a lock in short turns, since Ctrl-C cannot interrupt SQLite's own waiting."""
        start, has_told = time.monotonic(), False
        while True:
            try:
                return connection.execute(sql)
            except sqlite3.OperationalError as error:
                if _code(error) != "SQLITE_BUSY" or time.monotonic() > start + WAIT_SECONDS:
                    raise
            except UnicodeDecodeError as error:  # SQLite's message quotes a garbled definition.
                raise DamageError from error
            if not has_told and time.monotonic() > start + PATIENCE_SECONDS:
                has_told = True
                self._tell_of_wait()
            time.sleep(0.002)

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

    def _version(self, connection: sqlite3.Connection) -> int:
        """0 for an empty file; a file that is someone else's, or newer, is refused."""
        (application,) = self._patiently(connection, "PRAGMA application_id").fetchone()
        size = self._size()
        if not size:
            return 0
        if application != schema.APPLICATION_ID:
            raise self._error("SQLITE_NOTADB")
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        require_known_format(version, self.location)
        # SQLite notices missing pages, but fills up a last page that is cut short.
        if version < 1 or size % connection.execute("PRAGMA page_size").fetchone()[0]:
            raise DamageError
        # One wrong letter in a table's definition can make it read as empty.
        stored = self._patiently(connection, "SELECT CAST(sql AS BLOB) FROM sqlite_master")
        definitions = [sql.split() for (sql,) in stored if sql]
        if any(table.encode().split() not in definitions for table in schema.TABLES):
            raise DamageError
        return int(version)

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


def _create_tables(connection: sqlite3.Connection) -> None:
    connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    for statement in schema.TABLES:
        connection.execute(statement)
