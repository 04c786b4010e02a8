"""The database as it was: today's nodes, with what later changes replaced laid over them."""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache, partial
from operator import attrgetter, itemgetter

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import InputError
from fmea_graph.model.links import Link, links_of
from fmea_graph.model.nodes import N, Node
from fmea_graph.model.table import Table
from fmea_graph.services.graph.arrows import neighbours
from fmea_graph.services.graph.view import View
from fmea_graph.store.base import Direction, Reader, Store, Writer
from fmea_graph.store.query import Query

_WITHIN_A_PROJECT = frozenset(
    {Link.SHOWS_AS, Link.CONTAINS, Link.PERFORMS, Link.FAILS_AS, Link.HAS_ACTION}
)


class Timeline:
    """The latest changes, oldest first, and the ids that they used for the first time."""

    def __init__(self, changes: Sequence[Change]) -> None:
        self._changes = changes
        self._firsts: dict[int, list[tuple[int, int]]] = {}
        for change in changes:
            for first, _ in change.created:
                self._firsts.setdefault(ids.base_of(first), []).append((change.number, first))

    def after(self, number: int) -> Sequence[Change]:
        return self._changes[bisect_right(self._changes, number, key=attrgetter("number")) :]

    def first_new(self, number: int, base: int) -> int | None:
        """Serials only rise, so all ids from this one on came after that change."""
        firsts = self._firsts.get(base, [])
        at = bisect_right(firsts, number, key=itemgetter(0))
        return firsts[at][1] if at < len(firsts) else None


class PastReader(Reader):
    """The state just after change `number`. Readers may share a `timeline` that goes back to it."""

    def __init__(self, now: Reader, number: int, timeline: Timeline | None = None) -> None:
        self._now, self._number = now, number
        timeline = timeline or Timeline(now.changes(after=number))
        self._later = timeline.after(number)
        self._first_new = cache(partial(timeline.first_new, number))
        self._loaded: set[int] = set()
        self._was: dict[int, Node | None] = {}
        self._by_base: dict[int, list[Node]] = {}
        self._by_other: dict[tuple[Link, int], list[Node]] = {}

    def revision(self) -> int:
        return self._number

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        wanted = [node_id for node_id in node_ids if self._is_old(node_id)]
        unknown = [node_id for node_id in wanted if ids.project_of(node_id) not in self._loaded]
        was = {node_id: self._was[node_id] for node_id in wanted if node_id in self._was}
        if unknown and self._later:
            was |= {past.id: past.node for past in self._now.first_past_of(unknown, self._number)}
        unchanged = [node_id for node_id in wanted if node_id not in was]
        was.update(self._now.get(unchanged) if unchanged else {})
        return {node_id: node for node_id, node in sorted(was.items()) if node is not None}

    def all(self, project: int, kind: type[N]) -> list[N]:
        if kind.KIND is ids.Kind.PROJECT:
            found = self.get(range(1, self.last_id(0) + 1)).values()
            return [node for node in found if isinstance(node, kind)]
        return self._overlaid(self._replaced(project, kind), self._now.all(project, kind))

    def count(self, project: int, kind: type[Node]) -> int:
        return len(self.all(project, kind))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        wanted = set(keys)
        earlier = [node for node in self._replaced(project, kind) if node.key in wanted]
        return self._overlaid(earlier, self._now.named(project, kind, keys))

    def holding(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        if _WITHIN_A_PROJECT.issuperset(links):
            self._load(map(ids.project_of, others))
        else:
            self._load(project for change in self._later for project in change.projects)
        earlier = {
            node.id: node
            for link in links
            for other in others
            for node in self._by_other.get((link, other), ())
        }
        return self._overlaid(earlier.values(), self._now.holding(links, others))

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        view = View(self)
        found: dict[int, Node] = {}
        level = view.many(node_ids, Node)
        while level:
            found.update(level)
            level = view.many(neighbours(view, level.values(), direction).difference(found), Node)
        return found

    def last_id(self, base: int) -> int:
        first = self._first_new(base)
        return self._now.last_id(base) if first is None else first - 1

    def changes(self, after: int = 0) -> list[Change]:
        return [change for change in self._now.changes(after) if change.number <= self._number]

    def past_in(self, change: int) -> list[Past]:
        return self._now.past_in(change) if change <= self._number else []

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        return [p for p in self._now.past_of(node_ids, after) if p.change <= self._number]

    def _is_old(self, node_id: int) -> bool:
        first = self._first_new(ids.base_of(node_id))
        return first is None or node_id < first

    def _replaced(self, project: int, kind: type[N]) -> list[N]:
        self._load([project])
        found = self._by_base.get(ids.base(project, kind.KIND), ())
        return [node for node in found if isinstance(node, kind)]

    def _overlaid(self, earlier: Iterable[N], now: list[N]) -> list[N]:
        kept = (node for node in now if node.id not in self._was and self._is_old(node.id))
        return sorted([*earlier, *kept], key=lambda node: node.id)

    def _load(self, projects: Iterable[int]) -> None:
        """Reads all that later changes replaced in these projects."""
        if not (wanted := set(projects) - self._loaded):
            return
        self._loaded |= wanted
        for change in self._later:
            for past in self._now.past_in(change.number) if wanted & set(change.projects) else ():
                first = past.id not in self._was and self._is_old(past.id)
                if first and ids.project_of(past.id) in wanted:
                    self._remember(past)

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
        self._store, self._number = store, number
        self.baseline = baseline
        """The name by which that change was asked for, which came only after it."""

    def query(self, query: Query) -> Table:
        raise InputError("Cypher runs on the graph as it is now, not on an earlier revision.")

    def close(self) -> None:
        """The store that it reads belongs to whoever opened it."""

    @contextmanager
    def _reading(self) -> Iterator[Reader]:
        with self._store.read() as reader:
            yield PastReader(reader, self._number)

    def _writing(self) -> AbstractContextManager[Writer]:
        raise InputError(
            f"This is the project as it was after change {self._number}, which can only be read. "
            "Edit the current one."
        )


def touched_by(reader: Reader, change: Change) -> list[int]:
    """The ids of all nodes that the change made, altered or removed."""
    return [*change.created_ids(), *(past.id for past in reader.past_in(change.number))]
