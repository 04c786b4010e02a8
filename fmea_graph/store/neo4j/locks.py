"""What a write locks. It takes them in this order: projects, the staging area, the header.

Writes to the same or linked projects take turns at those projects' locks. The header is held only
to number the change, add it to the history and commit.
"""

import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import cached_property

from fmea_graph.store.base import PATIENCE_SECONDS
from fmea_graph.store.neo4j.connection import Session, Transaction
from fmea_graph.store.neo4j.header import HEADER

WRITE_SECONDS = 60 * 60
RESERVED = -98
"""The uid of the counter that hands out the numbers of new projects."""
_STAGING = -99
_BELOW_PROJECTS = -100


class Locks:
    """A write's transaction, which begins with its first lock and ends with `stack`."""

    def __init__(self, session: Session, stack: ExitStack, on_wait: Callable[[], None]) -> None:
        self._session, self._stack = session, stack
        self._on_wait: Callable[[], None] | None = on_wait
        self._held: set[int] = set()
        self.projects: set[int] = set()
        """All that were asked for."""

    @cached_property
    def transaction(self) -> Transaction:
        return self._stack.enter_context(self._session.transaction(WRITE_SECONDS))

    @property
    def has_staging(self) -> bool:
        return _STAGING in self._held

    def take_projects(self, projects: Iterable[int]) -> None:
        self.projects.update(projects)
        self._take([_BELOW_PROJECTS - project for project in sorted(self.projects)])

    def take_staging(self) -> None:
        self._take([_STAGING])

    def take_header(self) -> None:
        self._take([HEADER])

    def _take(self, uids: list[int]) -> None:
        if wanted := [uid for uid in uids if uid not in self._held]:
            timer = threading.Timer(PATIENCE_SECONDS, self._tell)
            timer.start()
            try:
                self.transaction.value("lock", uids=wanted)
            finally:
                timer.cancel()
            self._held.update(wanted)

    def _tell(self) -> None:
        on_wait, self._on_wait = self._on_wait, None
        if on_wait:
            on_wait()
