"""Excel 97-2003 through xlrd, the only library that recognises its errors and percentages."""

import io
import re
from typing import Any

import xlrd

from fmea_graph.model.errors import FmeaError
from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid, percent_text
from fmea_graph.reading.formats.archive import DAMAGED, LOCKED
from fmea_graph.reading.formats.strays import dense


def read_xls(file: str, data: bytes) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise limits.unreadable(file, LOCKED)
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )
        grids, cells = [], 0
        for sheet in book.sheets():
            grids.append(grid := _grid(file, book, sheet))
            cells += sum(map(len, grid.rows))
            limits.check_cells(file, cells)
        return grids
    except FmeaError:
        raise
    except Exception as error:  # on a damaged file, xlrd raises errors of every kind
        raise limits.unreadable(file, LOCKED if "encrypted" in str(error) else DAMAGED) from error


def _grid(file: str, book: Any, sheet: Any) -> Grid:
    percent = {
        index
        for index, style in enumerate(book.xf_list)
        if (shown := book.format_map.get(style.format_key))
        and "%" in re.sub(r'".*?"|\\.', "", shown.format_str or "")
    }
    cells = {
        (row, column): _value(cell, book.datemode, cell.xf_index in percent)
        for row in range(sheet.nrows)
        if sheet.row_values(row).count("") < sheet.row_len(row)
        for column, cell in enumerate(sheet.row(row))
        if cell.value != ""
    }
    rows, notes = dense(file, sheet.name, cells)
    merged = [(top, left, below - 1, after - 1) for top, below, left, after in sheet.merged_cells]
    return Grid(sheet.name, rows, merged, hidden=sheet.visibility != 0, notes=notes)


def _value(cell: Any, date_mode: int, percent: bool) -> Cell:
    value: Cell = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        value = xlrd.error_text_from_code.get(value, "#VALUE!")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = "TRUE" if value else "FALSE"
    elif cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        value = xlrd.xldate_as_datetime(value, date_mode)
    elif cell.ctype == xlrd.XL_CELL_NUMBER and percent:
        value = percent_text(cell.value)
    return value
