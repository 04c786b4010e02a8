"""Reads a correlation matrix: the item tree down the side, the function tree along the top.

Each level of a tree has its own column or row, and a blank continues the name before it.
"""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import groupby

from fmea_graph.model.matrices import CorrelationFile, Path
from fmea_graph.model.text import text_key
from fmea_graph.reading.cells import quoted
from fmea_graph.reading.matrices.sheet import MatrixSheet, matrix_sheets, number

# The marks of a house of quality.
_MARKS = {"●": 9, "◉": 9, "⊙": 9, "◎": 9, "○": 3, "△": 1, "▽": 1}
# Meant as a strength, so it must not make its column look like a level of the item tree.
_WRONG_MARK = re.compile(r"[xX×✓✔?*oO]|(?i:yes|no|n/?a)|[0-9][\W0-9]*")
_LAYOUT = "Name the items down the side and the functions along the top, with 9, 3 or 1 within."


def read_correlations(path: str | os.PathLike[str]) -> list[CorrelationFile]:
    """One matrix for each sheet, since a workbook may have a sheet for each level."""
    return [_read(sheet) for sheet in matrix_sheets(path)]


def _read(sheet: MatrixSheet) -> CorrelationFile:
    header, body, side = _layout(sheet)
    rows = sheet.rows
    columns = [c for c in range(side, len(rows[0])) if any(rows[r][c] for r in (*header, *body))]
    functions = _paths({column: [rows[row][column] for row in header] for column in columns})
    # A function that is not broken down is often named again in the row beneath.
    functions = {c: tuple(name for name, _ in groupby(path)) for c, path in functions.items()}
    items = _paths({row: rows[row][:side] for row in body})
    uppers = {path[:length] for path in items.values() for length in range(len(path))}
    items = {
        row: path for row, path in items.items() if path not in uppers or any(rows[row][side:])
    }
    _check_functions(sheet, functions, header[-1])
    _check_items(sheet, items, side - 1)
    cells = [[_strength(sheet, row, column) for column in columns] for row in items]
    sheet.raise_problems()
    paths = tuple(items.values()), tuple(functions.values())
    return CorrelationFile(sheet.source, *paths, cells, sheet.grid.notes)


def _layout(sheet: MatrixSheet) -> tuple[list[int], list[int], int]:
    """The rows of function names, the rows of items, and the first column of strengths."""
    rows = sheet.rows
    left = min(next(c for c, text in enumerate(rows[row]) if text) for row in sheet.filled)
    values = [
        (row, column)
        for row in sheet.filled
        for column, text in enumerate(rows[row])
        if column > left and text and (_value(text) is not None or _WRONG_MARK.fullmatch(text))
    ]
    if not values:
        sheet.problem(f"it holds no strengths. {_LAYOUT}")
        sheet.raise_problems()
    first_row, first_column = values[0][0], min(column for _, column in values)
    lower = [row for row in sheet.filled if row >= first_row]
    side = 1 + max((c for c in range(first_column) if any(rows[r][c] for r in lower)), default=left)
    header = [row for row in sheet.filled if row < first_row and any(rows[row][side:])]
    if not header:
        sheet.problem(f"the functions have no names. {_LAYOUT}", first_row)
        sheet.raise_problems()
    return header, [row for row in sheet.filled if row > header[-1]], side


def _paths(names: Mapping[int, Sequence[str]]) -> dict[int, Path]:
    """The blanks before the first name continue those of the neighbour."""
    paths: dict[int, Path] = {}
    previous: Sequence[str] = ()
    for index, own in names.items():
        first = next((level for level, name in enumerate(own) if name), None)
        if first is not None:
            previous = [*(previous or own)[:first], *own[first:]]
        paths[index] = () if first is None else tuple(filter(None, previous))
    return paths


def _check_functions(sheet: MatrixSheet, functions: Mapping[int, Path], row: int) -> None:
    columns: set[str] = set()
    above: dict[str, Path] = {}
    for column, path in functions.items():
        keys = tuple(map(text_key, path))
        if not path:
            sheet.problem("this column has no function's name", row, column)
            continue
        twice = [n for n, key in enumerate(keys) if above.setdefault(key, keys[:n]) != keys[:n]]
        if twice or keys[-1] in columns:
            name = quoted(path[twice[0] if twice else -1])
            sheet.problem(
                f"the function {name} is named twice; each needs its own name", row, column
            )
        columns.add(keys[-1])


def _check_items(sheet: MatrixSheet, items: Mapping[int, Path], column: int) -> None:
    seen = set()
    for row, path in items.items():
        keys = tuple(map(text_key, path))
        if not path:
            sheet.problem("this row has no item's name", row, column)
        elif keys in seen:
            sheet.problem(f"the item {quoted(path[-1])} is named twice", row, column)
        seen.add(keys)


def _strength(sheet: MatrixSheet, row: int, column: int) -> float:
    text = sheet.rows[row][column]
    value = _value(text)
    if value not in (0, 1, 3, 9):
        sheet.problem(f"{quoted(text)} is not a strength: write 9, 3, 1 or nothing", row, column)
    return value or 0


def _value(text: str) -> float | None:
    return _MARKS.get(text) or number(text)
