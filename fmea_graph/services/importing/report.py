"""The records of the report that an import returns."""

import msgspec

from fmea_graph.model.errors import Problem
from fmea_graph.model.results import Result
from fmea_graph.model.sheet import Column
from fmea_graph.services.common.scored_lines import ScoredLine


class SheetReport(msgspec.Struct, frozen=True, kw_only=True):
    file: str
    sheet: str | None
    lines: int
    """Read from the sheet."""
    rated: int
    """Of those, the ones that have an RPN."""
    added: int
    changed: int
    removed: int
    continued: int
    """Rows under a new mode whose blank cause or effect was continued from above."""
    columns: tuple[Column, ...]
    first_lines: list[ScoredLine]
    skipped: tuple[Problem, ...]
    notes: tuple[str, ...]


class Remark(msgspec.Struct, frozen=True):
    """Something about one row."""

    place: str
    """File, sheet and row."""
    line: str
    message: str


class Join(msgspec.Struct, frozen=True):
    """A failure mode that another sheet names as a cause or as a next-higher effect."""

    failure: str
    lower: str
    """The sheet on the side of the causes."""
    upper: str


class ImportReport(Result, frozen=True, kw_only=True):
    project: str
    sheets: list[SheetReport]
    change: int | None = None
    """Its number in the history. None for a dry run, and where nothing changes."""
    changed: bool
    """False when the database held all of it already."""
    joined: list[Join]
    unjoined: list[Join]
    """Joins that held before and no longer do."""
    ambiguous: dict[str, list[str]]
    """Texts that were not joined, each with the several failure modes that it could join."""
    inherited: int
    """Lines of the project that state no severity and have one from above."""
    raised: list[Remark]
    """Lines that inherit more than they state."""
    wrong_rpns: list[Remark]
    differences: list[Remark]
    """What differs from the last import of the same sheets."""
    conflicts: list[Remark]
    """What changed both in a sheet and in the project."""
    loops: list[list[str]]
    """The labels of the lines in each loop."""
