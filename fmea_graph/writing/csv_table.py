"""Writes a table as CSV in which a user's text stays text."""

import csv
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, TextIO

import msgspec

from fmea_graph.model.guard import guard


def plain(value: Any) -> str:
    """A value that is not a number or a text, in one cell: a path as `A / B`, else JSON."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple | list) and all(isinstance(part, str) for part in value):
        return " / ".join(value)
    return msgspec.json.encode(value).decode() if value else ""


def write_csv(
    stream: TextIO,
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    clean: Callable[[str], str] = str,
    line_end: str = "\r\n",
) -> None:
    """`clean` is applied to every text. Open a file with `newline=""`."""
    text = cache(lambda value: guard(clean(value)))
    as_is = (int, float, type(None))
    writer = csv.writer(stream, lineterminator=line_end)
    writer.writerow(map(text, columns))
    writer.writerows(
        [v if type(v) in as_is else text(v if type(v) is str else plain(v)) for v in row]
        for row in rows
    )
