"""Adds, renames, moves and merges items, functions and interfaces."""

from collections.abc import Collection, Mapping, Sequence

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Function, Item, Line, Project
from fmea_graph.model.paths import ItemName
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import is_blank, optional_text, required_text
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.item_paths import anchored, checked_name, checked_path
from fmea_graph.services.common.lookup import (
    called,
    find_function,
    find_item,
    find_project,
    name_of,
)
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, set_supports
from fmea_graph.services.graph.removal import redirect
from fmea_graph.services.graph.structure import Tree, drop_unused, is_bare, subtree


@edit("add")
def add_item(draft: Draft, project_name: str, name: ItemName, parent: ItemName | None) -> Edit:
    project = find_project(draft, project_name)
    path = checked_path(draft, project, name)
    if parent is not None and not is_blank(parent):
        path = draft.path(_named_item(draft, project, parent).id) + path
    else:
        path = anchored(draft, project, path)
    item = draft.one(Tree(draft, project.id, path).item(path), Item)
    if not draft.is_new(item.id):
        return finish(draft, added=item, notes=[f"There is an {called(draft, item)}."])
    draft.summary = f"Added {called(draft, draft.update(item, kept=True))}"
    return finish(draft, added=item)


@edit("add")
def add_function(draft: Draft, project_name: str, item: ItemName, name: str) -> Edit:
    name = required_text("A function's name", name)
    project = find_project(draft, project_name)
    owner = find_item(draft, project, item)
    function = draft.one(Tree(draft, project.id, []).function(owner.id, name), Function)
    if not draft.is_new(function.id):
        notes = [f"There is a {called(draft, function)}."]
        return finish(draft, added=function, notes=notes)
    draft.summary = f"Added {called(draft, draft.update(function, kept=True))}"
    return finish(draft, added=function)


@edit("add")
def add_interface(
    draft: Draft, project_name: str, ends: tuple[ItemName, ItemName], name: str | None
) -> Edit:
    """Two items have one interface in each direction, so adding it again renames it."""
    name = optional_text("What passes the interface", name)
    project = find_project(draft, project_name)
    first, second = (_named_item(draft, project, end) for end in ends)
    if first.id == second.id:
        raise InputError("An interface needs two different items.")
    present = dict(first.interfaces)
    interfaces = present | {second.id: name or present.get(second.id)}
    draft.update(first, interfaces=tuple(interfaces.items()))
    verb = "Renamed the" if second.id in present else "Added an"
    between = f"'{name_of(draft, first)}' to '{name_of(draft, second)}'"
    draft.summary = f"{verb} interface from {between}"
    return finish(draft)


@edit("set")
def set_item(
    draft: Draft, project_name: str, item_name: ItemName, name: str | None, parent: ItemName | None
) -> Edit:
    """An empty `parent` is the top of the tree."""
    if name is None and parent is None:
        raise InputError("Give the item a new name or a new parent.")
    project = find_project(draft, project_name)
    item = new = find_item(draft, project, item_name)
    was, below = called(draft, item), [node.id for node in subtree(draft, item.id)]
    above = _named_item(draft, project, parent).id if parent else None
    if name is not None:
        new = draft.update(item, name=checked_name(draft, project, name))
    if parent is not None and above != item.parent:
        if above in below or new.name is None:
            why = "it would lie under itself" if new.name else "it needs a name first"
            raise InputError(f"The {was} cannot be moved there: {why}.")
        new = draft.update(item, parent=above, kept=True)
    _require_free_place(draft, new)
    functions = draft.linking_to([Link.PERFORMS], below, Function)
    _update_lines(draft, {function.id: function.id for function in functions})
    verb = "Renamed" if new.parent == item.parent else "Moved"
    draft.summary = f"{verb} {was} to '{name_of(draft, new)}'"
    return finish(draft)


@edit("set")
def set_function(
    draft: Draft,
    project_name: str,
    function_name: str,
    name: str | None,
    item: ItemName | None,
    supports: Sequence[str] | None,
) -> Edit:
    if name is None and item is None and supports is None:
        raise InputError("Give the function a new name, a new item, or the functions it supports.")
    project = find_project(draft, project_name)
    old = new = find_function(draft, project, function_name)
    was = called(draft, old)
    draft.summary = f"Set what {was} supports"
    if supports is not None:
        set_supports(draft, old.id, [find_function(draft, project, f).id for f in supports])
    if name is not None:
        new = draft.update(old, name=required_text("A function's name", name))
    if item is not None:
        new = draft.update(old, item=find_item(draft, project, item).id)
    if (new.name, new.item) != (old.name, old.item):
        _require_free_place(draft, new)
        _update_lines(draft, {old.id: old.id})
        verb = "Renamed" if new.item == old.item else "Moved"
        draft.summary = f"{verb} {was} to '{name_of(draft, new)}'"
    return finish(draft)


