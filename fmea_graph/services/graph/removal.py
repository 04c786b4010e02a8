"""What goes with a removed node, and what becomes of the links to it."""

from collections.abc import Collection, Mapping
from typing import TypeVar

from fmea_graph.model.links import Link
from fmea_graph.model.nodes import (
    NODE_TYPES,
    Action,
    Failure,
    Function,
    Item,
    Line,
    Node,
    Project,
    Removal,
    Source,
)
from fmea_graph.services.graph.draft import Draft

_LOOSE = (Link.BY_HAND, Link.INFLUENCES, Link.INTERFACES, Link.CONTRIBUTES_TO, Link.SUPPORTS)

V = TypeVar("V")


def remove_dependants(draft: Draft, removed: Collection[Node]) -> None:
    """Removes all that lies under the removed projects, sources, items, functions and lines."""

    def gone(kind: type[Node]) -> list[int]:
        return [node.id for node in doomed.values() if isinstance(node, kind)]

    def add(nodes: Collection[Node]) -> None:
        doomed.update({node.id: node for node in nodes})

    doomed = {node.id: node for node in removed}
    for project in gone(Project):
        for kind in NODE_TYPES[1:]:
            add(draft.all(project, kind))
    for project in {node.project for node in removed if isinstance(node, Source)}:
        add([line for line in draft.all(project, Line) if line.source in doomed])
        add([row for row in draft.all(project, Removal) if row.source in doomed])
    items = gone(Item)
    while children := draft.linking_to([Link.CONTAINS], items, Item):
        items = [child.id for child in children if child.id not in doomed]
        add(children)
    add(draft.linking_to([Link.PERFORMS], gone(Item), Function))
    modes = draft.linking_to([Link.FAILS_AS], gone(Function), Failure)
    add(draft.linking_to([Link.SHOWS_AS], [mode.id for mode in modes], Line))
    add(draft.linking_to([Link.HAS_ACTION], gone(Line), Action))
    for node_id in doomed:
        draft.remove(node_id)


def redirect(draft: Draft, successors: Mapping[int, int | None]) -> None:
    """Points the links that people made to removed nodes at their successors, or drops them."""

    def moved(holder: Node, others: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(other for other, _ in moved_pairs(holder, tuple((o, None) for o in others)))

    def moved_pairs(holder: Node, pairs: tuple[tuple[int, V], ...]) -> tuple[tuple[int, V], ...]:
        found: dict[int, V] = {}
        for other, value in pairs:
            successor = successors.get(other, other)
            if successor is not None and successor != holder.id:
                found.setdefault(successor, value)
        return tuple(found.items())

    for node in draft.linking_to(_LOOSE, successors, Node):
        if isinstance(node, Line):
            cause_link = successors.get(node.cause_link or 0, node.cause_link)
            linked, cut = moved(node, node.linked), moved(node, node.cut)
            draft.update(node, cause_link=cause_link, linked=linked, cut=cut)
        elif isinstance(node, Failure):
            influences = moved_pairs(node, node.influences)
            draft.update(node, linked=moved(node, node.linked), influences=influences)
        elif isinstance(node, Function):
            draft.update(node, supports=moved(node, node.supports))
        elif isinstance(node, Item):
            contributes = moved_pairs(node, node.contributes)
            draft.update(
                node, interfaces=moved_pairs(node, node.interfaces), contributes=contributes
            )
