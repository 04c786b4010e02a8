"""Applies change sets, within one transaction that holds the write lock."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, groupby
from typing import Any

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, ChangeSet, Past
from fmea_graph.model.links import Link
from fmea_graph.model.nodes import Line, Node
from fmea_graph.store.base import Writer
from fmea_graph.store.batches import batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Transaction
from fmea_graph.store.neo4j.creating import NodeMaker
from fmea_graph.store.neo4j.reader import CHANGE_FORM, Neo4jReader
from fmea_graph.store.property_graph import (
    ROLES,
    Properties,
    Relationship,
    failure_of,
    label_of,
    properties_of,
    relationships_of,
)


class Neo4jWriter(Neo4jReader, Writer):
    def __init__(self, transaction: Transaction) -> None:
        super().__init__(transaction)
        self._maker = NodeMaker(transaction)
        self.has_written = False

    def apply(self, changes: ChangeSet) -> None:
        new: list[Node] = []
        edited: list[tuple[Node, Node]] = []
        removed: list[Node] = []
        for node_id, node in sorted(changes.after.items()):
            old = changes.before.get(node_id)
            if old is not None and node is not None:
                edited.append((old, node))
            elif old is not None:
                removed.append(old)
            elif node is not None:
                new.append(node)

        made, cut = self._update(edited)
        self._delete_links(cut)
        self._send("delete_nodes", "uids", (node.id for node in removed))
        made += self._create(new)
        self._create_links(made)
        returned = (n.id for n in new if isinstance(n, Line) and n.id in changes.before)
        self._send("relink_copies", "uids", returned)
        self._drop_roles(chain(cut, *map(relationships_of, removed)))

        number = changes.change.number
        self._record([changes.change], (Past(number, *was) for was in changes.before.items()))

    def clear(self) -> None:
        self.has_written = True
        self._transaction.value("clear")

    def load(self, nodes: Iterable[Node], changes: Iterable[Change], past: Iterable[Past]) -> None:
        self._create_links(self._create(nodes))
        self._record(list(changes), past)

    def _create(self, nodes: Iterable[Node]) -> list[Relationship]:
        """Gives the nodes' relationships, which must wait until both their ends are there."""
        held: list[Relationship] = []
        for label, run in groupby(nodes, label_of):
            for batch in batches(run):
                self._maker.create(label, map(properties_of, batch))
                for node in batch:
                    held += relationships_of(node)
        return held

    def _update(
        self, edited: list[tuple[Node, Node]]
    ) -> tuple[list[Relationship], list[Relationship]]:
        """Gives the relationships to make and those to cut."""
        self._send("update_nodes", "rows", ([old.id, _changed(old, new)] for old, new in edited))
        made: list[Relationship] = []
        cut: list[Relationship] = []
        for old, new in edited:
            had, has = set(relationships_of(old)), set(relationships_of(new))
            made += has - had
            cut += had - has
        return made, cut

    def _create_links(self, relationships: list[Relationship]) -> None:
        for link, group in _by_link(relationships).items():
            rows = ([start, end, dict(carried) or None] for _, start, end, carried in group)
            self._send("create_links", "rows", rows, type=link.name)
            if link in ROLES:
                self._send("add_role", "uids", set(map(failure_of, group)), label=ROLES[link])

    def _delete_links(self, relationships: list[Relationship]) -> None:
        for link, group in _by_link(relationships).items():
            rows = ([start, end] for _, start, end, _ in group)
            self._send("delete_links", "rows", rows, type=link.name)

    def _drop_roles(self, lost: Iterable[Relationship]) -> None:
        for link, group in _by_link(lost).items():
            if link in ROLES:
                failures = set(map(failure_of, group))
                self._send("drop_role", "uids", failures, type=link.name, label=ROLES[link])

    def _record(self, changes: list[Change], past: Iterable[Past]) -> None:
        self.has_written = True
        self._maker.create("FmeaGraphChange", map(CHANGE_FORM.properties, changes))
        self._maker.create("FmeaGraphPast", map(_past_properties, past))
        lasts = sorted(last for change in changes for _, last in change.created)
        highest = {ids.base_of(last): last for last in lasts}
        self._send("raise_counters", "rows", map(list, highest.items()))

    def _send(self, name: str, parameter: str, values: Iterable[Any], **names: str) -> None:
        for batch in batches(values):
            self._transaction.rows(statement(f"store/{name}", **names), **{parameter: batch})


def _changed(old: Node, new: Node) -> Properties:
    was, now = properties_of(old), properties_of(new)
    return {key: now.get(key) for key in was.keys() | now.keys() if was.get(key) != now.get(key)}


def _by_link(relationships: Iterable[Relationship]) -> dict[Link, list[Relationship]]:
    groups: dict[Link, list[Relationship]] = defaultdict(list)
    for relationship in relationships:
        groups[relationship.link].append(relationship)
    return groups


def _past_properties(past: Past) -> Properties:
    node = None if past.node is None else msgspec.json.encode(past.node).decode()
    return {"change": past.change, "node_uid": past.id, "node": node}
