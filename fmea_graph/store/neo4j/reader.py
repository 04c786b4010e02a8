"""Reads nodes, links and history from the live graph. `snapshot.py` makes that one state."""

from collections.abc import Collection, Iterable
from typing import Any, cast

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import DirectEditError
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import ARROWS, INWARD, above
from fmea_graph.model.nodes import Line, N, Node
from fmea_graph.store.base import Direction, Reader
from fmea_graph.store.batches import SIZE, batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Statements
from fmea_graph.store.neo4j.header import head_of
from fmea_graph.store.neo4j.history import CHANGE_MAPPER, past_checksum, past_of
from fmea_graph.store.property_graph import (
    CHECKSUM,
    MISFITS,
    Properties,
    lookup_of,
    node_of,
    verified,
)

_FEW_STARTS = 8


class Neo4jReader(Reader):
    def __init__(self, transaction: Statements) -> None:
        self._transaction = transaction

    def revision(self) -> int:
        head = head_of(self._transaction)
        return head.revision if head else 0

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        # The other uids are those of the header, the locks and the counters.
        wanted = sorted({uid for uid in node_ids if 0 < uid < 2**63 and ids.serial_of(uid)})
        return {
            node.id: node
            for batch in batches(wanted)
            for node in self._nodes(self._transaction.value("get", uids=batch))
        }

    def all(self, project: int, kind: type[N]) -> list[N]:
        base = ids.base(project, kind.KIND)
        nodes: list[Node] = []
        while True:
            after = nodes[-1].id if nodes else base
            page = self._transaction.value("page", after=after, before=ids.end(base), size=SIZE)
            nodes += self._nodes(page)
            if len(page) < SIZE:
                return cast(list[N], nodes)

    def count(self, project: int, kind: type[Node]) -> int:
        base = ids.base(project, kind.KIND)
        return int(self._transaction.value("count", after=base, before=ids.end(base)))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        base, wanted = ids.base(project, kind.KIND), set(keys)
        found: list[int] = []
        for batch in batches(lookup_of(base, key) for key in wanted):
            found += self._transaction.value("named", lookups=batch)
        nodes = self.get([uid for uid in found if ids.base_of(uid) == base]).values()
        return [node for node in nodes if isinstance(node, kind) and node.key in wanted]

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        holders = self._step("along", INWARD.intersection(links), others)
        holders |= self._step("against", set(links) - INWARD, others)
        return list(self.get(holders).values())

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        way = "along" if direction == "up" else "against"
        seen, frontier = set(node_ids), set(node_ids)
        # Neo4j searches from each start afresh, so many starts would cover shared ground many
        # times. They advance together, a level a statement, until few are left.
        while len(frontier) > _FEW_STARTS:
            frontier = self._step(way, ARROWS, frontier) - seen
            seen |= frontier
        if frontier:
            seen.update(self._transaction.value(f"reach_{way}", uids=list(frontier)))
        found = self.get(seen)
        self._require_held_arrows(found, direction)
        return found

    def last_id(self, base: int) -> int:
        last = self._transaction.value("last_id", base=base) or base
        if not isinstance(last, int):
            raise DirectEditError(f"The FmeaGraphCounter node {base} holds no number.")
        return last

    def changes(self, after: int = 0) -> list[Change]:
        rows = self._transaction.rows(statement("store/changes"), after=after)
        try:
            return [
                verified(CHANGE_MAPPER.record(properties), properties) for (properties,) in rows
            ]
        except MISFITS as error:
            raise self._damaged("The history", error) from error

    def past_in(self, change: int) -> list[Past]:
        return self._past(self._transaction.rows(statement("store/past_in"), change=change))

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        return self._past(
            row
            for batch in batches(set(node_ids))
            for row in self._transaction.rows(statement("store/past_of"), uids=batch, after=after)
        )

    def _require_held_arrows(self, found: dict[int, Node], direction: Direction) -> None:
        """A line's record says where its arrows go, so some deleted ones show at no cost."""
        for line in found.values():
            if isinstance(line, Line):
                for other in above(line) if direction == "up" else (line.cause,):
                    if other and other not in found:
                        ends = f"{ids.public(line.id)} and {ids.public(other)}"
                        raise DirectEditError(f"The chain is cut between {ends}.")

    def _step(self, way: str, links: Collection[Link], node_ids: Collection[int]) -> set[int]:
        found: set[int] = set()
        if links:
            types = "|".join(link.name for link in sorted(links))
            text = statement(f"store/step_{way}", types=types)
            for batch in batches(node_ids):
                found.update(self._transaction.rows(text, uids=batch)[0][0])
        return found

    def _nodes(self, found: list[Properties]) -> list[Node]:
        nodes = []
        for properties in found:
            try:
                nodes.append(node_of(properties))
            except MISFITS as error:
                name = properties.get("id", properties.get("uid"))
                raise self._damaged(f"The node {name}", error) from error
        return sorted(nodes, key=lambda node: node.id)

    def _past(self, rows: Iterable[Any]) -> list[Past]:
        try:
            found = [_verified_past(properties) for (properties,) in rows]
        except MISFITS as error:
            raise self._damaged("The history", error) from error
        return sorted(found, key=lambda past: (past.change, past.id))

    def _damaged(self, what: str, error: Exception) -> DirectEditError:
        return DirectEditError(f"{what} in {self._transaction.location} cannot be used: {error}.")


def _verified_past(properties: Properties) -> Past:
    if CHECKSUM in properties and properties[CHECKSUM] != past_checksum(properties):
        raise ValueError("an earlier state of a node does not match its checksum")
    return past_of(properties)
