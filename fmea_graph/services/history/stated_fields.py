"""The fields, links and place of a node that people stated, for an undo to compare."""

from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.merge import differing, fields_of, stated_fields, with_fields
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft

_Named = Project | Item | Function

_FROM_LINES = frozenset({"name", "kind", "function", "stated_severity"})
"""What a failure takes from its lines' texts."""


def stated(node: Node) -> dict[str, Any]:
    """What a line's sheet said counts as fields of its own, under `sheet.`."""
    values = stated_fields(node)
    if isinstance(node, Line | Action):
        sheet = fields_of(values.pop("sheet_said") or node.said)
        values |= {f"sheet.{field}": value for field, value in sheet.items()}
    elif isinstance(node, Failure):
        values = {field: value for field, value in values.items() if field not in _FROM_LINES}
    return values


def with_stated(node: Node, values: Mapping[str, Any]) -> Node:
    def under(prefix: str) -> dict[str, Any]:
        return {k.removeprefix(prefix): v for k, v in values.items() if k.startswith(prefix)}

    own = {k: v for k, v in values.items() if not k.startswith(("said.", "sheet."))}
    merged = with_fields(node, own)
    if not isinstance(node, Line | Action):
        return merged
    said = with_fields(node.said, under("said."))
    if not (getattr(merged, "imported", None) or getattr(merged, "source", None)):
        return replace(merged, said=said, sheet_said=None)
    sheet = with_fields(node.sheet_said or node.said, under("sheet."))
    return replace(merged, said=said, sheet_said=None if sheet == said else sheet)


def edited_fields(old: Node, new: Node) -> list[str]:
    bookkeeping = KINDS[type(old)].bookkeeping
    return [field for field in differing(stated(old), stated(new)) if field not in bookkeeping]


def merged_list(was: tuple[Any, ...], became: tuple[Any, ...], now: tuple[Any, ...]) -> Any:
    taken, result = list(was), list(now)
    for entry in became:
        if entry in taken:
            taken.remove(entry)
        elif entry in result:
            result.remove(entry)
    # Two equal rows may both have been removed; anything else is listed once.
    return (*result, *(e for e in taken if e not in result or not isinstance(e, int | str | tuple)))


def without_work(node: Failure | Item | Function) -> Node:
    """The node as lines alone would have made it."""
    if isinstance(node, Failure):
        return replace(node, rating=None, rated_over=None, linked=(), influences=())
    if isinstance(node, Item):
        return Item(node.id, node.name, node.parent)
    return Function(node.id, node.item, node.name)


def work_in(node: Node) -> int:
    """How many things that people stated would be lost with the node."""
    links = sum(len(r.pairs(node)) for r in KINDS[type(node)].links if r.is_work)
    if isinstance(node, Failure):
        return links + (node.rating is not None)
    return links + (node.kept if isinstance(node, Item | Function) else 1)


def needs(node: Node) -> list[int]:
    """The nodes that its stated fields point at. A place in the item tree is checked apart."""
    kind = KINDS[type(node)]
    references = kind.links if isinstance(node, Item | Function) else kind.stated
    return [node.project, *(other for r in references if r.is_work for other in r.ends(node))]


def owner_of(node: Node) -> int:
    return node.item if isinstance(node, Function) else getattr(node, "parent", None) or 0


def place_of(node: Node) -> tuple[int, int, str]:
    return ids.base_of(node.id), owner_of(node), text_key(getattr(node, "name", None) or "")


def stated_place(line: Line) -> tuple[tuple[str, ...], str]:
    return tuple(map(text_key, line.said.item_path)), text_key(line.said.function or "")


def namesakes(draft: Draft, nodes: list[_Named]) -> list[tuple[Node, _Named]]:
    """Each other node with the name and place of one of these, paired with that one."""
    wanted = {place_of(node): node for node in nodes}
    others: list[Node] = list(draft.projects())
    for project in {node.project for node in nodes}:
        others += draft.named(project, Item, {n.key for n in nodes if isinstance(n, Item)})
        others += draft.named(project, Function, {n.key for n in nodes if isinstance(n, Function)})
    pairs = ((other, wanted.get(place_of(other))) for other in others)
    return [(other, node) for other, node in pairs if node and node.id != other.id]


def field_names(fields: Iterable[str]) -> str:
    words = {"rating": "severity", "linked": "link", "cause_link": "link", "origin": "version"}
    plain = (field.removeprefix("said.").removeprefix("sheet.") for field in fields)
    named = (words.get(field, field.rpartition(".")[2].replace("_", " ")) for field in plain)
    return ", ".join(dict.fromkeys(named))
