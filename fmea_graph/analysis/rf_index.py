"""The RF index of Arcidiacono and others, as Huber gives it: which items need a full FMEA.

    factor = 1 + (row sum - row maximum) / the number of functions on the item's level
    k      = the product of the factors of the item and of its ancestors
    RF     = estimated RPN / critical RPN x k        a full FMEA is needed from 1 up

>>> factor([9, 3], functions=4)
1.75
"""

import math
from collections.abc import Collection, Mapping, Sequence

from fmea_graph.analysis.correlation import Level, ancestors
from fmea_graph.analysis.ranks import steady


def factor(strengths: Collection[float], functions: int) -> float:
    return 1 + (sum(strengths) - max(strengths, default=0)) / functions


def factors(levels: Sequence[Level]) -> dict[int, float]:
    """Of each item that has a row."""
    return {
        item: factor(list(row.values()), len(level.functions))
        for level in levels
        for item, row in level.rows.items()
    }


def weights(levels: Sequence[Level], parent: Mapping[int, int | None]) -> dict[int, float]:
    """The k of each item that has a row."""
    own = factors(levels)
    return {
        item: own[item] * math.prod(own.get(upper, 1) for upper in ancestors(item, parent))
        for item in own
    }


def rf_index(rpn: float, critical_rpn: float, k: float) -> float:
    return steady(rpn / critical_rpn * k)


def needs_fmea(rf: float) -> bool:
    return rf >= 1
