"""A result in rows and columns, light enough for a command that must start at once."""

from collections.abc import Sequence
from typing import Any

import msgspec


class Table(msgspec.Struct, frozen=True):
    columns: tuple[str, ...]
    """The JSON keys."""
    rows: Sequence[Sequence[Any]]
    """Plain JSON values; None is unknown."""
    notes: tuple[str, ...] = ()
    """What the reader should know, such as how many lines were left out."""

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]
