"""Opens transactions that see one state of the database, which Neo4j alone does not promise.

Writers queue for the header node's lock. A reader holds the lock of one gate node, and a writer
takes all the gates just before it commits. So no commit falls inside a read, and readers go on
while a long import is being written.
"""

import itertools
import random
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from neo4j import exceptions

from fmea_graph.model.errors import StoreError
from fmea_graph.store.base import FORMAT_VERSION, Reader, Store, Writer, require_known_format
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.empty import EmptyReader
from fmea_graph.store.neo4j.connection import Connection, Transaction
from fmea_graph.store.neo4j.reader import Neo4jReader
from fmea_graph.store.neo4j.writer import Neo4jWriter

HEADER = -1
GATES = tuple(range(-2, -34, -1))
READ_SECONDS = 15 * 60
WRITE_SECONDS = 60 * 60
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
        self.location = self._connection.location
        self._thread = threading.local()
        # Two readers at one gate take turns, so each process starts at a gate of its own.
        self._turns = itertools.count(random.SystemRandom().randrange(len(GATES)))

    @contextmanager
    def read(self) -> Iterator[Reader]:
        # A second gate could be one that a writer holds while it waits for our first.
        if (outer := getattr(self._thread, "reader", None)) is not None:
            yield outer
            return
        with ExitStack() as stack:
            transaction = self._begin_read(stack)
            reader = Neo4jReader(transaction) if transaction else EmptyReader()
            self._thread.reader = reader
            stack.callback(setattr, self._thread, "reader", None)
            yield reader

    @contextmanager
    def write(self) -> Iterator[Writer]:
        if any(vars(self._thread).values()):
            raise StoreError(f"Cannot write to {self.location} inside another read or write.")
        with ExitStack() as stack:
            while (transaction := self._begin(stack, "begin_write", WRITE_SECONDS)) is None:
                self._set_up()
            self._thread.is_writing = True
            stack.callback(setattr, self._thread, "is_writing", False)
            writer = Neo4jWriter(transaction)
            yield writer
            if writer.has_written:
                transaction.value("close_gates", gates=GATES)
                transaction.commit()

    def close(self) -> None:
        self._connection.close()

    def _begin_read(self, stack: ExitStack) -> Transaction | None:
        gate = GATES[next(self._turns) % len(GATES)]
        return self._begin(stack, "begin_read", READ_SECONDS, gate=gate)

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
            cause = error.__cause__
            code = (cause.code or "") if isinstance(cause, exceptions.Neo4jError) else ""
            if "Deadlock" not in code and "AlreadyExists" not in code:
                raise
        time.sleep(random.uniform(0, 0.1 * number))
    return attempt()
