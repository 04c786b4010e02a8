"""What the two kinds of matrix file share: sheets, numbers and the list of problems."""

import os
import re
from pathlib import Path

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.reading.cells import Grid, column_letter, column_texts
from fmea_graph.reading.grid import read_grids

_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_NOTHING = ("", "-", "–", "—")
_MOST_PROBLEMS = 20


class MatrixSheet:
    """A sheet's cells as text, and the problems found in it so far."""

    def __init__(self, file: str, grid: Grid) -> None:
        self.file, self.grid = file, grid
        self.rows = [column_texts(row) for row in grid.rows]
        self.filled = [index for index, row in enumerate(self.rows) if any(row)]
        self._problems: list[Problem] = []

    @property
    def source(self) -> str:
        return f"{self.file} [{self.grid.name}]" if self.grid.name else self.file

    def problem(self, message: str, row: int | None = None, column: int | None = None) -> None:
        cell = None
        if row is not None:
            place = "row " if column is None else column_letter(column)
            cell = f"{place}{row + self.grid.first_row}"
        self._problems.append(Problem(self.file, message, self.grid.name, cell))

    def raise_problems(self) -> None:
        if self._problems:
            more = len(self._problems) - _MOST_PROBLEMS
            shown = f" The first {_MOST_PROBLEMS} problems:" if more > 0 else ""
            raise InputError(f"The matrix cannot be read.{shown}", self._problems[:_MOST_PROBLEMS])


def matrix_sheets(path: str | os.PathLike[str]) -> list[MatrixSheet]:
    """The visible sheets that hold anything."""
    file = Path(path).name
    sheets = [MatrixSheet(file, grid) for grid in read_grids(path) if not grid.hidden]
    if not any(sheet.filled for sheet in sheets):
        raise InputError("The matrix cannot be read.", [Problem(file, "the file is empty")])
    return [sheet for sheet in sheets if sheet.filled]


def number(text: str) -> float | None:
    """A blank or a dash is 0. Strengths are small, so a comma is always a decimal mark."""
    if text in _NOTHING:
        return 0
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
