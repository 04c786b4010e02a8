"""Reads direct-influence matrices: factor names along the top and down the side, 0 to 4 within."""

import os
from collections.abc import Iterable
from functools import cache

from fmea_graph.model.matrices import InfluenceFile
from fmea_graph.model.text import counted, text_key
from fmea_graph.reading.cells import quoted
from fmea_graph.reading.matrices.sheet import MatrixSheet, matrix_sheets, number

STRONGEST = 4
_LAYOUT = "Name each factor along the top and down the side, in the same words."

Labels = dict[str, tuple[str, int]]
"""By key: a factor's name, and the index of its row or column."""


def read_influences(path: str | os.PathLike[str]) -> list[InfluenceFile]:
    """One matrix for each sheet, since a workbook often has a sheet for each person."""
    return [_read(sheet) for sheet in matrix_sheets(path)]


def _read(sheet: MatrixSheet) -> InfluenceFile:
    # A title above the matrix fills one cell of its row.
    top = next((i for i in sheet.filled if sum(map(bool, sheet.rows[i])) > 1), sheet.filled[0])
    body = [index for index in sheet.filled if index > top]
    if not body:
        sheet.problem(f"the matrix is empty. {_LAYOUT}")
        sheet.raise_problems()
    side = min(next(c for c, text in enumerate(sheet.rows[index]) if text) for index in body)
    beside = range(side + 1, len(sheet.rows[top]))
    used = [c for c in beside if any(sheet.rows[index][c] for index in (top, *body))]
    if all(number(sheet.rows[top][c]) is not None for c in (side, *used)) and sheet.rows[top][side]:
        sheet.problem(f"the factors have no names. {_LAYOUT}", top)
        sheet.raise_problems()
    columns = _labels(sheet, ((top, column, column) for column in used))
    rows = _labels(sheet, ((row, side, row) for row in body))
    sheet.raise_problems()
    _require_square(sheet, rows, columns, top, side)
    cells = _cells(sheet, [rows[key][1] for key in columns], used)
    names = tuple(name for name, _ in columns.values())
    notes = sheet.grid.notes
    if own := sum(row[index] > 0 for index, row in enumerate(cells)):
        notes += (f"{sheet.source}: the diagonal should be 0, but {own} of its cells count.",)
    return InfluenceFile(sheet.source, names, cells, notes)


def _labels(sheet: MatrixSheet, places: Iterable[tuple[int, int, int]]) -> Labels:
    labels: Labels = {}
    for row, column, index in places:
        name = sheet.rows[row][column]
        if not name:
            sheet.problem("these values have no factor's name, so it is not square", row, column)
        elif text_key(name) in labels:
            sheet.problem(f"the factor {quoted(name)} is named twice", row, column)
        labels[text_key(name)] = name, index
    return labels


def _require_square(sheet: MatrixSheet, rows: Labels, columns: Labels, top: int, side: int) -> None:
    if len(rows) != len(columns):
        shape = f"{counted(len(rows), 'row')} and {counted(len(columns), 'column')}"
        sheet.problem(f"the matrix is not square: it has {shape}. {_LAYOUT}")
    for key, (name, row) in rows.items():
        if key not in columns:
            sheet.problem(f"the row {quoted(name)} has no column of that name", row, side)
    for key, (name, column) in columns.items():
        if key not in rows:
            sheet.problem(f"the column {quoted(name)} has no row of that name", top, column)
    sheet.raise_problems()


def _cells(sheet: MatrixSheet, rows: list[int], columns: list[int]) -> list[list[float]]:
    @cache
    def strength(text: str) -> float:
        value = number(text)
        return value if value is not None and 0 <= value <= STRONGEST else -1

    cells = []
    for own, row in enumerate(rows):
        texts = [sheet.rows[row][column] for column in columns]
        if texts[own] in ("x", "X", "×"):
            texts[own] = ""
        cells.append(list(map(strength, texts)))
        if sheet.grid.fields and sheet.grid.fields[row] <= columns[-1]:
            sheet.problem("the row has too few values, so the matrix is not square", row)
        for column, text in zip(columns, texts, strict=True) if -1 in cells[-1] else ():
            if strength(text) < 0:
                sheet.problem(f"{quoted(text)} is not an influence from 0 to 4", row, column)
    sheet.raise_problems()
    return cells
