"""Typed, cached reading of the graph."""

from collections.abc import Collection, Iterable
from itertools import filterfalse

from fmea_graph.model import ids
from fmea_graph.model.errors import DirectEditError, StoreError
from fmea_graph.model.kinds import Link
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Function, Item, Line, N, Node, Project, Source
from fmea_graph.store.base import Direction, Reader
from fmea_graph.store.past import PastReader


class View:
    """The graph in one state. Each node is fetched once; ask for many at a time."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self._nodes: dict[int, Node | None] = {}
        self._paths: dict[int, tuple[str, ...]] = {}

    def find(self, node_id: int, kind: type[N]) -> N | None:
        """The node, if it exists and is of that kind."""
        if node_id not in self._nodes:
            self._fetch([node_id])
        node = self._nodes[node_id]
        return node if isinstance(node, kind) else None

    def one(self, node_id: int, kind: type[N]) -> N:
        """A node that must exist."""
        node = self.find(node_id, kind)
        if node is None and type(self.reader) is PastReader:
            text = (
                f"The state after change {self.reader.revision()} needs {ids.public(node_id)}, "
                "which was deleted outside fmea-graph."
            )
            raise StoreError(Message(text, Remedy.REPAIR_OR_RESTORE))
        if node is None:
            raise DirectEditError(f"The node {ids.public(node_id)} is missing.")
        return node

    def many(self, node_ids: Iterable[int | None], kind: type[N]) -> dict[int, N]:
        """Those of the nodes that exist and are of that kind."""
        wanted = [node_id for node_id in node_ids if node_id is not None]
        nodes = self._nodes
        self._fetch(set(filterfalse(nodes.__contains__, wanted)))
        return {i: node for i in wanted if isinstance(node := nodes[i], kind)}

    def all(self, project: int, kind: type[N]) -> list[N]:
        return self._seen(self.reader.all(project, kind))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        return self._seen(self.reader.named(project, kind, keys)) if keys else []

    def linking_to(
        self, links: Collection[Link], others: Collection[int], kind: type[N]
    ) -> list[N]:
        """The nodes of that kind, in any project, that hold such a link to one of `others`."""
        found = self._seen(self.reader.linking_to(links, others)) if others else []
        return [node for node in found if isinstance(node, kind)]

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        """These nodes and all that they reach along or against the arrows."""
        found = self.reader.reach(node_ids, direction) if node_ids else {}
        self._nodes.update(found)
        return found

    def projects(self) -> list[Project]:
        return self.all(0, Project)

    def project_of(self, node: Node) -> Project:
        return self.one(node.project, Project)

    def lines(self, project: int) -> list[Line]:
        """In sheet order."""
        return sorted(self.all(project, Line), key=lambda line: line.sheet_order)

    def lines_of(self, modes: Collection[int]) -> dict[int, list[Line]]:
        """Each failure mode's own lines."""
        found: dict[int, list[Line]] = {mode: [] for mode in modes}
        for line in self.linking_to([Link.SHOWS_AS], found, Line):
            found[line.mode].append(line)
        return found

    def path(self, item: int) -> tuple[str, ...]:
        """The item's names from the top of the tree; empty for the unnamed stand-in."""
        if item not in self._paths:
            names: list[str] = []
            above: int | None = item
            while above is not None:
                node = self.one(above, Item)
                names.extend([] if node.name is None else [node.name])
                above = node.parent
            self._paths[item] = tuple(reversed(names))
        return self._paths[item]

    def load_items(self, items: Iterable[int]) -> None:
        """Fetches the items and their ancestors level by level, ahead of many calls of `path`."""
        level = self.many(set(items), Item)
        while level:
            level = self.many({item.parent for item in level.values()}, Item)

    def item_names(self, failures: Collection[Failure]) -> dict[int, str | None]:
        """The name of each failure's item. Only a failure mode has one."""
        functions = self.many({failure.function for failure in failures}, Function)
        items = self.many({function.item for function in functions.values()}, Item)
        return {
            failure.id: items[functions[failure.function].item].name if failure.function else None
            for failure in failures
        }

    def place(self, line: Line, row: int | None = None) -> str:
        """Where the line came from, for messages."""
        if line.source is None:
            return "added here"
        name, row = self.one(line.source, Source).name, row or self.row(line)
        return f"{name}, row {row}" if row else name

    def row(self, line: Line) -> int | None:
        """Its row when its sheet was last read."""
        return self.one(line.source, Source).row_of(line) if line.source else None

    def row_order(self, line: Line) -> tuple[bool, int, int, int]:
        """Like `Line.sheet_order`, but it can be compared between two states of the graph."""
        return line.source is None, line.source or 0, self.row(line) or ids.SERIALS, line.id

    def _fetch(self, node_ids: Collection[int]) -> None:
        if node_ids:
            self._nodes.update(dict.fromkeys(node_ids))
            self._nodes.update(self.reader.get(node_ids))

    def _seen(self, nodes: list[N]) -> list[N]:
        self._nodes.update({node.id: node for node in nodes})
        return nodes
