"""The records that an influence matrix and a correlation matrix are read into."""

from collections.abc import Sequence

import msgspec

Path = tuple[str, ...]


class InfluenceFile(msgspec.Struct, frozen=True):
    """One person's direct influences, row on column. Rows and columns are in one order."""

    source: str
    names: tuple[str, ...]
    cells: Sequence[Sequence[float]]
    notes: tuple[str, ...] = ()


class CorrelationFile(msgspec.Struct, frozen=True):
    """How much each function hangs on each item. Both are named from the top of their trees."""

    source: str
    items: tuple[Path, ...]
    functions: tuple[Path, ...]
    cells: Sequence[Sequence[float]]
    notes: tuple[str, ...] = ()
