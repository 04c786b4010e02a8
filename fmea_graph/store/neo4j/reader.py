"""Finds and traverses, in the graph as it is at that moment."""

from collections.abc import Collection, Iterable
from typing import Any, cast

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import StoreError
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import ARROWS, INWARD
from fmea_graph.model.nodes import TYPE_OF_KIND, N, Node
from fmea_graph.store.base import Direction, Reader
from fmea_graph.store.batches import SIZE, batches
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Statements
from fmea_graph.store.neo4j.header import head_of
from fmea_graph.store.property_graph import Properties, PropertyMapper, lookup_of, node_of

CHANGE_MAPPER = PropertyMapper(Change)
_FEW_STARTS = 8
_MISFITS = (ValueError, TypeError, LookupError, msgspec.MsgspecError)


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
        return self.get(seen)

    def last_id(self, base: int) -> int:
        return int(self._transaction.value("last_id", base=base) or base)

    def changes(self, after: int = 0) -> list[Change]:
        rows = self._transaction.rows(statement("store/changes"), after=after)
        try:
            return [CHANGE_MAPPER.record(properties) for (properties,) in rows]
        except _MISFITS as error:
            raise self._damaged("The history", error) from error

    def past_in(self, change: int) -> list[Past]:
        return self._past(self._transaction.rows(statement("store/past_in"), change=change))

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        return self._past(
            row
            for batch in batches(set(node_ids))
            for row in self._transaction.rows(statement("store/past_of"), uids=batch, after=after)
        )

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
            except _MISFITS as error:
                name = properties.get("id", properties.get("uid"))
                raise self._damaged(f"The node {name}", error) from error
        return sorted(nodes, key=lambda node: node.id)

    def _past(self, rows: Iterable[Any]) -> list[Past]:
        try:
            found = [Past(change, uid, _decode(uid, text)) for change, uid, text in rows]
        except _MISFITS as error:
            raise self._damaged("The history", error) from error
        return sorted(found, key=lambda past: (past.change, past.id))

    def _damaged(self, what: str, error: Exception) -> StoreError:
        return StoreError(
            f"{what} in {self._transaction.location} was changed outside fmea-graph and cannot "
            f"be read: {error}. Put it right in Neo4j, or restore a backup."
        )


def _decode(node_id: int, text: str | None) -> Node | None:
    if text is None:
        return None
    return msgspec.json.decode(text, type=TYPE_OF_KIND[ids.kind_of(node_id)])
