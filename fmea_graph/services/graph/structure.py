"""Items and functions: finds or makes those that lines name, and drops those that none names."""

from collections.abc import Collection, Iterable

from fmea_graph.model.kinds import KINDS, Link
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node, Source
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View

Path = tuple[str, ...]
Place = tuple[int, int]
"""An item and one of its functions."""


class Tree:
    """The part of a project's structure tree that has the given names."""

    def __init__(self, draft: Draft, project: int, names: Iterable[str]) -> None:
        self.draft, self.project = draft, project
        self.created: list[Item] = []
        self._items: dict[tuple[int | None, str], int] = {}
        self._by_name: dict[str, list[Item]] = {}
        self._functions: dict[tuple[int, str], int] = {}
        self._functions_known: set[int] = set()
        for item in draft.named(project, Item, {"", *map(text_key, names)}):
            self._index(item)

    def named(self, key: str) -> list[Item]:
        return self._by_name.get(key, [])

    def item(self, path: Path) -> int:
        """The item at exactly this path, made with its ancestors if need be."""
        parent: int | None = None
        for name in path or (None,):
            place = (parent, text_key(name or ""))
            if place not in self._items:
                item = Item(self.draft.new_id(self.project, Item), name, parent)
                self.created.append(self.draft.put(item))
                self._functions_known.add(item.id)
                self._index(item)
            parent = self._items[place]
        assert parent is not None
        return parent

    def load_functions(self, items: Collection[int]) -> None:
        """Fetches the items' functions at once, ahead of many calls of `function`."""
        unknown = set(items) - self._functions_known
        for function in self.draft.linking_to([Link.PERFORMS], unknown, Function):
            self._functions.setdefault((function.item, function.key), function.id)
        self._functions_known |= unknown

    def function(self, item: int, name: str | None) -> int:
        """The item's function of that name, made if need be."""
        if item not in self._functions_known:
            self.load_functions([item])
        place = (item, text_key(name or ""))
        if place not in self._functions:
            function = Function(self.draft.new_id(self.project, Function), item, name)
            self._functions[place] = self.draft.put(function).id
        return self._functions[place]

    def _index(self, item: Item) -> None:
        self._items.setdefault((item.parent, item.key), item.id)
        self._by_name.setdefault(item.key, []).append(item)


def lines_under(view: View, items: Collection[int]) -> list[Line]:
    """The lines of exactly these items."""
    functions = view.linking_to([Link.PERFORMS], items, Function)
    modes = view.linking_to([Link.FAILS_AS], [function.id for function in functions], Failure)
    return view.linking_to([Link.SHOWS_AS], [mode.id for mode in modes], Line)


def subtree(view: View, item: int) -> list[Item]:
    """The item and all items under it, parents first."""
    found = level = [view.one(item, Item)]
    while level := view.linking_to([Link.CONTAINS], [above.id for above in level], Item):
        found = found + level
    return found


def keep_linked(draft: Draft, edited: Iterable[Node]) -> None:
    """An item or function stays without lines if it has a link, or owns another kind of node."""
    ends: set[int] = set()
    for node in edited:
        if others := [other for r in KINDS[type(node)].anchors for other in r.ends(node)]:
            ends.update(others, [node.id] if isinstance(node, Item | Function) else [])
    for end in draft.many(sorted(ends), Node).values():
        draft.update(end, kept=True)


def drop_unused(draft: Draft, functions: Collection[int], items: Collection[int]) -> None:
    """Removes those of the functions and items, and their ancestors, that hold nothing now."""
    suspects = [f for f in draft.many(functions, Function).values() if not f.kept]
    used = {
        f.function for f in draft.linking_to([Link.FAILS_AS], [f.id for f in suspects], Failure)
    }
    level: set[int | None] = set(items)
    for function in suspects:
        if function.id not in used:
            draft.remove(function.id)
            level.add(function.item)
    while loose := {i: item for i, item in draft.many(level, Item).items() if not item.kept}:
        for function in draft.linking_to([Link.PERFORMS], list(loose), Function):
            loose.pop(function.item, None)
        for child in draft.linking_to([Link.CONTAINS], list(loose), Item):
            loose.pop(child.parent or 0, None)
        for item in loose:
            draft.remove(item)
        level = {item.parent for item in loose.values()}


def is_bare(view: View, line: Line) -> bool:
    """The line gives its item's name, but not its place in the tree."""
    if len(line.said.item_path) != 1:
        return False
    return line.source is None or not view.one(line.source, Source).has_tree
