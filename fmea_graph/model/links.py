"""The relationships of the graph, read off the nodes that hold them."""

from collections.abc import Callable, Collection, Iterable
from enum import IntEnum
from itertools import compress
from operator import not_
from typing import Any

from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, N, Node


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
INTO_FAILURE_OR_LINE = (Link.SHOWS_AS, Link.RESULTS_IN, Link.FEEDS)
ARROWS = (Link.CAUSES, *INTO_FAILURE_OR_LINE)
"""The links of the failure net, which all point from cause towards effect."""
MENTIONS = (Link.SHOWS_AS, Link.CAUSES, Link.RESULTS_IN, Link.BY_HAND)
"""Every way in which a line can speak of a failure."""


def above(line: Line) -> tuple[int, ...]:
    """Where the line's arrows go: its effects, its mode, and the lines that it feeds."""
    return (*line.effects, line.mode, *line.feeds)


def _by_hand(line: Line) -> Iterable[int]:
    if not (line.linked or line.cut or line.cause_link):
        return ()
    return filter(None, dict.fromkeys([*line.linked, *line.cut, line.cause_link]))


HELD: dict[type[Node], dict[Link, Callable[[Any], Iterable[int]]]] = {
    Line: {
        Link.SHOWS_AS: lambda line: (line.mode,),
        Link.CAUSES: lambda line: (line.cause,) if line.cause else (),
        Link.RESULTS_IN: lambda line: line.effects,
        Link.FEEDS: lambda line: line.feeds,
        Link.FROM_CATALOG: lambda line: (line.origin.line,) if line.origin else (),
        Link.BY_HAND: _by_hand,
    },
    Failure: {
        Link.FAILS_AS: lambda failure: (failure.function,) if failure.function else (),
        Link.BY_HAND: lambda failure: failure.linked,
        Link.INFLUENCES: lambda failure: dict(failure.influences),
    },
    Function: {
        Link.PERFORMS: lambda function: (function.item,),
        Link.SUPPORTS: lambda function: function.supports,
    },
    Item: {
        Link.CONTAINS: lambda item: (item.parent,) if item.parent else (),
        Link.INTERFACES: lambda item: dict(item.interfaces),
        Link.CONTRIBUTES_TO: lambda item: dict(item.contributes),
    },
    Action: {Link.HAS_ACTION: lambda action: (action.line,)},
}
"""For each kind of node, the links that it holds, and how to read their other ends."""


def links_of(node: Node) -> list[tuple[Link, int]]:
    """Each link that the node holds, once, with the node at its other end.

    That node exists, except that a `FROM_CATALOG` link outlives the catalogue's line.
    """
    held = HELD.get(type(node), {})
    return [(link, other) for link, ends in held.items() for other in ends(node)]


def holders(
    nodes: Collection[Node | None], links: Collection[Link], others: set[int], kind: type[N]
) -> list[N]:
    """Those of the nodes of that kind that hold one of these links to one of `others`."""
    found: list[Any] = []
    for holder, held in HELD.items():
        readers = [ends for link, ends in held.items() if link in links]
        if readers and issubclass(holder, kind):
            rest = [node for node in nodes if type(node) is holder]
            for ends in readers:
                misses = list(map(others.isdisjoint, map(ends, rest)))
                found += compress(rest, map(not_, misses))
                rest = list(compress(rest, misses))
    return found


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
