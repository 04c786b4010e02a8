"""Each kind of node, declared once: its owner, its links, and how its fields are merged.

Indexes, relationships in Neo4j, removal, diff and undo all follow from `KINDS`. Joining and
inheriting severity do not: they are the rules of `Line` and `Failure`, in `services/graph/`.
"""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

from fmea_graph.model.nodes import (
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


class Reference(NamedTuple):
    """A field that holds an id, a tuple of ids, or with `carries` a tuple of (id, value)."""

    field: str
    link: Link | None
    """None: it has no index, so its holders are found by reading all of the project's."""
    to: type[Node] = Node
    carries: str | None = None
    """The relationship's property that holds each pair's value."""
    inward: bool = False
    """The relationship points at the holder. One from an owner always does."""
    public: str | None = None
    """What a diff calls it, if not by its field. Empty: a diff leaves it out."""
    is_work: bool = True
    """It is someone's work, which an undo must not lose."""

    def pairs(self, node: Node) -> tuple[tuple[int, Any], ...]:
        """Each other end, with what the relationship carries."""
        value = getattr(node, self.field)
        if isinstance(value, tuple):
            return value if self.carries else tuple((other, None) for other in value)
        return ((value, None),) if value else ()

    def ends(self, node: Node) -> list[int]:
        return [other for other, _ in self.pairs(node)]

    def value_of(self, node: Node, pairs: Mapping[int, Any]) -> Any:
        """The inverse of `pairs`: what the node's field must hold for these."""
        if isinstance(getattr(node, self.field), tuple):
            return tuple(pairs.items() if self.carries else pairs)
        return next(iter(pairs), None)


class NodeKind(NamedTuple):
    type: type[Node]
    owner: Reference | None = None
    """The node is removed with its owner, and any node with its project. A `Failure` owns none."""
    links: tuple[Reference, ...] = ()
    """Those that people make. When the other end is merged or removed, they follow or end."""
    derived: tuple[Reference, ...] = ()
    """Those that the rules of the graph make."""
    lists: tuple[str, ...] = ()
    """Tuples, beside its links, whose entries an undo takes back one by one."""
    bookkeeping: tuple[str, ...] = ()
    """A later value of these fields is kept, and does not hinder an undo."""
    never_stale: tuple[str, ...] = ()
    """A later value of these does not hinder an edit that is based on an earlier revision."""

    @property
    def stated(self) -> tuple[Reference, ...]:
        return (self.owner, *self.links) if self.owner else self.links

    @property
    def anchors(self) -> tuple[Reference, ...]:
        """What makes an item or a function stay although no line names it."""
        own = self.links if self.type in (Item, Function) else self.stated
        return tuple(reference for reference in own if reference.to in (Item, Function))


_DECLARED = (
    NodeKind(Project, lists=("checks_off",)),
    NodeKind(
        Source,
        lists=("removed", "structure"),
        bookkeeping=("digest", "extra_columns", "row_shifts"),
        never_stale=("digest", "removed", "returned", "row_shifts"),
    ),
    NodeKind(
        Item,
        owner=Reference("parent", Link.CONTAINS, Item),
        links=(
            Reference("interfaces", Link.INTERFACES, Item, carries="name"),
            Reference("contributes", Link.CONTRIBUTES_TO, Function, carries="strength"),
        ),
        bookkeeping=("kept",),
    ),
    NodeKind(
        Function,
        owner=Reference("item", Link.PERFORMS, Item),
        links=(Reference("supports", Link.SUPPORTS, Function),),
        bookkeeping=("kept",),
    ),
    NodeKind(
        Failure,
        links=(
            Reference("linked", Link.BY_HAND, public="linked_to"),
            Reference("influences", Link.INFLUENCES, Failure, carries="strength"),
        ),
        derived=(Reference("function", Link.FAILS_AS, Function, inward=True),),
        bookkeeping=("rated_over",),
        never_stale=("rated_over",),
    ),
    NodeKind(
        Line,
        owner=Reference("source", None, Source, public=""),
        links=(
            Reference("linked", Link.BY_HAND, public="linked_to"),
            Reference("cut", Link.BY_HAND, public="unlinked_from", is_work=False),
            Reference("cause_link", Link.BY_HAND, Failure, public="cause_linked_to"),
        ),
        derived=(
            Reference("mode", Link.SHOWS_AS, Failure),
            Reference("cause", Link.CAUSES, Failure, inward=True),
            Reference("effects", Link.RESULTS_IN, Failure),
            Reference("feeds", Link.FEEDS, Line),
            Reference("copied_from", Link.FROM_CATALOG, Line, carries="version"),
        ),
        lists=("conflicts", "removed_tasks"),
        bookkeeping=("first_row", "position", "cut", "conflicts"),
        never_stale=("first_row", "position", "sheet_said", "conflicts", "removed_tasks"),
    ),
    NodeKind(
        Action,
        owner=Reference("line", Link.HAS_ACTION, Line, public=""),
        lists=("conflicts",),
        bookkeeping=("conflicts",),
        never_stale=("sheet_said", "conflicts"),
    ),
    NodeKind(Removal, owner=Reference("source", None, Source), bookkeeping=("said",)),
)
KINDS = {kind.type: kind for kind in _DECLARED}
