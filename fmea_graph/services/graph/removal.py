"""What goes with a removed node, and what becomes of the links to it."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS, Link
from fmea_graph.model.nodes import NODE_TYPES, Failure, Function, Line, Node, Project
from fmea_graph.services.graph.draft import Draft

_FOLLOWING = {kind.type: dict.fromkeys((*kind.links, *kind.anchors)) for kind in KINDS.values()}
"""The references that follow a node to its successor."""
_THEIR_LINKS = {r.link for references in _FOLLOWING.values() for r in references if r.link}


def remove_dependants(draft: Draft, removed: Collection[Node]) -> None:
    """Removes all that the removed nodes own, directly or not."""
    level = removed
    while level := list({node.id: node for node in _owned(draft, level)}.values()):
        for node in level:
            draft.remove(node.id)


def _owned(draft: Draft, owners: Collection[Node]) -> Iterator[Node]:
    gone: dict[type[Node], set[int]] = {kind: set() for kind in NODE_TYPES}
    for node in owners:
        gone[type(node)].add(node.id)
    for project in gone[Project]:
        for node_type in NODE_TYPES[1:]:
            yield from draft.all(project, node_type)
    for kind in KINDS.values():
        if (owner := kind.owner) is None:
            continue
        if owner.link:
            yield from draft.linking_to([owner.link], gone[owner.to], kind.type)
        for project in () if owner.link else ids.projects_of(gone[owner.to]):
            found = draft.all(project, kind.type)
            yield from (node for node in found if getattr(node, owner.field) in gone[owner.to])
    # A function's failure modes go when their lines do.
    modes = draft.linking_to([Link.FAILS_AS], gone[Function], Failure)
    yield from draft.linking_to([Link.SHOWS_AS], [mode.id for mode in modes], Line)


def redirect(draft: Draft, successors: Mapping[int, int | None]) -> None:
    """Points the links that people made to removed nodes at their successors, or drops them."""
    for node in draft.linking_to(_THEIR_LINKS, successors, Node):
        values = {}
        for reference in _FOLLOWING[type(node)]:
            pairs: dict[int, Any] = {}
            for other, carried in reference.pairs(node):
                successor = successors.get(other, other)
                if successor is not None and successor != node.id:
                    pairs.setdefault(successor, carried)
            values[reference.field] = reference.value_of(node, pairs)
        draft.update(node, **values)
