"""Ranks in which ties share a place: 1, 2, 2, 4.

>>> ranked([72, 96, 72, 10])
[(1, 1), (2, 0), (2, 2), (4, 3)]
"""

from collections.abc import Sequence
from typing import Any


def ranked(keys: Sequence[Any]) -> list[tuple[int, int]]:
    """Each key's rank and index, the highest key first. Ties keep their order."""
    found = []
    rank, previous = 0, None
    order = sorted(range(len(keys)), key=keys.__getitem__, reverse=True)
    for place, index in enumerate(order, 1):
        if keys[index] != previous:
            rank, previous = place, keys[index]
        found.append((rank, index))
    return found


def steady(figure: float) -> float:
    """The figure to 12 digits, so that rounding noise neither breaks a tie nor passes a bound."""
    return float(f"{figure:.12g}")
