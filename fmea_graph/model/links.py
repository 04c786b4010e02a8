"""The relationships of the graph, read off the nodes that hold them."""

from collections.abc import Callable, Collection, Iterable
from itertools import compress
from operator import attrgetter, not_
from typing import Any

from fmea_graph.model.kinds import KINDS, Link
from fmea_graph.model.nodes import Line, N, Node

_REFERENCES = {kind.type: (*kind.derived, *kind.stated) for kind in KINDS.values()}
INWARD = frozenset(
    reference.link
    for kind in KINDS.values()
    for reference in _REFERENCES[kind.type]
    if reference.link and (reference.inward or reference is kind.owner)
)
"""These point at the node that holds them; all others point away from it."""
INTO_FAILURE_OR_LINE = (Link.SHOWS_AS, Link.RESULTS_IN, Link.FEEDS)
ARROWS = (Link.CAUSES, *INTO_FAILURE_OR_LINE)
"""The links of the failure net, which all point from cause towards effect."""
MENTIONS = (Link.SHOWS_AS, Link.CAUSES, Link.RESULTS_IN, Link.BY_HAND)
"""Every way in which a line can name a failure."""


def above(line: Line) -> tuple[int, ...]:
    """Where the line's arrows go: its effects, its mode, and the lines that it feeds."""
    return (*line.effects, line.mode, *line.feeds)


def _reader(kind: type[Node], link: Link) -> Callable[[Any], Iterable[int]]:
    """Gives a node's other ends of that link. It runs for every line of an import."""
    references = [reference for reference in _REFERENCES[kind] if reference.link is link]
    read = attrgetter(*(reference.field for reference in references))
    if len(references) > 1:
        return lambda node: (
            dict.fromkeys(other for r in references for other in r.ends(node))
            if any(read(node))
            else ()
        )
    if references[0].carries:
        return lambda node: dict(pairs) if (pairs := read(node)) else ()
    return lambda node: ends if type(ends := read(node)) is tuple else (ends,) if ends else ()


HELD = {
    kind: {r.link: _reader(kind, r.link) for r in references if r.link}
    for kind, references in _REFERENCES.items()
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
    for reference in _REFERENCES[type(node)]:
        if reference.link is link and reference.carries:
            value = dict(reference.pairs(node))[other]
            return {} if value in (None, "") else {reference.carries: value}
    return {}
