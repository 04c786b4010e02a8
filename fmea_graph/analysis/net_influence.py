"""Direct influences computed from the failure net, for DEMATEL without a questionnaire.

    cause on its mode                  4 x occurrence / the top of its scale; 2 if not rated
    mode on what it results in         4 x failure effect probability; 4 if none is given

Where several lines make one link, the strongest counts.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fmea_graph.model.nodes import Line

STRONGEST = 4
UNRATED = 2


class NetInfluence(NamedTuple):
    links: dict[tuple[int, int], float]
    unrated: set[tuple[int, int]]
    """The links from a cause for which no line gives an occurrence."""


def net_influence(
    lines: Sequence[tuple[Line, int | None, float | None]], top_occurrence: int
) -> NetInfluence:
    """Each line comes with its occurrence and its failure effect probability."""
    mode_of = {line.id: line.mode for line, _, _ in lines}
    links: dict[tuple[int, int], float] = {}
    unrated = set()

    def link(source: int, target: int, strength: float) -> None:
        if source != target and strength >= links.get((source, target), 0):
            links[source, target] = strength

    for line, occurrence, beta in lines:
        if line.cause is not None and occurrence is not None:
            link(line.cause, line.mode, STRONGEST * occurrence / top_occurrence)
        elif line.cause is not None and line.cause != line.mode:
            unrated.add((line.cause, line.mode))
        for target in (*line.effects, *(mode_of[up] for up in line.feeds if up in mode_of)):
            link(line.mode, target, STRONGEST * (1 if beta is None else beta))
    unrated -= links.keys()
    return NetInfluence(links | dict.fromkeys(sorted(unrated), UNRATED), unrated)
