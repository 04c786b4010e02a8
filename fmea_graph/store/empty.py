"""What a database that was never written reads as."""

from collections.abc import Collection

from fmea_graph.model.changes import Change, Past
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import N, Node
from fmea_graph.store.base import Reader


class EmptyReader(Reader):
    def revision(self) -> int:
        return 0

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        return {}

    def all(self, project: int, kind: type[N]) -> list[N]:
        return []

    def count(self, project: int, kind: type[Node]) -> int:
        return 0

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        return []

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        return []

    def last_id(self, base: int) -> int:
        return base

    def changes(self, after: int = 0) -> list[Change]:
        return []

    def past_in(self, change: int) -> list[Past]:
        return []

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        return []
