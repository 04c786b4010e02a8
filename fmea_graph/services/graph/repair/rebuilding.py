"""Rebuilds deleted or edited nodes from the lines that refer to them, with the same ids.

The old ids keep the links that were made to them, and let the history stay as it is.
"""

from collections.abc import Collection, Iterator
from functools import cached_property

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.ids import Kind
from fmea_graph.model.nodes import Failure, Function, Item, Line, N, Node, Project, Source
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.structure import Path
from fmea_graph.store.scan import Scan


def rebuilt(scan: Scan) -> dict[int, Node]:
    """Deriving corrects the details, such as which spelling of a text is shown."""
    rebuilder = _Rebuilder(scan)
    rebuilder.projects_and_sources()
    rebuilder.failures()
    rebuilder.functions()
    rebuilder.items()
    return rebuilder.nodes


class _Rebuilder:
    def __init__(self, scan: Scan) -> None:
        self.scan = scan
        self.nodes = dict(scan.nodes)
        self.created = {i for change in scan.changes for i in change.created_ids()}
        self.latest = {past.id: past.node for past in scan.past}
        self.lines = [line for line in self.every(Line) if line.id not in scan.altered]
        self.done: set[int] = set()

    def every(self, kind: type[N]) -> list[N]:
        return [node for node in self.nodes.values() if isinstance(node, kind)]

    def is_due(self, node_id: int | None, kind: Kind) -> bool:
        if not node_id or node_id in self.done or ids.kind_of(node_id) != kind:
            return False
        is_missing = node_id not in self.nodes and node_id in self.created
        return is_missing or node_id in self.scan.altered

    def put(self, node: Node, *fields: str) -> None:
        """Of a node that is still there, it replaces only these fields."""
        old = self.nodes.get(node.id, node)
        self.nodes[node.id] = replace(old, **{name: getattr(node, name) for name in fields})
        self.done.add(node.id)

    def projects_and_sources(self) -> None:
        """No line tells of these, so their last state in the history is the best there is."""
        for number in ids.projects_of(self.nodes):
            if not getattr(self.nodes.get(number), "name", None):
                self.put(self.latest.get(number) or Project(number, f"project-{number}"), "name")
        trees = {line.source for line in self.lines if len(line.said.item_path) > 1}
        for source in {line.source or 0 for line in self.every(Line)}:
            if self.is_due(source, Kind.SOURCE) and not getattr(self.nodes.get(source), "file", 0):
                blank = Source(source, ids.public(source), has_tree=source in trees)
                self.put(self.latest.get(source) or blank, "file")

    def failures(self) -> None:
        functions = {(f.item, f.key): f.id for f in self.every(Function)}
        for line in self.lines:
            if self.is_due(line.mode, Kind.FAILURE):
                function = functions.get((line.item, text_key(line.said.function or "")))
                function = function or getattr(self.nodes.get(line.mode), "function", None)
                mode = Failure(line.mode, line.said.mode, "mode", function)
                self.put_failure(replace(mode, linked=self.linked(line.mode)))
        named = [one for line in self.lines for one in _named_by(line)]
        for failure in sorted(named, key=lambda one: one.stated_severity is None):
            if self.is_due(failure.id, Kind.FAILURE):
                self.put_failure(self.with_rating(failure))
        for line in self.every(Line):
            if not line.said.mode:
                text = getattr(self.nodes.get(line.mode), "name", None) or ids.public(line.id)
                self.nodes[line.id] = replace(line, said=replace(line.said, mode=text))

    def put_failure(self, failure: Failure) -> None:
        self.put(failure, "name", "kind", "function", "stated_severity")

    def linked(self, mode: int) -> tuple[int, ...]:
        """What a mode was linked to by hand shows in where its lines lead."""
        found: dict[int, None] = {}
        for line in self.by_mode.get(mode, ()):
            uppers = (self.nodes.get(upper) for upper in line.feeds)
            fed = [n.id for n in uppers if isinstance(n, Line) and n.mode not in line.effects]
            found |= {o: None for o in (*line.linked_effects, *fed) if o not in line.linked}
        return tuple(found)

    def with_rating(self, effect: Failure) -> Failure:
        """A line that took its severity from the effect shows how the effect was rated."""
        rating = self.given.get(effect.id, effect.stated_severity)
        if rating == effect.stated_severity:
            return effect
        return replace(effect, rating=rating, rated_over=effect.stated_severity)

    @cached_property
    def by_mode(self) -> dict[int, list[Line]]:
        found: dict[int, list[Line]] = {}
        for line in self.lines:
            found.setdefault(line.mode, []).append(line)
        return found

    @cached_property
    def given(self) -> dict[int | None, int | None]:
        return {line.severity_from: line.severity for line in self.lines}

    def functions(self) -> None:
        for line in self.lines:
            function = getattr(self.nodes.get(line.mode), "function", None)
            if function and self.is_due(function, Kind.FUNCTION):
                self.put(Function(function, line.item, line.said.function), "item", "name")

    def items(self) -> None:
        paths = self.paths()
        by_path = {(ids.project_of(i), _keys(path)): i for i, path in paths.items()}
        for item, path in paths.items():
            if self.is_due(item, Kind.ITEM):
                parent = by_path.get((ids.project_of(item), _keys(path[:-1]))) if path[1:] else None
                fields = ["name", "parent"] if parent else ["name"]
                self.put(Item(item, path[-1] if path else None, parent), *fields)
        owners = [*(f.item for f in self.every(Function)), *(i.parent for i in self.every(Item))]
        for owner in filter(None, owners):
            if owner not in self.nodes and self.is_due(owner, Kind.ITEM):
                self.put(self.latest.get(owner) or Item(owner, ids.public(owner)))

    def paths(self) -> dict[int, Path]:
        """The longest path that any line gives for each item and its ancestors."""
        paths: dict[int, Path] = {}
        ways = {(line.item, line.said.item_path) for line in self.lines}
        for start, path in sorted(ways, key=lambda way: (-len(way[1]), way)):
            item: int | None = start
            while item and item not in paths:
                paths[item] = path
                path = path[:-1]
                item = getattr(self.nodes.get(item), "parent", None) if path else None
        return paths


def _named_by(line: Line) -> Iterator[Failure]:
    if line.cause and line.said.cause is not None and line.cause_link is None:
        yield Failure(line.cause, line.said.cause, "cause")
    for effect, (text, stated, kind) in zip(
        line.named_effects, effects_said(line.said), strict=False
    ):
        yield Failure(effect, text, "effect" if kind == "effect" else "next-effect", None, stated)


def _keys(path: Collection[str]) -> tuple[str, ...]:
    return tuple(map(text_key, path))
