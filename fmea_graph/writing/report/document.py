"""The records that make up a report. Every text is plain, and is escaped when it is written."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

_TEXT_WIDTH = 11
_SAMPLE = 500


class Cell(NamedTuple):
    """For a cell that is more than a text or a number."""

    text: str | float | None
    look: Literal["", "alert", "repeated", "strong"] = ""
    colour: str | None = None
    """`#rrggbb`, which makes it a badge."""
    below: str | None = None


Value = str | float | bool | Cell | list[Cell] | None


class Column(NamedTuple):
    title: str
    width: float
    """Its share, beside the other columns'."""
    align: Literal["left", "right", "center"] = "left"


class Row(NamedTuple):
    cells: Sequence[Value]
    remark: str | None = None
    """It runs under the whole row."""


class Grid(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Row]
    dense: bool = False


class Picture(NamedTuple):
    svg: str
    """Drawn by us, with the users' texts escaped."""


class Part(NamedTuple):
    """A heading, with what should be on the same page."""

    title: str | None = None
    intro: str | None = None
    pictures: Sequence[Picture] = ()
    grid: Grid | None = None
    notes: Sequence[str] = ()


class Section(NamedTuple):
    name: str
    title: str
    parts: Sequence[Part]


class Tile(NamedTuple):
    figure: str
    label: str
    detail: str = ""
    alert: bool = False


class Share(NamedTuple):
    level: str
    lines: int
    colour: str


class Summary(NamedTuple):
    tiles: Sequence[Tile]
    statements: Sequence[tuple[str, str]]
    """Each a topic and what there is to say of it."""
    shares: Sequence[tuple[str, Sequence[Share]]]


class Report(NamedTuple):
    title: str
    kind: str
    header: Sequence[tuple[str, str]]
    state: str
    """Which state of the database it shows."""
    summary: Summary
    sections: Sequence[Section]


def grid_of(
    columns: Sequence[Column], rows: Iterable[Row | Sequence[Value]], *, dense: bool = False
) -> Grid:
    """Without the columns that are empty throughout."""
    full = [row if isinstance(row, Row) else Row(row) for row in rows]
    used = [n for n in range(len(columns)) if any(_is_filled(row.cells[n]) for row in full)]
    kept = [Row([row.cells[n] for n in used], row.remark) for row in full]
    return Grid(_fitted([columns[n] for n in used], kept[:_SAMPLE]), kept, dense)


def _fitted(columns: list[Column], rows: Sequence[Row]) -> list[Column]:
    """Columns of long texts take room from those of short ones, which saves pages."""
    wanted = {}
    for n, column in enumerate(columns):
        if column.align == "left" and column.width >= _TEXT_WIDTH:
            usual = sum(_length(row.cells[n]) for row in rows) / len(rows)
            wanted[n] = column.width * min(1.5, max(0.9, math.sqrt(usual / 2 / column.width)))
    scale = sum(columns[n].width for n in wanted) / (sum(wanted.values()) or 1)
    return [
        c._replace(width=wanted[n] * scale) if n in wanted else c for n, c in enumerate(columns)
    ]


def _length(value: Value) -> int:
    if isinstance(value, list):
        return sum(map(_length, value))
    if isinstance(value, Cell):
        return _length(value.text) + _length(value.below)
    return len(value) * (1 if value.isascii() else 2) if isinstance(value, str) else 0


def _is_filled(value: Value) -> bool:
    if isinstance(value, Cell):
        return bool(value.below) or _is_filled(value.text)
    return value not in (None, "", [])
