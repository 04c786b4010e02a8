"""Criticality analysis after MIL-STD-1629A, task 102. Rates are per million hours.

    mode rate        = item failure rate x mode ratio
    mode criticality = mode rate x hours x failure effect probability
    item criticality = the sum over one item's modes in one severity class
    probability      = 1 - exp(-mode rate x hours / 1e6)

>>> mode_criticality(failure_rate=57.5, mode_ratio=0.75, hours=243.33, effect_probability=0.8)[:2]
(43.125, 8394.885)
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar

from fmea_graph.analysis.ranks import steady

SEVERITY_CLASSES = ("I", "II", "III", "IV")
"""Catastrophic, critical, marginal, minor."""
PROBABILITY_LEVELS = ("A", "B", "C", "D", "E")
"""Frequent, reasonably probable, occasional, remote, extremely unlikely."""
_ABOVE = (0.2, 0.1, 0.01, 0.001)
# Three modes of 33 % each are a whole.
_TOLERANCE = 0.0101

K = TypeVar("K", bound=Hashable)


class ModeCriticality(NamedTuple):
    mode_rate: float
    criticality: float
    probability: float
    probability_level: str


def mode_criticality(
    failure_rate: float, mode_ratio: float, hours: float, effect_probability: float | None = None
) -> ModeCriticality:
    mode_rate = steady(failure_rate * mode_ratio)
    beta = 1 if effect_probability is None else effect_probability
    probability = -math.expm1(-mode_rate * hours / 1e6)
    criticality = steady(mode_rate * hours * beta)
    return ModeCriticality(mode_rate, criticality, probability, probability_level(probability))


def probability_level(probability: float) -> str:
    return PROBABILITY_LEVELS[sum(probability <= bound for bound in _ABOVE)]


def sums(terms: Iterable[tuple[K, Hashable, float]]) -> dict[K, float]:
    """Adds up figures by group. Each term is a group, what the figure is of, and the figure.

    A worksheet repeats a mode's figures on the row of each of its causes, so equal terms
    count once.
    """
    groups: defaultdict[K, list[float]] = defaultdict(list)
    for group, _, figure in dict.fromkeys(terms):
        groups[group].append(figure)
    return {group: steady(math.fsum(figures)) for group, figures in groups.items()}


def not_whole(shares: Iterable[tuple[K, Hashable, float]]) -> dict[K, float]:
    """The groups whose shares do not sum to 1: an item's ratios, a mode's effect probabilities."""
    return {group: total for group, total in sums(shares).items() if abs(total - 1) > _TOLERANCE}
