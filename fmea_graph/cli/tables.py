"""Draws a table for people, within the terminal's width."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import click
import msgspec

from fmea_graph.cli.columns import lay_out
from fmea_graph.cli.terminal import printable, width
from fmea_graph.model.table import Table
from fmea_graph.writing.csv_table import plain

_PAGE = 500
_NUMBERS = ({int}, {float}, {int, float})
_AP_COLOURS = {"H": "red", "M": "yellow", "L": "green"}


class Col(msgspec.Struct, frozen=True):
    title: str
    value: str | Callable[[dict[str, Any]], Any]
    """A key of the table, or a function of a row."""
    from_width: int = 0
    """It shows only on a terminal this wide."""


def plain_columns(*keys: str) -> list[Col]:
    """Each has its key as its title."""
    return [Col(key.capitalize(), key) for key in keys]


def _mode(row: dict[str, Any]) -> str:
    return f"{row['item']}: {row['mode']}" if row["item"] else str(row["mode"])


LINE_TEXTS = (
    Col("Line", "line"),
    Col("Failure mode", _mode),
    Col("Effect", "effect", from_width=110),
    Col("Cause", "cause"),
)
LINE_FIGURES = (
    Col("S", "severity"),
    Col("O", "occurrence"),
    Col("D", "detection"),
    Col("RPN", "rpn"),
    Col("AP", "ap"),
)


def render(table: Table, show: Sequence[Col] | None, *, styled: bool) -> Iterator[str]:
    """Page by page, so that a long table starts to show at once."""
    columns = [c for c in show or [Col(k, k) for k in table.columns] if c.from_width <= width()]
    records = table.records()
    for start in range(0, len(records), _PAGE):
        rows = [
            [row[c.value] if isinstance(c.value, str) else c.value(row) for c in columns]
            for row in records[start : start + _PAGE]
        ]
        yield from _page(columns, rows, styled)


def cell_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None:
        return ""
    return printable(str(value) if isinstance(value, str | int) else plain(value))


def before_after(before: Any, after: Any) -> str:
    """`8→4`, or just `8` if the figure stays the same."""
    old, new = cell_text(before), cell_text(after)
    return new if old == new else f"{old or '-'}→{new or '-'}"


def _page(columns: Sequence[Col], rows: list[list[Any]], styled: bool) -> list[str]:
    cells, numeric = [], []
    for index, column in enumerate(columns):
        values = [row[index] for row in rows]
        cells.append([printable(column.title), *map(cell_text, values)])
        numeric.append({type(value) for value in values if value is not None} in _NUMBERS)

    no_colour = bool(os.environ.get("NO_COLOR"))

    def style(row: int, index: int, text: str) -> str:
        if row == 0:
            return click.style(text, bold=True)
        if columns[index].title == "AP" and (colour := _AP_COLOURS.get(text.strip())):
            return click.style(text, fg=None if no_colour else colour, bold=colour == "red")
        return text

    return lay_out(cells, numeric, width(), style if styled else None)
