"""The result of a trace: its failures, lines and arrows, and how to walk along them."""

from collections.abc import Iterable, Mapping

import msgspec

from fmea_graph.model.results import Result
from fmea_graph.services.common.scored_lines import ScoredLine
from fmea_graph.store.base import Direction


class TracedFailure(msgspec.Struct, frozen=True, gc=False):
    id: str
    name: str
    item: str | None
    depth: int
    """The fewest lines between the start and this failure."""
    severity: int | None
    kind: str
    """`mode`, `cause`, `effect` (an end effect) or `next-effect`."""
    project: str


class TracedLine(msgspec.Struct, frozen=True, gc=False):
    line: ScoredLine
    depth: int
    severity_from: str | None
    """The end effect, or the line, whose rating its severity is."""
    project: str


class Chain(Result, frozen=True):
    direction: Direction
    start: TracedFailure | TracedLine
    failures: list[TracedFailure]
    """Nearest first, without the start."""
    lines: list[TracedLine]
    arrows: list[tuple[str, str, str]]
    """From id, to id and type. All point from cause towards effect, in either direction."""
    ends: list[TracedFailure]
    """Going up, the end effects; going down, the root causes."""
    loops: list[list[str]]
    """The ids of the lines in each loop on the way."""


def reached_from(starts: Iterable[str], steps: Mapping[str, list[str]]) -> dict[str, str | None]:
    """Each node that the steps reach, with the one before it on a shortest way from a start."""
    before: dict[str, str | None] = dict.fromkeys(starts)
    order = list(before)
    for node in order:
        for other in steps.get(node, ()):
            if other not in before:
                before[other] = node
                order.append(other)
    return before


def id_of(node: TracedFailure | TracedLine) -> str:
    return node.id if isinstance(node, TracedFailure) else node.line.id
