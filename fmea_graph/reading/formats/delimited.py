"""CSV and TSV, with whatever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import cast

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[^\w\r\n]*(\r\n?|\n)', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n?|\n")
_SAMPLE = 200_000


def read_delimited(file: str, text: str, notes: tuple[str, ...] = ()) -> Grid:
    if declared := _DECLARED.match(text):  # Excel obeys this line and does not show it
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:_SAMPLE], mark))
    text = _without_empty_end(text, separator)
    limits.check_cells(file, text.count(separator))
    rows = _rows(file, text, separator)
    fields = list(map(len, rows))
    width = max(fields, default=0)
    if width > limits.COLUMNS:  # Excel pads every row up to a cell that once was formatted
        width = max(_filled_width(row) for row in rows)
    limits.check_size(file, None, len(rows), width)
    ragged = any(count != width for count in set(fields))
    if ragged:
        rows = [row[:width] + [""] * (width - len(row)) for row in rows]
    cells = cast(list[list[Cell]], rows)
    return Grid(None, cells, fields=fields if ragged else (), separator=separator, notes=notes)


def _without_empty_end(text: str, separator: str) -> str:
    """Excel writes a row of separators for each row that is only formatted."""
    line_end = _LINE_END.search(text, len(text.rstrip(separator + "\r\n")))
    return text[: line_end.end()] if line_end else text


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    # Only with this flag is `a, "b, c"` two fields.
    stream = io.StringIO(text, newline="")
    return csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(file: str, text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    # A quote that is never closed swallows the rest of the file, this last line too.
    try:
        rows.extend(islice(_reader(text + "\n\x00", separator), limits.ROWS + 2))
    except csv.Error as error:
        cause = f"a cell is longer than {limits.CELL_CHARACTERS:,} characters, or a quote is open"
        raise limits.unreadable(file, cause, cell=f"row {len(rows) + 1}") from error
    if len(rows) > limits.ROWS + 1:
        raise limits.unreadable(file, f"it has more than {limits.ROWS:,} rows")
    if rows.pop() != ["\x00"]:
        cause = "a quotation mark opens a cell and never closes it"
        raise limits.unreadable(file, cause, cell=f"row {len(rows) + 1}")
    if '"' in text:
        _check_quotes(file, text, separator, rows)
    return rows


def _check_quotes(file: str, text: str, separator: str, rows: list[list[str]]) -> None:
    """Refuses a stray quote that is closed by another one rows later, which would hide them."""
    try:
        for _ in _reader(text, separator, strict=True):
            pass
    except csv.Error:
        for number, row in enumerate(rows, 1):
            if any("\n" in cell and cell.count(separator) >= max(len(row) - 1, 3) for cell in row):
                cause = "a quotation mark opens a cell that runs on into the next rows"
                raise limits.unreadable(file, cause, cell=f"row {number}") from None


def _fit(sample: str, separator: str) -> float:
    """How well the separator cuts the sample into rows of one length."""
    try:
        counts = Counter(len(row) for row in islice(_reader(sample, separator), 200))
    except csv.Error:
        return 0
    return max((rows**2 * (width - 1) for width, rows in counts.items()), default=0)


def _filled_width(row: list[str]) -> int:
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)
