"""Writes a table as CSV in which a user's text stays text."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, TextIO

from fmea_graph.model.exchange.csv_guard import guard
from fmea_graph.model.messages import to_json

_SPECIAL = re.compile(r'[",\r\n]')
_ODD_START = re.compile(r"\n\W")
_NUMBERS: frozenset[type] = frozenset({int, float, bool})
_PAGE = 1000


def plain(value: Any) -> str:
    """A value that is not a number or a text, in one cell: a path as `A / B`, else JSON."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, tuple | list) and all(isinstance(part, str) for part in value):
        return " / ".join(value)
    return to_json(value).decode() if value else ""


def write_csv(
    stream: TextIO,
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    clean: Callable[[str], str] = str,
    line_end: str = "\r\n",
) -> None:
    """`clean` is applied to every text. Open a file with `newline=""`."""
    # A column at a time: cell by cell, the csv module took half the time of a large ranking.
    known: dict[frozenset[type], _Cells] = defaultdict(lambda: _Cells(clean))
    remaining = iter(rows)
    page: list[Sequence[Any]] = [columns]
    while page:
        cells = [_column(values, clean, known) for values in zip(*page, strict=True)]
        lines = [line or '""' for line in map(",".join, zip(*cells, strict=True))]
        stream.write(line_end.join([*lines, ""]))
        page = list(islice(remaining, _PAGE))


class _Cells(dict[Any, str]):
    """Works out the cell of each distinct value once."""

    def __init__(self, clean: Callable[[str], str]) -> None:
        self.clean = clean

    def __missing__(self, value: Any) -> str:
        cell = self[value] = _cell(value, self.clean)
        return cell


def _column(
    values: Sequence[Any], clean: Callable[[str], str], known: Mapping[frozenset[type], _Cells]
) -> Sequence[str]:
    with suppress(TypeError):  # Not all are texts.
        texts = "\n" + "\n".join(values)
        if _is_harmless(texts) and texts.count("\n") == len(values) and clean(texts) == texts:
            return values
    # To a dict, 1, 1.0 and True are one key.
    if len(numbers := _NUMBERS.intersection(set(map(type, values)))) < 2:
        with suppress(TypeError):  # A list or a dict has no hash.
            return list(map(known[numbers].__getitem__, values))
    return [_cell(value, clean) for value in values]


def _is_harmless(texts: str) -> bool:
    """None of the texts, each after a line feed, needs quotes or a guard."""
    return not any(mark in texts for mark in '",\r') and not _ODD_START.search(texts)


def _cell(value: Any, clean: Callable[[str], str]) -> str:
    if type(value) is not str:
        if value is None or type(value) in (int, float):
            return "" if value is None else str(value)
        value = plain(value)
    text = guard(clean(value))
    return '"' + text.replace('"', '""') + '"' if _SPECIAL.search(text) else text
