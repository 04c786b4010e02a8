"""Gives lines their item and function.

An item is identified by its path. A bare name, without a path, joins the item of that name if there
is exactly one. So adding or removing a tree can move the lines of other sheets.
"""

from collections.abc import Collection, Mapping
from functools import cache

from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Function, Item, Line
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.structure import Path, Place, Tree, is_bare, lines_under


def place_lines(
    draft: Draft,
    project: int,
    lines: Collection[Line],
    before: Mapping[int, Line],
    edited_items: Collection[Item],
) -> dict[int, Place]:
    """The place of each of `lines`, and of each other line that must move.

    `before` has the earlier state of those that changed and of lines that were removed.
    """
    left = _with_ancestors(draft, {old.item for old in before.values()})
    suspects = {**left, **_with_ancestors(draft, {item.id for item in edited_items})}
    names = {name for path in {line.said.item_path for line in lines} for name in path}
    names |= {item.name or "" for item in (*suspects.values(), *edited_items)}
    tree = Tree(draft, project, names)

    bare = {line.id: line for line in lines if is_bare(draft, line)}
    paths = dict.fromkeys(line.said.item_path for line in lines if line.id not in bare)
    by_path = {path: tree.item(path) for path in paths}
    stated = _Stated(draft, set(by_path.values()), {line.id for line in lines}, suspects)

    # Lines with a bare name can move only if a nested item has, or had, that name.
    shaken = {item.key for item in (*tree.created, *suspects.values(), *edited_items)}
    nested = {item.key for item in edited_items if item.parent}
    shaken = {k for k in shaken if k in nested or any(item.parent for item in tree.named(k))}
    for line in lines_under(draft, [item.id for key in shaken for item in tree.named(key)]):
        if is_bare(draft, line):
            bare[line.id] = line
    by_name: dict[Path, int] = {}
    for line in bare.values():
        if line.said.item_path not in by_name:
            by_name[line.said.item_path] = _bare_item(tree, stated, line.said.item_path)

    tree.load_functions([*by_path.values(), *by_name.values()])
    place_of = cache(lambda item, function: (item, tree.function(item, function)))
    places: dict[int, Place] = {
        line.id: place_of(
            (by_name if line.id in bare else by_path)[line.said.item_path], line.said.function
        )
        for line in (*lines, *bare.values())
    }
    _respell(draft, [(before[line.id], line) for line in lines if line.id in before], places)
    return places


def _bare_item(tree: Tree, stated: "_Stated", path: Path) -> int:
    namesakes = tree.named(text_key(path[0]))
    if any(item.parent for item in namesakes):
        candidates = [item for item in namesakes if stated(item)]
        if len(candidates) == 1:
            return candidates[0].id
    return tree.item(path)


class _Stated:
    """Whether anything but bare names keeps an item in the tree."""

    def __init__(
        self, draft: Draft, named: set[int], moving: set[int], suspects: Collection[int]
    ) -> None:
        self.draft, self.moving, self.suspects = draft, moving, suspects
        self.known = dict.fromkeys(_with_ancestors(draft, named), True)

    def __call__(self, item: Item) -> bool:
        if item.id not in self.known:
            self.known[item.id] = self._work_out(item)
        return self.known[item.id]

    def _work_out(self, item: Item) -> bool:
        draft = self.draft
        if item.kept or (item.parent and item.id not in self.suspects):
            return True
        staying = (line for line in lines_under(draft, [item.id]) if line.id not in self.moving)
        return (
            any(not is_bare(draft, line) for line in staying)
            or any(f.kept for f in draft.linking_to([Link.PERFORMS], [item.id], Function))
            or any(map(self, draft.linking_to([Link.CONTAINS], [item.id], Item)))
        )


def _with_ancestors(draft: Draft, items: Collection[int]) -> dict[int, Item]:
    found: dict[int, Item] = {}
    level = draft.many(items, Item)
    while level:
        found.update(level)
        level = draft.many({item.parent for item in level.values()}.difference(found), Item)
    return found


def _respell(draft: Draft, changed: list[tuple[Line, Line]], places: dict[int, Place]) -> None:
    """A name whose case or spacing was corrected shows the correction."""
    for old, new in changed:
        item_id, function_id = places[new.id]
        function = draft.one(function_id, Function)
        if function.name == old.said.function != new.said.function:
            draft.update(function, name=new.said.function)
        item = draft.find(item_id, Item)
        for was, now in zip(old.said.item_path[::-1], new.said.item_path[::-1], strict=False):
            if item and item.name == was != now:
                draft.update(item, name=now)
            item = draft.find(item.parent, Item) if item and item.parent else None
