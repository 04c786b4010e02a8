"""A change set in the making: the stored graph with edits laid over it."""

from collections.abc import Collection, Iterable, Iterator
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import holders
from fmea_graph.model.nodes import N, Node
from fmea_graph.services.graph.arrows import neighbours
from fmea_graph.services.graph.view import View
from fmea_graph.store.base import Direction, Reader


class Draft(View):
    """Reads show the edits; `stored` shows the graph without them.

    Put what is stated, then `derive` the draft to bring all that is derived up to date.
    """

    def __init__(self, reader: Reader, *, is_dry_run: bool = False) -> None:
        super().__init__(reader)
        self.is_dry_run = is_dry_run
        self.stored = View(reader)
        self.edits: dict[int, Node | None] = {}
        self.underived: dict[int, Node | None] = {}
        """Each node edited since the last `derive`, as it was then."""
        self.unjoined: dict[str, list[int]] = {}
        """Texts that `derive` left unjoined, each with the several modes that it could join."""
        self.in_loops: set[int] = set()
        """The nodes of each loop that `derive` passed through."""
        self.summary = ""
        """One line for the history."""
        self.undoes: int | None = None
        self.files: tuple[str, ...] = ()
        """The names of the files that were read for it."""
        self._stored_last: dict[int, int] = {}
        self._last: dict[int, int] = {}
        self._new: set[int] = set()

    def new_id(self, project: int, kind: type[Node]) -> int:
        base = ids.base(project, kind.KIND)
        node_id = self._last[base] = self._next_id(base)
        if node_id >= ids.end(base):
            raise InputError(f"The project has used up its ids for a {kind.KIND.name.lower()}.")
        self._nodes[node_id] = None
        self._new.add(node_id)
        return node_id

    def is_new(self, node_id: int) -> bool:
        """The draft uses the id for the first time."""
        return node_id in self._new

    def not_new(self, node_ids: Iterable[int]) -> set[int]:
        return set(node_ids) - self._new

    def put(self, node: N) -> N:
        self._edit(node.id, node)
        return node

    def update(self, node: N, **fields: Any) -> N:
        """Changes fields of the node as it is now, which may be later than `node`."""
        return self.put(replace(self.one(node.id, type(node)), **fields))

    def remove(self, node_id: int) -> None:
        """`derive` then removes what depends on the node and every link to it."""
        self._edit(node_id, None)

    def derive_again(self, node: Node) -> None:
        """Has `derive` work out all that follows from a stored node, as if it were new."""
        self.edits[node.id] = self._nodes[node.id] = node
        self.underived[node.id] = None

    def differences(self, kind: type[N]) -> Iterator[tuple[N | None, N | None]]:
        """Before and after, for each node of that kind that the draft changes."""
        edited = [i for i in self.edits if kind is Node or ids.kind_of(i) == kind.KIND]
        before = self.stored.many([i for i in edited if not self.is_new(i)], kind)
        for node_id in edited:
            old, new = before.get(node_id), self.edits[node_id]
            if old != new:
                yield old, new if isinstance(new, kind) else None

    def has_changes(self) -> bool:
        if any(self.edits.get(node_id) for node_id in self._new):
            return True
        return any(True for _ in self.differences(Node))

    def all(self, project: int, kind: type[N]) -> list[N]:
        base = ids.base(project, kind.KIND)
        stored = self.stored.all(project, kind) if self._has_stored(base) else []
        return self._overlaid(stored, self._edited(kind, base))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        base = ids.base(project, kind.KIND)
        stored = self.stored.named(project, kind, keys) if self._has_stored(base) else []
        wanted = set(keys)
        return self._overlaid(stored, (n for n in self._edited(kind, base) if n.key in wanted))

    def linking_to(
        self, links: Collection[Link], others: Collection[int], kind: type[N]
    ) -> list[N]:
        wanted = set(others)
        if not wanted:
            return []
        stored = self.stored.linking_to(links, wanted - self._new, kind)
        return self._overlaid(stored, holders(self.edits.values(), links, wanted, kind))

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        """Level by level, since the store does not know the edits."""
        found: dict[int, Node] = {}
        level = self.many(node_ids, Node)
        while level:
            found.update(level)
            following = neighbours(self, level.values(), direction)
            level = self.many(following.difference(found), Node)
        return found

    def take_underived(self) -> dict[int, Node | None]:
        taken, self.underived = self.underived, {}
        return taken

    def _edit(self, node_id: int, node: Node | None) -> None:
        current = self._nodes.get(node_id)
        if current is None and node_id not in self._new:
            current = self._claim(node_id)
        if node != current:
            self.underived.setdefault(node_id, current)
            self.edits[node_id] = self._nodes[node_id] = node
            if self._paths and ids.kind_of(node_id) == ids.Kind.ITEM:
                self._paths.clear()

    def _next_id(self, base: int) -> int:
        if not base:
            return max(self.reader.next_project(), self._last.get(0, 0) + 1)
        return (self._last.get(base) or self._last_stored(base)) + 1

    def _claim(self, node_id: int) -> Node | None:
        """Gives the stored node of an id that is not from `new_id`, or marks the id as new."""
        base = ids.base_of(node_id)
        if node_id <= self._last_stored(base):
            return self.find(node_id, Node)
        self._new.add(node_id)
        self._last[base] = max(node_id, self._last.get(base, 0))
        return None

    def _fetch(self, node_ids: Collection[int]) -> None:
        self._nodes.update(dict.fromkeys(node_ids))
        self._nodes.update(self.stored.many(node_ids, Node))

    def _edited(self, kind: type[N], base: int) -> list[N]:
        end = ids.end(base)
        return [node for node in self.edits.values() if type(node) is kind and base < node.id < end]

    def _overlaid(self, stored: list[N], edited: Iterable[N]) -> list[N]:
        kept = self._seen([node for node in stored if node.id not in self.edits])
        return sorted([*kept, *edited], key=attrgetter("id"))

    def _has_stored(self, base: int) -> bool:
        return self._last_stored(base) > base

    def _last_stored(self, base: int) -> int:
        if base not in self._stored_last:
            self._stored_last[base] = self.reader.last_id(base)
        return self._stored_last[base]
