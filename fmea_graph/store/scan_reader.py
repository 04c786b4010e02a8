"""A `Reader` over a scan held in memory, used to check and repair the records."""

from collections import defaultdict
from collections.abc import Collection
from functools import cached_property
from typing import cast

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import links_of
from fmea_graph.model.nodes import N, Node
from fmea_graph.store.base import Reader
from fmea_graph.store.scan import Scan


class MemoryReader(Reader):
    def __init__(self, scan: Scan) -> None:
        self.format = scan.format
        self._scan = scan
        self._by_base: dict[int, list[Node]] = defaultdict(list)
        for node_id in sorted(scan.nodes):
            self._by_base[ids.base_of(node_id)].append(scan.nodes[node_id])
        lasts = sorted(last for change in scan.changes for _, last in change.created)
        self._last = {ids.base_of(last): last for last in lasts}

    def revision(self) -> int:
        return len(self._scan.changes)

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        nodes = self._scan.nodes
        return {node_id: nodes[node_id] for node_id in sorted(node_ids) if node_id in nodes}

    def all(self, project: int, kind: type[N]) -> list[N]:
        return cast(list[N], list(self._by_base[ids.base(project, kind.KIND)]))

    def count(self, project: int, kind: type[Node]) -> int:
        return len(self.all(project, kind))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        wanted = set(keys)
        return [node for node in self.all(project, kind) if node.key in wanted]

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        held = self._holders
        found = {i for link in links for other in others for i in held.get((link, other), ())}
        return list(self.get(found).values())

    def last_id(self, base: int) -> int:
        return self._last.get(base, base)

    def changes(self, after: int = 0) -> list[Change]:
        return self._scan.changes[after:]

    def past_in(self, change: int) -> list[Past]:
        return [past for past in self._scan.past if past.change == change]

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        wanted = set(node_ids)
        return [past for past in self._scan.past if past.change > after and past.id in wanted]

    @cached_property
    def _holders(self) -> dict[tuple[Link, int], list[int]]:
        found = defaultdict(list)
        for node in self._scan.nodes.values():
            for link in links_of(node):
                found[link].append(node.id)
        return found
