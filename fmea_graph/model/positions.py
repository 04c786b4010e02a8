"""Sort keys with room between any two, so that an insertion changes no other key."""

from bisect import bisect_left
from collections.abc import Sequence

Position = tuple[int, ...]
"""Ordered like the numbers of sections: 5 < 5.1 < 5.2 < 6."""


def between(low: Position, high: Position, count: int) -> list[Position]:
    """So many rising positions above `low` and below `high`. An empty one is no bound."""
    shared = 0
    while low[shared:] and low[shared : shared + 1] == high[shared : shared + 1]:
        shared += 1
    if not high:
        stem, first = low[:0], low[0] + 1 if low else 1
    elif shared == len(low):
        stem, first = low, high[shared] - count
    else:
        stem, first = low[: shared + 1], low[shared + 1] + 1 if low[shared + 1 :] else 1
    return [(*stem, first + number) for number in range(count)]


def in_order(positions: Sequence[Position | None]) -> list[Position]:
    """Rising positions, one for each given, of which as many as possible are the given ones."""
    result: list[Position] = []
    for index in [*_longest_rise(positions), len(positions)]:
        high = positions[index] if index < len(positions) else None
        if index > len(result):
            result += between(result[-1] if result else (), high or (), index - len(result))
        if high:
            result.append(high)
    return result


def _longest_rise(positions: Sequence[Position | None]) -> list[int]:
    """The indexes of a longest strictly increasing subsequence, by patience sorting."""
    lowest_ends: list[Position] = []
    end_indexes: list[int] = []
    previous: dict[int, int | None] = {}
    for index, position in enumerate(positions):
        if position:
            length = bisect_left(lowest_ends, position)
            previous[index] = end_indexes[length - 1] if length else None
            lowest_ends[length : length + 1] = [position]
            end_indexes[length : length + 1] = [index]
    rise: list[int] = []
    at = end_indexes[-1] if end_indexes else None
    while at is not None:
        rise.append(at)
        at = previous[at]
    return rise[::-1]
