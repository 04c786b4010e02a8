"""The fixes that gain most within a budget: the 0/1 knapsack problem.

Taking fixes by gain per cost gives a good choice and an upper bound. Any fix that could not be
swapped in or out without losing more than the gap between the two is decided; the rest are
searched in full, keeping only the selections that no cheaper one beats.

>>> within_budget(gains=[7, 5, 5], costs=[6, 5, 5], budget=10)
Selection(chosen=[1, 2], exact=True, bound=10.0)
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
_MOST_STATES = 10_000_000
_SLACK = 1e-12


class Selection(NamedTuple):
    chosen: list[int]
    """Indexes, by gain per cost."""
    exact: bool
    """No other selection gains more."""
    bound: float
    """No selection gains more than this."""


def within_budget(gains: Sequence[float], costs: Sequence[float], budget: float) -> Selection:
    budget *= 1 + _SLACK  # So that 0.1 and 0.2 fit in 0.3.
    useful = [index for index, gain in enumerate(gains) if gain > 0 and costs[index] <= budget]
    order = sorted(useful, key=lambda index: (costs[index] / gains[index], -gains[index]))
    gain = np.array([gains[index] for index in order], dtype=float)
    cost = np.array([costs[index] for index in order], dtype=float)
    taken, bound = _best(gain, cost, budget)
    exact = bool(gain[taken].sum() >= bound * (1 - _SLACK))
    return Selection([order[place] for place in np.flatnonzero(taken)], exact, bound)


def _best(gain: Array, cost: Array, budget: float) -> tuple[NDArray[np.bool_], float]:
    taken = _greedy(cost, budget)
    if taken.all():
        return taken, float(gain.sum())
    first_out = int(np.argmin(taken))
    price = gain[first_out] / cost[first_out]
    margin = gain - price * cost
    relaxed = float(price * budget + margin[:first_out].sum()) * (1 + _SLACK)
    bound = float(math.floor(relaxed)) if (gain == gain.round()).all() else relaxed
    if gain[taken].sum() >= bound:
        return taken, bound
    undecided = np.abs(margin) <= relaxed - gain[taken].sum()
    better = ~undecided & (margin > 0)
    found = _search(gain[undecided], cost[undecided], budget - cost[better].sum())
    if found is None:
        return taken, bound
    better[np.flatnonzero(undecided)[found]] = True
    return better, float(gain[better].sum())


def _greedy(cost: Array, budget: float) -> NDArray[np.bool_]:
    taken = np.zeros(len(cost), dtype=bool)
    for place, price in enumerate(cost.tolist()):
        if price <= budget:
            taken[place] = True
            budget -= price
    return taken


def _search(gain: Array, cost: Array, budget: float) -> list[int] | None:
    """The best selection, or None if there are too many to keep."""
    spent, won = np.zeros(1), np.zeros(1)
    steps = []
    states = 0
    for one_gain, one_cost in zip(gain, cost, strict=True):
        before = len(spent)
        spent, won = np.append(spent, spent + one_cost), np.append(won, won + one_gain)
        order = np.lexsort((-won, spent))
        order = order[spent[order] <= budget]
        best_so_far = np.maximum.accumulate(won[order])
        kept = order[np.append(True, best_so_far[1:] > best_so_far[:-1])]
        spent, won = spent[kept], won[kept]
        steps.append((before, kept.astype(np.int32)))
        if (states := states + len(kept)) > _MOST_STATES:
            return None
    chosen, state = [], len(won) - 1
    for index, (before, came_from) in reversed(list(enumerate(steps))):
        took, state = divmod(int(came_from[state]), before)
        if took:
            chosen.append(index)
    return chosen
