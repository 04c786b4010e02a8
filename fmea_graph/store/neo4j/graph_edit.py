"""What a change set does to the nodes and relationships of Neo4j, and the statements that do it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from itertools import chain, groupby
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.changes import ChangeSet
from fmea_graph.model.nodes import Line, Node, Project, Source
from fmea_graph.model.text import text_key
from fmea_graph.store.base import Reader
from fmea_graph.store.batches import batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Transaction
from fmea_graph.store.neo4j.creating import NodeMaker
from fmea_graph.store.property_graph import (
    ROLES,
    Properties,
    Relationship,
    failure_of,
    label_of,
    lookup_of,
    properties_of,
    relationships_of,
    rows_of,
)


class GraphEdit:
    def __init__(self, changes: ChangeSet) -> None:
        self.changes = changes
        self.new: list[Node] = []
        self.edited: list[tuple[Node, Node]] = []
        self.removed: list[Node] = []
        self.made: list[Relationship] = []
        self.cut: list[Relationship] = []
        self.lost: list[Relationship] = []
        """Those of the removed nodes."""
        for node_id, node in sorted(changes.after.items()):
            old = changes.before.get(node_id)
            if old is not None and node is not None:
                self.edited.append((old, node))
                had, has = set(relationships_of(old)), set(relationships_of(node))
                self.made += has - had
                self.cut += had - has
            elif old is not None:
                self.removed.append(old)
                self.lost += relationships_of(old)
            elif node is not None:
                self.new.append(node)
                self.made += relationships_of(node)

    def projects(self) -> set[int]:
        """Those that it changes, and those to which it makes or ends a link."""
        links = [*self.made, *self.cut, *self.lost]
        return ids.projects_of(
            chain(self.changes.after, (one.start for one in links), (one.end for one in links))
        )

    def project_names(self) -> set[int]:
        """Stands for each name that it gives to a project. Two writes must not give the same."""
        renamed = (new for old, new in self.edited if _name(old) != _name(new))
        return {lookup_of(0, name) for node in (*self.new, *renamed) if (name := _name(node))}


class GraphWriter:
    def __init__(self, transaction: Transaction, maker: NodeMaker) -> None:
        self._transaction, self._maker = transaction, maker

    def apply(self, edit: GraphEdit, reader: Reader, removed_label: str) -> None:
        """`reader` must see what is written. Removed nodes only get that label."""
        self.send("update_nodes", "rows", ([a.id, _changed(a, b)] for a, b in edit.edited))
        self.delete_links(edit.cut)
        self.send("delete_nodes", "uids", (node.id for node in edit.removed), label=removed_label)
        self._create(edit.new)
        self._maker.adopt()
        self.create_links(edit.made)
        back = [n for n in edit.new if isinstance(n, Line) and n.id in edit.changes.before]
        self.send("relink_copies", "uids", (line.id for line in back))
        self._drop_roles(chain(edit.cut, edit.lost))

        for old, new in (*edit.edited, *((None, node) for node in edit.new)):
            if isinstance(new, Source):
                self._shift_rows(old if isinstance(old, Source) else None, new)
        back += [b for a, b in edit.edited if isinstance(b, Line) and _place(a) != _place(b)]
        sources = reader.get({line.source for line in back if line.source})
        self.send("update_nodes", "rows", _present_rows(back, sources))

    def load(self, nodes: Iterable[Node]) -> set[int]:
        """Gives their ids. Relationships must wait until both their ends are there."""
        loaded: set[int] = set()
        held: list[Relationship] = []
        sources: list[Source] = []
        for batch in batches(nodes):
            self._create(batch)
            loaded.update(node.id for node in batch)
            held += chain.from_iterable(map(relationships_of, batch))
            sources += [node for node in batch if isinstance(node, Source) and node.row_shifts]
        self._maker.adopt()
        self.create_links(held)
        for source in sources:
            self._shift_rows(None, source)
        return loaded

    def create_links(self, relationships: Iterable[Relationship]) -> None:
        for link, group in _by_link(relationships).items():
            rows = ([start, end, dict(carried) or None] for _, start, end, carried in group)
            self.send("create_links", "rows", rows, type=link.name)
            if link in ROLES:
                self.send("add_role", "uids", set(map(failure_of, group)), label=ROLES[link])

    def delete_links(self, relationships: Iterable[Relationship]) -> None:
        for link, group in _by_link(relationships).items():
            rows = ([start, end] for _, start, end, _ in group)
            self.send("delete_links", "rows", rows, type=link.name)

    def send(self, name: str, parameter: str, values: Iterable[Any], **names: str) -> None:
        for batch in batches(values):
            self._transaction.rows(statement(f"store/{name}", **names), **{parameter: batch})

    def _create(self, nodes: Iterable[Node]) -> None:
        for label, run in groupby(nodes, label_of):
            self._maker.create(label, map(properties_of, run))

    def _drop_roles(self, lost: Iterable[Relationship]) -> None:
        for link, group in _by_link(lost).items():
            if link in ROLES:
                failures = set(map(failure_of, group))
                self.send("drop_role", "uids", failures, type=link.name, label=ROLES[link])

    def _shift_rows(self, old: Source | None, new: Source) -> None:
        had, has = set(old.row_shifts if old else ()), set(new.row_shifts)
        base = ids.base(new.project, Line.KIND)
        for runs in ([(first, last, 0) for first, last, _ in had - has], has - had):
            rows = ([new.id, base + first, base + last, shift] for first, last, shift in runs)
            self.send("shift_rows", "rows", rows)


def _name(node: Node) -> str | None:
    return text_key(node.name) if isinstance(node, Project) else None


def _place(node: Node) -> tuple[int | None, int | None] | None:
    return (node.source, node.first_row) if isinstance(node, Line) else None


def _present_rows(lines: Iterable[Line], sources: Mapping[int, Node]) -> Iterator[list[Any]]:
    for line in lines:
        source = sources.get(line.source or 0)
        row = source.row_of(line) if isinstance(source, Source) else line.first_row
        yield [line.id, rows_of(line.first_row, row)]


def _changed(old: Node, new: Node) -> Properties:
    was, now = properties_of(old), properties_of(new)
    return {key: now.get(key) for key in was.keys() | now.keys() if was.get(key) != now.get(key)}


def _by_link(relationships: Iterable[Relationship]) -> dict[Enum, list[Relationship]]:
    groups: dict[Enum, list[Relationship]] = defaultdict(list)
    for relationship in relationships:
        groups[relationship.link].append(relationship)
    return groups
