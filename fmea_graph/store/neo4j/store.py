"""`Neo4jStore`: opens reads, writes and queries, each on one state of the database."""

import random
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from typing import Any

from fmea_graph.model.errors import ConflictError, FmeaError, StoreError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.table import Table
from fmea_graph.store.base import FORMAT_VERSION, OvertakenError, Reader, Store, Writer
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.empty import EmptyReader
from fmea_graph.store.neo4j.connection import Connection, Session, code_of
from fmea_graph.store.neo4j.creating import sweep_staged
from fmea_graph.store.neo4j.header import HEADER, Head, head_of, whole_head_of
from fmea_graph.store.neo4j.locks import WRITE_SECONDS, Locks
from fmea_graph.store.neo4j.querying import run_query
from fmea_graph.store.neo4j.snapshot import Snapshot
from fmea_graph.store.neo4j.writer import Neo4jWriter
from fmea_graph.store.query import Query
from fmea_graph.store.scan import Scan

MOST_SCANNED = 100_000
"""Nodes, with those of the history. A scan of so many takes about half a minute."""
_LEAST_QUERY_RUNS = 3
_SET_UP_TRIES = 8
_ALL_MUST_UPGRADE = "Everyone who uses it must upgrade fmea-graph."
_LOST_RACES = ("Deadlock", "AlreadyExists", "EntityNotFound")


class Neo4jStore(Store):
    """Credentials that are not given come from the URI, else from the NEO4J_* variables."""

    def __init__(
        self,
        uri: str,
        *,
        username: str | None = None,
        password: str | None = None,
        database: str | None = None,
    ) -> None:
        self._connection = Connection(uri, username, password, database)
        super().__init__(self._connection.location)

    def query(self, query: Query) -> Table:
        """The history cannot be laid over a user's Cypher, so it runs again if a change came."""
        deadline = time.monotonic() + query.seconds
        with self._connection.session() as session:
            for runs in count(1):
                head = whole_head_of(session)
                try:
                    table = run_query(session, query)
                    if not _has_changed(session, head):
                        break
                except FmeaError as error:
                    if not _lost_a_race(error.__cause__) or not _has_changed(session, head):
                        raise
                if runs >= _LEAST_QUERY_RUNS and time.monotonic() > deadline:
                    raise ConflictError(
                        f"{self.location} changed during each of {runs} runs of the query, so the "
                        "answer could show half a change. Narrow the query, try it at a quieter "
                        "time, or run it on a restored backup."
                    )
                if runs == 1:
                    self.notify("The graph changed during the query, so it runs again.")
        return table

    def scan(self, *, if_small: bool = False) -> Scan | None:
        from fmea_graph.store.neo4j.audit.scanning import scan_without_locks

        with self._connection.session() as session:
            if if_small and session.rows(statement("audit/size"))[0][0] > MOST_SCANNED:
                text = f"{self.location} is large, so it was not searched for direct edits."
                self.notify(Message(text, Remedy.SEARCH_ALL))
                return None
            scan = scan_without_locks(session)
        if scan is None:
            self.notify(
                f"Others kept writing to {self.location}, so it was not searched for direct edits."
            )
        return scan

    def repair(self, repaired: Callable[[Scan], Scan | None]) -> None:
        from fmea_graph.store.neo4j.audit.scanning import scanned, with_damage, write_repaired

        with self._connection.session() as session, ExitStack() as stack:
            locks = Locks(session, stack, self._tell_of_wait)
            try:
                locks.take_header()
                graph = scanned(locks.transaction)
                if (wanted := repaired(with_damage(graph, session))) is None:
                    return
                write_repaired(locks, graph, wanted)
                locks.transaction.rows(statement("audit/start_history"), header=HEADER)
                if graph.scan.format < FORMAT_VERSION:
                    locks.transaction.value(
                        "upgrade", header=HEADER, format=FORMAT_VERSION, restored=None
                    )
                locks.transaction.commit()
            except StoreError as error:
                if not _lost_a_race(error):
                    raise
                raise OvertakenError(self.location) from error
        self._set_up()
        if graph.scan.format < FORMAT_VERSION:
            self._tell_of_upgrade(graph.scan.format, _ALL_MUST_UPGRADE)

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def _reading(self) -> Iterator[Reader]:
        with self._connection.session() as session:
            head = whole_head_of(session)
            yield Snapshot(session, head) if head else EmptyReader()

    @contextmanager
    def _writing(self, first: Collection[int]) -> Iterator[Writer]:
        with self._connection.session() as session, ExitStack() as tidying, ExitStack() as stack:
            locks = Locks(session, stack, self._tell_of_wait)
            writer = None
            try:
                writer = Neo4jWriter(self._locked_snapshot(session, locks, first), locks)
                tidying.push(lambda _, error, __: self._tidy(session, writer, locks, error))
                yield writer
                if writer.has_written:
                    writer.commit()
            except StoreError as error:
                if not _lost_a_race(error):
                    raise
                raise writer.overtaken() if writer else OvertakenError(self.location) from error
        if writer.has_written and writer.format < FORMAT_VERSION:
            self._tell_of_upgrade(writer.format, _ALL_MUST_UPGRADE)

    def _locked_snapshot(self, session: Session, locks: Locks, first: Collection[int]) -> Snapshot:
        while (head := whole_head_of(session)) is None:
            self._set_up()
        if first or head.format < FORMAT_VERSION:
            locks.take_projects(first)
            if head.format < FORMAT_VERSION:
                # An older release holds the header for its whole write, and records no `touched`.
                locks.take_header()
            head = whole_head_of(session) or head
        return Snapshot(session, head)

    def _tidy(
        self, session: Session, writer: Neo4jWriter, locks: Locks, error: BaseException | None
    ) -> None:
        """After the transaction. What is left undone does no harm, and a later write does it."""
        with suppress(StoreError), ExitStack() as stack:
            writer.release()
            if locks.has_staging and not isinstance(error, KeyboardInterrupt):
                Locks(session, stack, self._tell_of_wait).take_staging()
                sweep_staged(self._connection)

    def _set_up(self) -> None:
        """Each step is safe to repeat. The header comes last, so that it vouches for the rest."""
        schema = statements_in("schema")
        self._commit([statement(f"schema/{name}") for name in schema])
        indexes = [f"fmea_graph_{name}" for name in schema]
        self._commit([statement("store/await_indexes")], names=indexes)
        self._commit([statement("store/create_header")], header=HEADER, format=FORMAT_VERSION)

    def _commit(self, texts: list[str], **parameters: Any) -> None:
        for tries in count(1):
            try:
                with self._connection.transaction(WRITE_SECONDS) as transaction:
                    for text in texts:
                        transaction.rows(text, **parameters)
                    return transaction.commit()
            except StoreError as error:
                if tries == _SET_UP_TRIES or not _lost_a_race(error):
                    raise
            time.sleep(random.uniform(0, 0.1 * tries))
        return None


def _has_changed(session: Session, head: Head | None) -> bool:
    """The first reading brings the bookmark of any commit that the query may have seen."""
    return head_of(session) != head or head_of(session) != head


def _lost_a_race(error: BaseException | None) -> bool:
    return isinstance(error, StoreError) and any(code in code_of(error) for code in _LOST_RACES)