def merge_items(draft: Draft, gone: Item, kept: Item) -> None:
    """What lies under `gone` moves to `kept`, where things of one name become one too."""
    if kept.id in (item.id for item in subtree(draft, gone.id)):
        raise InputError(f"The {called(draft, kept)} lies under the {called(draft, gone)}.")
    if kept.name is None:
        raise InputError("An item cannot be merged into the unnamed one. Name that one first.")
    below = [item.id for item in subtree(draft, gone.id)]
    moves = {f.id: f.id for f in draft.linking_to([Link.PERFORMS], below, Function)}
    successors: dict[int, int] = {}
    _absorb_item(draft, gone, kept, successors)
    _merge_nodes(draft, moves, successors)


def merge_functions(draft: Draft, gone: Function, kept: Function) -> None:
    successors: dict[int, int] = {}
    _absorb_function(draft, gone, kept, successors)
    _merge_nodes(draft, {gone.id: gone.id}, successors)


def lines_by_function(draft: Draft, functions: Collection[int]) -> list[tuple[int, Line]]:
    modes = {m.id: m.function or 0 for m in draft.linking_to([Link.FAILS_AS], functions, Failure)}
    return [(modes[line.mode], line) for line in draft.linking_to([Link.SHOWS_AS], modes, Line)]


def _named_item(draft: Draft, project: Project, name: ItemName) -> Item:
    item = find_item(draft, project, name)
    if item.name is None:
        raise InputError(f"{ids.public(item.id)} is the unnamed item. Give it a name first.")
    return item


def _require_free_place(draft: Draft, node: Item | Function) -> None:
    def place(other: Item | Function) -> int | None:
        return other.parent if isinstance(other, Item) else other.item

    namesakes: Sequence[Item | Function] = (
        draft.named(node.project, Item, [node.key])
        if isinstance(node, Item)
        else draft.named(node.project, Function, [node.key])
    )
    for other in namesakes:
        if other.id != node.id and place(other) == place(node):
            raise InputError(
                f"The {called(draft, other)} exists already. To make the two one, merge them."
            )


def _update_lines(draft: Draft, moves: Mapping[int, int]) -> None:
    """Makes the lines of each function name its successor, as that is called and placed now."""
    targets = draft.many(set(moves.values()), Function)
    items = draft.many({function.item for function in targets.values()}, Item)
    namesakes: dict[str, int] = {}
    for project in {item.project for item in items.values()}:
        for item in draft.named(project, Item, {item.key for item in items.values()}):
            namesakes[item.key] = namesakes.get(item.key, 0) + 1
    for item in items.values():
        if item.name and not item.parent and namesakes[item.key] > 1:
            draft.update(item, kept=True)
    for function_id, line in lines_by_function(draft, moves):
        function = targets[moves[function_id]]
        item, path = items[function.item], draft.path(function.item)
        # A sheet that gives bare names keeps them, where the name is enough.
        stays = line.item == item.id and (item.kept or not draft.stored.one(item.id, Item).parent)
        if is_bare(draft, line) and namesakes[item.key] == 1 and (stays or len(path) == 1):
            path = path[-1:]
        said = {"item_path": path, "function": function.name}
        if text_key(function.name or "") == text_key(line.said.function or ""):
            renamed = draft.stored.one(function.id, Function).name != function.name
            said["function"] = function.name if renamed else line.said.function
        edit_line(draft, line, {k: v for k, v in said.items() if v != getattr(line.said, k)})


def _absorb_item(draft: Draft, gone: Item, kept: Item, successors: dict[int, int]) -> None:
    successors[gone.id] = kept.id
    functions = {f.key: f for f in draft.linking_to([Link.PERFORMS], [kept.id], Function)}
    for function in draft.linking_to([Link.PERFORMS], [gone.id], Function):
        if function.key in functions:
            _absorb_function(draft, function, functions[function.key], successors)
        else:
            draft.update(function, item=kept.id)
    below = draft.linking_to([Link.CONTAINS], [kept.id], Item)
    children = {child.key: child for child in below if child.id not in successors}
    for child in draft.linking_to([Link.CONTAINS], [gone.id], Item):
        if child.key in children:
            _absorb_item(draft, child, children[child.key], successors)
        else:
            draft.update(child, parent=kept.id)
    kept = draft.one(kept.id, Item)
    interfaces = {**dict(gone.interfaces), **dict(kept.interfaces)}
    draft.update(
        kept,
        kept=kept.kept or gone.kept,
        interfaces=tuple(pair for pair in interfaces.items() if pair[0] != kept.id),
        contributes=tuple({**dict(gone.contributes), **dict(kept.contributes)}.items()),
    )
    draft.update(gone, kept=False, interfaces=(), contributes=())


def _absorb_function(
    draft: Draft, gone: Function, kept: Function, successors: dict[int, int]
) -> None:
    successors[gone.id] = kept.id
    supports = tuple(o for o in dict.fromkeys(kept.supports + gone.supports) if o != kept.id)
    draft.update(kept, kept=kept.kept or gone.kept, supports=supports)
    draft.update(gone, kept=False, supports=())


def _merge_nodes(draft: Draft, moves: dict[int, int], successors: dict[int, int]) -> None:
    """Once their lines and links have moved, the absorbed nodes hold nothing and are dropped."""
    redirect(draft, successors)
    _update_lines(draft, {old: successors.get(old, old) for old in moves})
    derive(draft)
    drop_unused(draft, list(successors), list(successors))
