"""Draws a table for people, within the terminal's width."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import msgspec

from fmea_graph.cli.terminal import printable, width
from fmea_graph.model.table import Table
from fmea_graph.writing.csv_table import plain

_PAGE = 500
_SHORT = 12
_AP_STYLES = {"H": "bold red", "M": "yellow", "L": "green"}


class Col(msgspec.Struct, frozen=True):
    title: str
    value: str | Callable[[dict[str, Any]], Any]
    """A key of the table, or a function of a row."""
    from_width: int = 0
    """It shows only on a terminal this wide."""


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


def _page(columns: Sequence[Col], rows: list[list[Any]], styled: bool) -> list[str]:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    texts = [[cell_text(value) for value in row] for row in rows]
    for index, column in enumerate(columns):
        values = [row[index] for row in rows if row[index] is not None]
        numeric = bool(values) and all(type(value) in (int, float) for value in values)
        short = numeric or all(len(row[index]) <= _SHORT for row in texts)
        drawn.add_column(
            Text(printable(column.title)),
            justify="right" if numeric else "left",
            no_wrap=short and len(column.title) <= _SHORT,
            overflow="fold",
        )
    for row in texts:
        styles = [
            _AP_STYLES.get(t, "") * (c.title == "AP") for t, c in zip(row, columns, strict=True)
        ]
        drawn.add_row(*map(Text, row, styles))
    console = Console(width=width(), force_terminal=styled, highlight=False)
    with console.capture() as captured:
        console.print(drawn)
    return [line.rstrip() for line in captured.get().splitlines()]
