"""Draws the block diagram: items inside the items that hold them, and their interfaces."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from fmea_graph.model import ids
from fmea_graph.model.nodes import Item, Project
from fmea_graph.model.text import counted
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.writing.diagrams.diagram import Arrow, Box, Diagram
from fmea_graph.writing.diagrams.svg import to_svg

MOST_ITEMS = 200
_MOST_INTERFACES = 150
_MOST_LEVELS = 8


def blocks_svg(db: Database, name: str | None) -> str:
    with db.view() as view:
        diagram = block_diagram(view, find_project(view, name))
    return to_svg(diagram)


def block_diagram(
    view: View,
    project: Project,
    most: int = MOST_ITEMS,
    colours: Mapping[int, str] | None = None,
) -> Diagram:
    """As many whole levels as fit; an item that is left out counts with the one that holds it.

    `colours` marks items, and the items that are drawn in their place.
    """
    items = {item.id: item for item in view.all(project.id, Item) if item.name is not None}
    children: dict[int | None, list[int]] = defaultdict(list)
    for item in items.values():
        children[item.parent if item.parent in items else None].append(item.id)
    shown = level = children[None][:most]
    for _ in range(_MOST_LEVELS - 1):
        level = [child for item_id in level for child in children[item_id]]
        if len(shown) + len(level) > most:
            break
        shown = shown + level
    drawn_as = {item_id: item_id for item_id in shown}
    order = list(shown)
    for item_id in order:
        hidden = [child for child in children[item_id] if child not in drawn_as]
        drawn_as.update(dict.fromkeys(hidden, drawn_as[item_id]))
        order += hidden

    held = Counter(drawn_as.values())
    marks = {drawn_as.get(item_id): colour for item_id, colour in (colours or {}).items()}
    boxes = [
        Box(
            ids.public(item.id),
            "item",
            item.name or "",
            below=counted(held[item.id] - 1, "item") + " inside" if held[item.id] > 1 else None,
            colour=marks.get(item.id),
            inside=ids.public(item.parent) if item.parent in items and item.parent else None,
        )
        for item in map(items.__getitem__, shown)
    ]
    arrows = _interfaces(items, drawn_as)
    notes = [] if items else ["The project names no items."]
    if len(shown) < len(items):
        notes.append(f"Shows {len(shown)} of {counted(len(items), 'item')}, from the top down.")
    if len(arrows) > _MOST_INTERFACES:
        notes.append(f"Shows {_MOST_INTERFACES} of {counted(len(arrows), 'interface')}.")
    return Diagram(f"Block diagram of {project.name}", boxes, arrows[:_MOST_INTERFACES], notes)


def _interfaces(items: Mapping[int, Item], drawn_as: Mapping[int, int]) -> list[Arrow]:
    passing: dict[tuple[int, int], dict[str | None, None]] = defaultdict(dict)
    for item in items.values():
        for other, what in item.interfaces:
            tail, head = drawn_as.get(item.id), drawn_as.get(other)
            if tail and head and tail != head:
                passing[tail, head][what] = None
    return [
        Arrow(ids.public(tail), ids.public(head), "INTERFACES", ", ".join(filter(None, names)))
        for (tail, head), names in passing.items()
    ]
