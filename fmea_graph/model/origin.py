"""What a copy remembers of the catalogue that it came from.

A published entry remembers its project in the same way, with the two sides swapped.
"""

from collections.abc import Mapping

import msgspec

from fmea_graph.model.values import LineValues, Record

Run = tuple[int, int, int]
"""The first id there, the first id here, and how many pairs follow one another."""


class Joins(Record, frozen=True):
    """The failure modes and lines that a line is joined to, or cut from."""

    cause: int | None = None
    linked: tuple[int, ...] = ()
    cut: tuple[int, ...] = ()


class Origin(Record, frozen=True):
    """Of one line."""

    line: int
    """The catalogue's line. It may have been removed since."""
    version: int
    """The version from which the line last took something."""
    said: LineValues
    """What the copy took from that version: the base for merging an update. Its item path starts
    below the entry."""
    joins: Joins = Joins()
    """By the catalogue's ids."""
    conflicts: dict[str, str] = msgspec.field(default_factory=dict)
    """Fields that both sides changed, each with its local value as JSON. Changing that value
    settles the conflict."""
    removed: bool = False
    """An update found that the catalogue no longer has the line."""


class Copy(Record, frozen=True):
    """Of one use of a catalogue entry."""

    catalog: int
    version: int
    item: int | None = None
    """The entry's item. None: the whole catalogue."""
    entry: tuple[str, ...] = ()
    """That item's path."""
    path: tuple[str, ...] = ()
    """Where the entry was put."""
    taken: tuple[Run, ...] = ()
    """Each line, item and function that has arrived, so that none arrives twice."""
    picked: bool = False
    """Single lines were taken, so the entry's other lines never arrive."""
    published_from: int | None = None
    """Set on an entry in its catalogue: the project to which `item` and `entry` belong."""

    def pairs(self) -> dict[int, int]:
        """What became of each node that was taken: its id here, or 0 if it was passed over."""
        return {there + n: here + n for there, here, count in self.taken for n in range(count)}


def as_runs(pairs: Mapping[int, int]) -> tuple[Run, ...]:
    """The inverse of `Copy.pairs`. A copy of any size is usually one run."""
    runs: list[list[int]] = []
    for there, here in sorted(pairs.items()):
        if runs and (runs[-1][0] + runs[-1][2], runs[-1][1] + runs[-1][2]) == (there, here):
            runs[-1][2] += 1
        else:
            runs.append([there, here, 1])
    return tuple((there, here, count) for there, here, count in runs)
