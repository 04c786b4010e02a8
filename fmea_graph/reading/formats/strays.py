"""Leaves out cells typed by accident far from the table. They would make the grid huge."""

from collections import Counter
from collections.abc import Collection, Mapping

from fmea_graph.model.text import counted
from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, column_letter

Place = tuple[int, int]

_MOST = 20
_ROW_GAP = 5_000
_COLUMN_GAP = 100


def find_strays(places: Collection[Place]) -> set[Place]:
    """The few filled cells that lie beyond a wide, empty stretch."""
    bottom = _edge(Counter(row for row, _ in places), _ROW_GAP)
    right = _edge(Counter(column for _, column in places), _COLUMN_GAP)
    return {(row, column) for row, column in places if row > bottom or column > right}


def _edge(counts: Counter[int], gap: int) -> int:
    beyond, last = counts.total(), 0
    for index in sorted(counts):
        if index - last > gap and beyond <= _MOST:
            break
        beyond -= counts[index]
        last = index
    return last


def stray_notes(strays: Collection[Place]) -> tuple[str, ...]:
    if not strays:
        return ()
    names = ", ".join(f"{column_letter(column)}{row + 1}" for row, column in sorted(strays))
    return (f"Left out {counted(len(strays), 'stray cell')} far from the table: {names}.",)


def dense(
    file: str, sheet: str, cells: Mapping[Place, Cell]
) -> tuple[list[list[Cell]], tuple[str, ...]]:
    """The rows of a sheet that is given as its filled cells, and a note on any strays."""
    strays = find_strays(cells)
    kept = cells.keys() - strays if strays else cells.keys()
    height = max((row for row, _ in kept), default=-1) + 1
    width = max((column for _, column in kept), default=-1) + 1
    limits.check_size(file, sheet, height, width)
    rows: list[list[Cell]] = [[""] * width for _ in range(height)]
    for row, column in kept:
        rows[row][column] = cells[row, column]
    return rows, stray_notes(strays)
