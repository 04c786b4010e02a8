"""Writes small worksheets. In a table given as text, `|` parts the cells and `¶` breaks a line."""

import csv
import re
import textwrap

import pytest
import xlsxwriter

from fmea_graph.model.errors import InputError
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.worksheets import read_worksheets


def _rows(table):
    lines = textwrap.dedent(table).strip("\n").split("\n")
    rows = [[cell.strip().replace("¶", "\n") for cell in line.split("|")] for line in lines]
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _write_sheet(sheet, table, merges):
    for cells in merges:
        sheet.merge_range(cells, "")
    for number, row in enumerate(_rows(table)):
        for column, text in enumerate(row):
            if re.fullmatch(r"\d+(\.\d+)?", text):
                sheet.write_number(number, column, float(text))
            elif text:
                sheet.write_string(number, column, text)


@pytest.fixture
def as_csv(tmp_path):
    def write(table, *, name="sheet.csv", encoding="utf-8", separator=","):
        with (tmp_path / name).open("w", encoding=encoding, newline="") as stream:
            csv.writer(stream, delimiter=separator).writerows(_rows(table))
        return tmp_path / name

    return write


@pytest.fixture
def as_xlsx(tmp_path):
    """Takes one table, or several by sheet name."""

    def write(tables, *, merges=(), hidden=()):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            for name, table in ({"FMEA": tables} if isinstance(tables, str) else tables).items():
                sheet = book.add_worksheet(name)
                _write_sheet(sheet, table, merges)
                sheet.hide() if name in hidden else sheet.activate()
        return tmp_path / "book.xlsx"

    return write


@pytest.fixture
def read(as_csv):
    """The one sheet of a file, or of a table given as text."""

    def one(source, **options):
        path = as_csv(source) if isinstance(source, str) else source
        (sheet,) = read_worksheets(path, ReadOptions(**options))
        return sheet

    return one


@pytest.fixture
def said(read):
    """The named fields of each line; of one field, just its values."""

    def fields(source, names, **options):
        rows = read(source, **options).rows
        found = [tuple(getattr(row.said, name) for name in names.split()) for row in rows]
        return found if " " in names else [value for (value,) in found]

    return fields


@pytest.fixture
def refusal(read):
    """The error with which a file or table is refused."""

    def error(source, **options):
        with pytest.raises(InputError) as raised:
            read(source, **options)
        return raised.value

    return error
