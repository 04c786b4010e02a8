"""One state of the database, read without a lock.

Neo4j shows a statement whatever is committed at that moment, even half of a commit. So when an
answer brings a new bookmark, we look for changes since the read began, and lay the nodes that they
replaced over it. The history has those, and the session's bookmarks see to it that it is whole by
then.
"""

from collections.abc import Callable, Collection
from typing import TypeVar

from fmea_graph.model.errors import StoreError
from fmea_graph.model.nodes import Node
from fmea_graph.store.base import Direction, OvertakenError, Reader
from fmea_graph.store.neo4j.connection import Session
from fmea_graph.store.neo4j.header import Head, head_of
from fmea_graph.store.neo4j.reader import Neo4jReader
from fmea_graph.store.past import PastReader, Timeline

_TRIES = 10

T = TypeVar("T")


class Snapshot(PastReader):
    def __init__(self, session: Session, head: Head) -> None:
        super().__init__(Neo4jReader(session), head.revision, Timeline())
        self.session, self.head, self.format = session, head, head.format

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        """On the server, unless the graph has changed."""
        if self._latest() == self._number:
            found = self._ask(lambda reader: reader.reach(node_ids, direction))
            if self._latest() == self._number:
                return found
        return super().reach(node_ids, direction)

    def _ask(self, question: Callable[[Reader], T]) -> T:
        tries = 1
        while True:
            try:
                answer = question(self._now)
            except StoreError:
                # A node that is half written or half deleted cannot be read.
                # The first look brings the bookmark that the failed statement did not.
                if tries == _TRIES or not (self._catch_up() or self._catch_up()):
                    raise
                tries += 1
            else:
                if self.session.has_seen_commits:
                    self._catch_up()
                return answer

    def _catch_up(self) -> bool:
        """Puts the latest changes on the timeline, and says whether there were any."""
        self.session.has_seen_commits = False
        known, head = self._latest(), head_of(self.session)
        if head is None or head.restored != self.head.restored:
            raise OvertakenError(self.session.location)
        if head.revision > known:
            later = self._now.changes(after=known)
            self._timeline.extend(c for c in later if c.number <= head.revision)
        return head.revision > known
