"""The correlation matrix of axiomatic design on each level of the item and function trees.

An item's row says how much each function depends on it: 9 the function is lost without it,
3 reduced, 1 slightly degraded. A stored 0 only says that the two share a level.

An item is on the level of the deepest function in its row, and below any ancestor that has
a row. An item with no row of its own takes one from its children: each cell is the largest
beneath it. That roll-up ends where the function tree does.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

Row = Mapping[int, float]
STRENGTHS = (9, 3, 1, 0)


class Level(NamedTuple):
    rows: dict[int, Row]
    """By item."""
    functions: list[int]
    rolled_up: set[int]
    """The items whose rows come from their children."""


def levels(
    given: Mapping[int, Row],
    parent: Mapping[int, int | None],
    supports: Mapping[int, Sequence[int]],
) -> list[Level]:
    """The top level first. `supports` has the functions directly above each function."""
    depth = function_depths(supports)
    placed = _place(given, parent, depth)
    found: list[Level] = []
    rolled: dict[int, Row] = {}
    for number in range(max(placed, default=0), 0, -1):
        rolled = {item: row for item, row in rolled.items() if item not in given}
        rows = rolled | {item: given[item] for item in placed[number]}
        functions = sorted({function for row in rows.values() for function in row})
        if rows:
            found.append(Level(rows, functions, set(rolled)))
            rolled = _roll_up(found[-1], parent, supports, depth)
    return found[::-1]


def function_depths(supports: Mapping[int, Sequence[int]]) -> defaultdict[int, int]:
    """1 for a function that supports none."""
    depth: defaultdict[int, int] = defaultdict(lambda: 1)
    for function in TopologicalSorter(supports).static_order():
        depth[function] = 1 + max((depth[up] for up in supports.get(function, ())), default=0)
    return depth


def ancestors(item: int, parent: Mapping[int, int | None]) -> Iterator[int]:
    """The nearest first."""
    while (upper := parent.get(item)) is not None:
        yield upper
        item = upper


def _place(
    given: Mapping[int, Row], parent: Mapping[int, int | None], depth: Mapping[int, int]
) -> defaultdict[int, list[int]]:
    level: dict[int, int] = {}
    placed = defaultdict(list)
    lineage = {item: list(ancestors(item, parent)) for item in given}
    for item in sorted(given, key=lambda item: len(lineage[item])):
        above = next((level[upper] for upper in lineage[item] if upper in level), 0)
        level[item] = max(above + 1, *(depth[function] for function in given[item]))
        placed[level[item]].append(item)
    return placed


def _roll_up(
    level: Level,
    parent: Mapping[int, int | None],
    supports: Mapping[int, Sequence[int]],
    depth: Mapping[int, int],
) -> dict[int, Row]:
    deepest = max(depth[function] for function in level.functions)
    if deepest == 1:
        return {}
    rows: defaultdict[int, dict[int, float]] = defaultdict(dict)
    for item, row in level.rows.items():
        if (upper := parent.get(item)) is None:
            continue
        for function, strength in row.items():
            # A function that is not broken down as far as its neighbours is kept as it is.
            for target in supports[function] if depth[function] == deepest else (function,):
                rows[upper][target] = max(strength, rows[upper].get(target, 0))
    return dict(rows)
