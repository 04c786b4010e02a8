"""One write. It reads a snapshot, and takes its locks only when it knows what it changes.

Each change records in `touched` the projects that it changed or linked to, and the names that it
gave to projects. A write is overtaken by a later change that touched anything that it read.
"""

from collections.abc import Iterable
from functools import cached_property

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, ChangeSet, Past
from fmea_graph.model.nodes import Node
from fmea_graph.store.base import FORMAT_VERSION, OvertakenError, Writer
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j import creating
from fmea_graph.store.neo4j.graph_edit import GraphEdit, GraphWriter
from fmea_graph.store.neo4j.header import HEADER, head_of
from fmea_graph.store.neo4j.history import change_properties, past_properties
from fmea_graph.store.neo4j.locks import RESERVED, Locks
from fmea_graph.store.neo4j.read_tracking import TrackingReader
from fmea_graph.store.neo4j.reader import Neo4jReader
from fmea_graph.store.neo4j.snapshot import Snapshot

_REMOVED = "FmeaGraphRemoved"
"""Of nodes that are deleted last thing before the commit, so no other transaction sees it."""


class Neo4jWriter(TrackingReader, Writer):
    def __init__(self, snapshot: Snapshot, locks: Locks) -> None:
        super().__init__(snapshot)
        self._snapshot, self._locks = snapshot, locks
        self._maker = creating.NodeMaker(locks)
        self._reserved: list[int] = []
        self._removed = 0
        self.has_written = False

    def next_project(self) -> int:
        """It is reserved at once, so that two new projects can be made side by side."""
        session, last = self._snapshot.session, self.last_id(0)
        self._reserved.append(session.value("reserve_project", reserved=RESERVED, last=last))
        return self._reserved[-1]

    def apply(self, changes: ChangeSet) -> int:
        edit = GraphEdit(changes)
        projects = edit.projects()
        touched = projects | edit.project_names()
        self._locks.take_projects(projects)
        if len(changes.after) > creating.MOST_DIRECT:
            self._take_staging()
        self._require_unchanged(touched)

        live = Neo4jReader(self._locks.transaction)
        self._graph.apply(edit, live, creating.STAGED if self._locks.has_staging else _REMOVED)
        self._removed += 0 if self._locks.has_staging else len(edit.removed)

        self._locks.take_header()
        number = self._require_unchanged(touched) + 1
        change = replace(changes.change, number=number)
        past = (Past(number, *was) for was in changes.before.items())
        kept = {node_id for node_id in changes.before if changes.after.get(node_id)}
        self._record([change], past, kept, touched=sorted(touched), past_count=len(changes.before))
        return number

    def clear(self) -> None:
        self._locks.take_projects(range(1, self.last_id(0) + 1))
        self._take_staging()
        self._locks.take_header()
        self.rely_on_revision()
        self._require_unchanged(set())
        self._locks.transaction.value("clear", header=HEADER)
        self._read_own_writes()

    def load(self, nodes: Iterable[Node], changes: Iterable[Change], past: Iterable[Past]) -> None:
        kept = self._graph.load(nodes)
        self._record(history := list(changes), past, kept)
        self._graph.send("count_past", "uids", (change.number for change in history))

    def commit(self) -> None:
        transaction = self._locks.transaction
        if self.format < FORMAT_VERSION:
            restored = self._snapshot.head.restored
            transaction.value("upgrade", header=HEADER, format=FORMAT_VERSION, restored=restored)
        if self._removed:
            transaction.rows(statement("store/sweep", label=_REMOVED), most=self._removed)
        # From here on the outcome may be unknown, and the numbers must count as used.
        self._reserved.clear()
        transaction.commit()

    def release(self) -> None:
        """Gives back the numbers that it reserved and did not use."""
        while self._reserved:
            last = self._reserved.pop()
            with self._snapshot.session.connection.session() as session:
                session.value("release_project", reserved=RESERVED, last=last)

    def overtaken(self) -> OvertakenError:
        projects = (self.projects_read | self._locks.projects).difference(self._reserved)
        return OvertakenError(self._snapshot.session.location, (n for n in projects if n > 0))

    @cached_property
    def _graph(self) -> GraphWriter:
        return GraphWriter(self._locks.transaction, self._maker)

    def _take_staging(self) -> None:
        if not self._locks.has_staging:
            self._locks.take_staging()
            creating.sweep_staged(self._snapshot.session.connection)

    def _require_unchanged(self, touched: set[int]) -> int:
        """Gives the latest revision."""
        transaction, then = self._locks.transaction, self._snapshot.head
        now = head_of(transaction)
        if now is None:
            raise self.overtaken()
        if now != then and not self.has_written:
            if self.relies_on_revision or now.restored != then.restored:
                raise self.overtaken()
            later = transaction.value("touched", after=then.revision)
            if (touched | self.projects_read).intersection(later):
                raise self.overtaken()
        return now.revision

    def _record(
        self, changes: list[Change], past: Iterable[Past], kept: set[int], **more: object
    ) -> None:
        self._maker.create("FmeaGraphChange", (change_properties(c) | more for c in changes))
        self._maker.create("FmeaGraphPast", (past_properties(p, p.id in kept) for p in past))
        self._maker.adopt()
        lasts = sorted(last for change in changes for _, last in change.created)
        highest = {ids.base_of(last): last for last in lasts}
        self._graph.send("raise_counters", "rows", map(list, highest.items()))
        self._read_own_writes()

    def _read_own_writes(self) -> None:
        """It holds the header, so nobody else can commit."""
        self.has_written = True
        self._reader = Neo4jReader(self._locks.transaction)
