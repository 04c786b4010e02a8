"""The database as it was: today's nodes, with what later changes replaced laid over them."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from operator import attrgetter, itemgetter, methodcaller
from typing import TypeVar

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import links_of
from fmea_graph.model.nodes import N, Node
from fmea_graph.model.table import Table
from fmea_graph.store.base import Reader, Store, Writer
from fmea_graph.store.query import Query

T = TypeVar("T")

_WITHIN_A_PROJECT = frozenset(
    {Link.SHOWS_AS, Link.CONTAINS, Link.PERFORMS, Link.FAILS_AS, Link.HAS_ACTION}
)


class Timeline:
    """The latest changes, oldest first, and the ids that they used for the first time."""

    def __init__(self, changes: Iterable[Change] = ()) -> None:
        self.changes: list[Change] = []
        self._firsts: dict[int, list[tuple[int, int]]] = {}
        self._projects: dict[int, int] = {}
        self.extend(changes)

    def extend(self, changes: Iterable[Change]) -> None:
        for change in changes:
            self.changes.append(change)
            for first, last in change.created:
                if base := ids.base_of(first):
                    self._firsts.setdefault(base, []).append((change.number, first))
                else:
                    self._projects |= dict.fromkeys(range(first, last + 1), change.number)

    def after(self, number: int) -> Sequence[Change]:
        return self.changes[bisect_right(self.changes, number, key=attrgetter("number")) :]

    def first_new(self, number: int, base: int) -> int | None:
        """Within a project serials only rise, so all ids from this one on came after the change."""
        firsts = self._firsts.get(base, [])
        at = bisect_right(firsts, number, key=itemgetter(0))
        return firsts[at][1] if at < len(firsts) else None

    def is_newer(self, node_id: int, number: int) -> bool:
        """Projects that were made side by side may have been saved in either order."""
        if base := ids.base_of(node_id):
            return node_id >= (self.first_new(number, base) or node_id + 1)
        return self._projects.get(node_id, 0) > number


class PastReader(Reader):
    """The state just after change `number`. Readers may share a `timeline` that goes back to it.

    Each method asks for the present first and looks at the timeline only then, so that a
    subclass can let the timeline grow in `_ask`.
    """

    def __init__(self, now: Reader, number: int, timeline: Timeline | None = None) -> None:
        self.format = now.format
        self._now, self._number = now, number
        self._timeline = timeline or Timeline(now.changes(after=number))
        self._loaded: dict[int, int] = {}
        """By project, the change up to which `_was` holds all that was replaced in it."""
        self._was: dict[int, Node | None] = {}
        self._by_base: dict[int, list[Node]] = {}
        self._by_other: dict[tuple[Link, int], list[Node]] = {}

    def revision(self) -> int:
        return self._number

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        now = self._ask(lambda reader: reader.get(node_ids))
        if (latest := self._latest()) == self._number:
            return now
        wanted = [node_id for node_id in node_ids if self._is_old(node_id)]
        was = {node_id: self._was.get(node_id, now.get(node_id)) for node_id in wanted}
        if unknown := [i for i in wanted if self._loaded.get(ids.project_of(i)) != latest]:
            pasts = self._ask(lambda reader: reader.first_past_of(unknown, self._number))
            was |= {past.id: past.node for past in pasts}
        return {node_id: node for node_id, node in sorted(was.items()) if node is not None}

    def all(self, project: int, kind: type[N]) -> list[N]:
        now = self._ask(lambda reader: reader.all(project, kind))
        if self._latest() == self._number:
            return now
        if kind.KIND is ids.Kind.PROJECT:
            found = self.get(range(1, self.last_id(0) + 1)).values()
            return [node for node in found if isinstance(node, kind)]
        return self._overlaid(self._replaced(project, kind), now)

    def count(self, project: int, kind: type[Node]) -> int:
        now = self._ask(lambda reader: reader.count(project, kind))
        changed = self._changed_projects()
        is_stale = project in changed if kind.KIND else bool(changed)
        return len(self.all(project, kind)) if is_stale else now

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        now = self._ask(lambda reader: reader.named(project, kind, keys))
        wanted = set(keys)
        return self._overlaid([n for n in self._replaced(project, kind) if n.key in wanted], now)

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        now = self._ask(lambda reader: reader.linking_to(links, others))
        if self._latest() == self._number:
            return now
        is_local = _WITHIN_A_PROJECT.issuperset(links)
        self._load(ids.projects_of(others) if is_local else self._changed_projects())
        earlier = {
            node.id: node
            for link in links
            for other in others
            for node in self._by_other.get((link, other), ())
        }
        return self._overlaid(earlier.values(), now)

    def last_id(self, base: int) -> int:
        last = self._ask(lambda reader: reader.last_id(base))
        if first := self._timeline.first_new(self._number, base):
            return first - 1
        while last > base and not self._is_old(last):
            last -= 1
        return last

    def changes(self, after: int = 0) -> list[Change]:
        found = self._ask(lambda reader: reader.changes(after))
        return [change for change in found if change.number <= self._number]

    def past_in(self, change: int) -> list[Past]:
        return self._ask(lambda reader: reader.past_in(change)) if change <= self._number else []

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        found = self._ask(lambda reader: reader.past_of(node_ids, after))
        return [past for past in found if past.change <= self._number]

    def _ask(self, question: Callable[[Reader], T]) -> T:
        return question(self._now)

    def _latest(self) -> int:
        changes = self._timeline.changes
        return max(changes[-1].number, self._number) if changes else self._number

    def _changed_projects(self) -> set[int]:
        return {n for change in self._timeline.after(self._number) for n in change.projects}

    def _is_old(self, node_id: int) -> bool:
        return not self._timeline.is_newer(node_id, self._number)

    def _replaced(self, project: int, kind: type[N]) -> list[N]:
        self._load([project])
        found = self._by_base.get(ids.base(project, kind.KIND), ())
        return [node for node in found if isinstance(node, kind)]

    def _overlaid(self, earlier: Iterable[N], now: list[N]) -> list[N]:
        if self._latest() == self._number:
            return now
        kept = (node for node in now if node.id not in self._was and self._is_old(node.id))
        return sorted([*earlier, *kept], key=lambda node: node.id)

    def _load(self, projects: Iterable[int]) -> None:
        """Reads all that later changes replaced in these projects."""
        known = {project: self._loaded.get(project, self._number) for project in projects}
        latest = self._latest()
        for change in self._timeline.after(min(known.values(), default=latest)):
            if wanted := {n for n in change.projects if known.get(n, latest) < change.number}:
                for past in self._ask(methodcaller("past_in", change.number)):
                    first = past.id not in self._was and self._is_old(past.id)
                    if first and ids.project_of(past.id) in wanted:
                        self._remember(past)
        self._loaded |= dict.fromkeys(known, latest)

    def _remember(self, past: Past) -> None:
        self._was[past.id] = past.node
        if past.node is not None:
            self._by_base.setdefault(ids.base_of(past.id), []).append(past.node)
            for link in links_of(past.node):
                self._by_other.setdefault(link, []).append(past.node)


class PastStore(Store):
    """A store that stands still at one change, and so cannot be written."""

    def __init__(self, store: Store, number: int, baseline: str | None = None) -> None:
        super().__init__(store.location)
        self.present, self._number = store, number
        self.baseline = baseline
        """The name by which that change was asked for, which came only after it."""

    def query(self, query: Query) -> Table:
        raise InputError("Cypher runs on the graph as it is now, not on an earlier revision.")

    def close(self) -> None:
        """The store that it reads belongs to whoever opened it."""

    @contextmanager
    def _reading(self) -> Iterator[Reader]:
        with self.present.read() as reader:
            yield PastReader(reader, self._number)

    def _writing(self, first: Collection[int]) -> AbstractContextManager[Writer]:
        raise InputError(
            f"This is the project as it was after change {self._number}, which can only be read. "
            "Edit the current one."
        )


def touched_by(reader: Reader, change: Change) -> list[int]:
    """The ids of all nodes that the change made, altered or removed."""
    return [*change.created_ids(), *(past.id for past in reader.past_in(change.number))]
