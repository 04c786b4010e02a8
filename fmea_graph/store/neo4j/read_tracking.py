"""Records which projects a write has read, to detect conflicts with other writes."""

from collections.abc import Collection

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import N, Node
from fmea_graph.store.base import Direction, Reader


class TrackingReader(Reader):
    """The list of projects and the history do not count: every write reads them."""

    def __init__(self, reader: Reader) -> None:
        self.format = reader.format
        self.projects_read: set[int] = set()
        self.relies_on_revision = False
        self._reader = reader

    def rely_on_revision(self) -> None:
        self.relies_on_revision = True

    def revision(self) -> int:
        return self._reader.revision()

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        self.projects_read |= ids.projects_of(node_ids)
        return self._reader.get(node_ids)

    def all(self, project: int, kind: type[N]) -> list[N]:
        self.projects_read.update([project] if kind.KIND else [])
        return self._reader.all(project, kind)

    def count(self, project: int, kind: type[Node]) -> int:
        self.projects_read.update([project] if kind.KIND else [])
        return self._reader.count(project, kind)

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        self.projects_read.add(project)
        return self._reader.named(project, kind, keys)

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        found = self._reader.linking_to(links, others)
        self.projects_read |= ids.projects_of([*others, *(node.id for node in found)])
        return found

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        found = self._reader.reach(node_ids, direction)
        self.projects_read |= ids.projects_of([*node_ids, *found])
        return found

    def last_id(self, base: int) -> int:
        self.projects_read |= ids.projects_of([base] if base else [])
        return self._reader.last_id(base)

    def changes(self, after: int = 0) -> list[Change]:
        return self._reader.changes(after)

    def past_in(self, change: int) -> list[Past]:
        return self._reader.past_in(change)

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        return self._reader.past_of(node_ids, after)
