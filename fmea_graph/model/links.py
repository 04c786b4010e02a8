"""The relationships of the graph, read off the nodes that hold them."""

from collections.abc import Iterator
from enum import IntEnum

from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node


class Link(IntEnum):
    """A relationship type. The numbers are stored."""

    CAUSES = 1
    SHOWS_AS = 2
    RESULTS_IN = 3
    FEEDS = 4
    CONTAINS = 5
    INTERFACES = 6
    PERFORMS = 7
    FAILS_AS = 8
    SUPPORTS = 9
    CONTRIBUTES_TO = 10
    HAS_ACTION = 11
    INFLUENCES = 12
    FROM_CATALOG = 13
    BY_HAND = 14
    """To whatever a node was linked to, or cut from, by hand. Bookkeeping, not an arrow."""


INWARD = frozenset({Link.CAUSES, Link.CONTAINS, Link.PERFORMS, Link.FAILS_AS, Link.HAS_ACTION})
"""These point at the node that holds them; all others point away from it."""


def links_of(node: Node) -> Iterator[tuple[Link, int]]:
    """Each link that the node holds, once, with the node at its other end.

    That node exists, except that a `FROM_CATALOG` link outlives the catalogue's line.
    """
    if isinstance(node, Line):
        yield from _line_links(node)
    elif isinstance(node, Failure):
        if node.function is not None:
            yield Link.FAILS_AS, node.function
        for other in node.linked:
            yield Link.BY_HAND, other
        for other, _ in node.influences:
            yield Link.INFLUENCES, other
    elif isinstance(node, Function):
        yield Link.PERFORMS, node.item
        for other in node.supports:
            yield Link.SUPPORTS, other
    elif isinstance(node, Item):
        if node.parent is not None:
            yield Link.CONTAINS, node.parent
        for other, _ in node.interfaces:
            yield Link.INTERFACES, other
        for other, _ in node.contributes:
            yield Link.CONTRIBUTES_TO, other
    elif isinstance(node, Action):
        yield Link.HAS_ACTION, node.line


def _line_links(line: Line) -> list[tuple[Link, int]]:
    links = [(Link.SHOWS_AS, line.mode)]
    if line.cause is not None:
        links.append((Link.CAUSES, line.cause))
    for effect in line.effects:
        links.append((Link.RESULTS_IN, effect))
    for upper in line.feeds:
        links.append((Link.FEEDS, upper))
    if line.origin is not None:
        links.append((Link.FROM_CATALOG, line.origin.line))
    if line.linked or line.cut or line.cause_link:
        by_hand = dict.fromkeys([*line.linked, *line.cut, line.cause_link])
        links.extend((Link.BY_HAND, other) for other in by_hand if other is not None)
    return links


def link_properties(node: Node, link: Link, other: int) -> dict[str, str | float]:
    """What the relationship itself carries."""
    if isinstance(node, Item) and link is Link.CONTRIBUTES_TO:
        return {"strength": dict(node.contributes)[other]}
    if isinstance(node, Item) and link is Link.INTERFACES:
        name = dict(node.interfaces)[other]
        return {"name": name} if name else {}
    if isinstance(node, Failure) and link is Link.INFLUENCES:
        return {"strength": dict(node.influences)[other]}
    if isinstance(node, Line) and link is Link.FROM_CATALOG and node.origin:
        return {"version": node.origin.version}
    return {}
