"""Connection, sessions and transactions for Neo4j. Errors of the driver become `StoreError`."""

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any

import neo4j
from neo4j import exceptions

from fmea_graph.model.errors import StoreError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.address import parse_address
from fmea_graph.store.neo4j.error_messages import explain

CONNECT_SECONDS = 5
LOGIN_SECONDS = 15

# Without a handler, Python would print the driver's log of what we report ourselves.
logging.getLogger("neo4j").addHandler(logging.NullHandler())

_UNREACHABLE = "Cannot reach Neo4j at {}. Is it running, and is the address right?"
_LOST = "Lost the connection to Neo4j at {}. Nothing was changed."
_FAILURES = (exceptions.Neo4jError, exceptions.DriverError, OSError, OverflowError, UnicodeError)


def code_of(error: StoreError) -> str:
    """The server's status code behind an error, if the server sent one."""
    cause = error.__cause__
    return (cause.code or "") if isinstance(cause, exceptions.Neo4jError) else ""


def _is_interrupt(error: BaseException | None) -> bool:
    """Ctrl-C can leave the driver in a state in which its own tidying up fails."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


class Connection:
    """The driver for one database. It connects when first used."""

    def __init__(
        self, uri: str, username: str | None, password: str | None, database: str | None
    ) -> None:
        address = parse_address(uri)
        self.location = address.shown
        self._uri = address.uri
        self._username = username or address.username or os.environ.get("NEO4J_USERNAME")
        self._password = password or address.password or os.environ.get("NEO4J_PASSWORD")
        self._database = database or os.environ.get("NEO4J_DATABASE") or None
        self._driver: neo4j.Driver | None = None
        self._guard = threading.Lock()

    @contextmanager
    def session(self) -> Iterator["Session"]:
        """On a cluster it reads from the leader, since a follower may lack the latest change."""
        with self.talking(_UNREACHABLE):
            try:
                session = self._connected(neo4j.WRITE_ACCESS)
            except (exceptions.SessionExpired, exceptions.WriteServiceUnavailable):
                # A read-only database has no leader.
                session = self._connected(neo4j.READ_ACCESS)
        try:
            yield Session(self, session)
        finally:
            with suppress(Exception), self.talking(""):
                session.close()

    @contextmanager
    def transaction(
        self, seconds: float, *, read_only: bool = False, after: neo4j.Bookmarks | None = None
    ) -> Iterator["Transaction"]:
        """Rolls back unless it was committed. Nothing is retried, so nothing is applied twice.

        The server ends it after `seconds`, so a laptop that falls asleep keeps no lock for ever.
        """
        mode = neo4j.READ_ACCESS if read_only else neo4j.WRITE_ACCESS
        with self.talking(_UNREACHABLE):
            session = self._session(mode, after)
            begun = session.begin_transaction({"app": "fmea-graph"}, timeout=seconds)
        try:
            yield Transaction(self, begun)
        finally:
            # The server rolls back by itself when the connection has gone.
            with suppress(Exception), self.talking(""):
                session.close()

    @contextmanager
    def talking(self, when_lost: str) -> Iterator[None]:
        """Around each call of the driver."""
        try:
            yield
        except BaseException as error:
            if _is_interrupt(error):
                # A rollback would queue behind the statement under way, so hang up instead.
                self.close()
                raise KeyboardInterrupt from None
            if isinstance(error, _FAILURES):
                raise StoreError(explain(error, self.location, when_lost)) from error
            raise

    def close(self) -> None:
        with self._guard:
            driver, self._driver = self._driver, None
        if driver is not None:
            with suppress(Exception):
                driver.close()

    def _connected(self, mode: str) -> neo4j.Session:
        """The driver connects only when it has a statement to run."""
        session = self._session(mode)
        session.run("RETURN 1").consume()
        return session

    def _session(self, mode: str, after: neo4j.Bookmarks | None = None) -> neo4j.Session:
        driver = self._open()
        return driver.session(database=self._database, default_access_mode=mode, bookmarks=after)

    def _open(self) -> neo4j.Driver:
        with self._guard:
            if self._driver is None:
                self._driver = neo4j.GraphDatabase.driver(
                    self._uri,
                    auth=(self._username or "neo4j", self._password) if self._password else None,
                    connection_timeout=CONNECT_SECONDS,
                    connection_acquisition_timeout=LOGIN_SECONDS,
                    liveness_check_timeout=1,
                    notifications_min_severity="OFF",
                    telemetry_disabled=True,
                )
            return self._driver


class Statements:
    """Something that runs statements."""

    def __init__(self, connection: Connection, runner: neo4j.Session | neo4j.Transaction) -> None:
        self.location = connection.location
        self.connection = connection
        self._runner = runner

    @contextmanager
    def result(self, text: str, parameters: dict[str, Any]) -> Iterator[neo4j.Result]:
        with self.connection.talking(_LOST):
            yield self._runner.run(text, parameters)

    def rows(self, text: str, **parameters: Any) -> list[neo4j.Record]:
        with self.result(text, parameters) as result:
            return list(result)

    def value(self, name: str, **parameters: Any) -> Any:
        """The first value that one of the store's statements returns, if any."""
        rows = self.rows(statement(f"store/{name}"), **parameters)
        return rows[0][0] if rows else None


class Session(Statements):
    """Each statement is a transaction of its own, and holds nothing once it has answered.

    The driver passes a bookmark from each to the next. So if a statement saw a part of a commit,
    the next one starts only when all of that commit can be seen.
    """

    _runner: neo4j.Session
    has_seen_commits = False
    """Set when a statement ends with a new bookmark: anyone has committed anything meanwhile."""

    def rows(self, text: str, **parameters: Any) -> list[neo4j.Record]:
        before = self._runner.last_bookmarks().raw_values
        while True:
            try:
                rows = super().rows(text, **parameters)
                self.has_seen_commits |= self._runner.last_bookmarks().raw_values != before
                return rows
            except StoreError as error:
                # A very large commit can take longer than the server waits for a bookmark.
                if "BookmarkTimeout" not in code_of(error):
                    raise

    def transaction(
        self, seconds: float, *, read_only: bool = False
    ) -> AbstractContextManager["Transaction"]:
        """It starts from the latest bookmark, so it sees all that earlier statements saw."""
        after = self._runner.last_bookmarks()
        return self.connection.transaction(seconds, read_only=read_only, after=after)


class Transaction(Statements):
    _runner: neo4j.Transaction

    def commit(self) -> None:
        lost = (
            "Lost the connection to Neo4j at {} while saving. "
            "The change was kept whole or not at all."
        )
        with self.connection.talking(Message(lost, Remedy.SEE_HISTORY)):
            self._runner.commit()
