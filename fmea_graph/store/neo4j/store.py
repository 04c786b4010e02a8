"""Opens transactions that see one state of the database, which Neo4j alone does not promise.

Writers queue for the header node's lock. A reader holds the lock of one gate node, and a writer
takes all the gates just before it commits. So no commit falls inside a read, and readers go on
while a long import is being written.
"""

import itertools
import random
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

from fmea_graph.model.errors import StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.base import FORMAT_VERSION, Reader, Store, Writer, require_known_format
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.empty import EmptyReader
from fmea_graph.store.neo4j.connection import Connection, Transaction, code_of
from fmea_graph.store.neo4j.querying import run_query
from fmea_graph.store.neo4j.reader import Neo4jReader
from fmea_graph.store.neo4j.writer import Neo4jWriter
from fmea_graph.store.query import Query

HEADER = -1
GATES = tuple(range(-2, -34, -1))
READ_SECONDS = 15 * 60
WRITE_SECONDS = 60 * 60
SWEEP = 10_000
_TRIES = 8

T = TypeVar("T")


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
        # Two readers at one gate take turns, so each process starts at a gate of its own.
        self._turns = itertools.count(random.SystemRandom().randrange(len(GATES)))

    def query(self, query: Query) -> Table:
        # A read-only transaction cannot take a gate, so a read beside it holds one.
        with self.read():
            return run_query(self._connection, query)

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def _reading(self) -> Iterator[Reader]:
        gate = GATES[next(self._turns) % len(GATES)]
        with ExitStack() as stack:
            transaction = self._begin(stack, "begin_read", READ_SECONDS, gate=gate)
            yield Neo4jReader(transaction) if transaction else EmptyReader()

    @contextmanager
    def _writing(self) -> Iterator[Writer]:
        with ExitStack() as stack:
            transaction = self._begin_write(stack)
            writer = Neo4jWriter(transaction)
            yield writer
            if not writer.has_written:
                return
            swept = transaction.value("sweep_staged", most=SWEEP)
            transaction.value("close_gates", gates=GATES)
            transaction.commit()
        if swept == SWEEP:
            # The change is saved. What else it removed is swept now, or by the next write.
            with suppress(StoreError), ExitStack() as stack:
                self._begin_write(stack)

    def _begin_write(self, stack: ExitStack) -> Transaction:
        """First makes what a new database lacks, and sweeps what earlier writes left staged."""
        while True:
            transaction = self._begin(stack, "begin_write", WRITE_SECONDS)
            if transaction is None:
                self._set_up()
            elif transaction.value("sweep_staged", most=SWEEP):
                transaction.commit()
                stack.close()
            else:
                return transaction

    def _begin(
        self, stack: ExitStack, locking: str, seconds: float, **parameters: Any
    ) -> Transaction | None:
        """A transaction that has its lock and ends with `stack`; None before the first write."""

        def attempt() -> Transaction | None:
            with ExitStack() as own:
                transaction = own.enter_context(self._connection.transaction(seconds))
                rows = transaction.rows(statement(f"store/{locking}"), header=HEADER, **parameters)
                if not rows:
                    self._refuse_strays(transaction)
                    return None
                self._check_format(rows[0][0])
                stack.push(own.pop_all())
                return transaction

        return _patiently(attempt)

    def _check_format(self, version: object) -> None:
        if not isinstance(version, int):
            raise StoreError(f"The FmeaGraphHeader node in {self.location} has no format version.")
        require_known_format(version, self.location)

    def _refuse_strays(self, transaction: Transaction) -> None:
        if transaction.value("find_strays", header=HEADER) is not None:
            raise StoreError(
                f"{self.location} has nodes labelled FmeaGraph but no FmeaGraphHeader node. "
                "They are not ours, or the database is damaged. Nothing was changed."
            )

    def _set_up(self) -> None:
        """Each step is safe to repeat. The header comes last, so that it vouches for the rest."""
        schema = statements_in("schema")
        self._commit([statement(f"schema/{name}") for name in schema])
        indexes = [f"fmea_graph_{name}" for name in schema]
        self._commit([statement("store/await_indexes")], names=indexes)
        self._commit([statement("store/close_gates")], gates=GATES)
        self._commit([statement("store/create_header")], header=HEADER, format=FORMAT_VERSION)

    def _commit(self, texts: list[str], **parameters: Any) -> None:
        def attempt() -> None:
            with self._connection.transaction(WRITE_SECONDS) as transaction:
                for text in texts:
                    transaction.rows(text, **parameters)
                transaction.commit()

        _patiently(attempt)


def _patiently(attempt: Callable[[], T]) -> T:
    """Tries again after losing a race with another client. Only for steps that may be repeated."""
    for number in range(1, _TRIES):
        try:
            return attempt()
        except StoreError as error:
            code = code_of(error)
            if "Deadlock" not in code and "AlreadyExists" not in code:
                raise
        time.sleep(random.uniform(0, 0.1 * number))
    return attempt()
