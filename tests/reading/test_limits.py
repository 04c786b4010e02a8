"""Files that are far too large are refused at once, under a cap on memory and time."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter

from fmea_graph.reading import limits

pytest.importorskip("resource", reason="this system cannot cap a process")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from fmea_graph.model.errors import InputError
from fmea_graph.reading.worksheets import read_worksheets
try:
    (sheet,) = read_worksheets(sys.argv[1])
    print(len(sheet.rows), "lines", *sheet.notes)
except InputError as error:
    print(error)
"""
HEAD = "Failure mode,Effect,Severity\n"


def capped(path):
    done = subprocess.run([sys.executable, "-c", CAPPED, path], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def workbook(path, *far):
    book = openpyxl.Workbook()
    book.active.append(HEAD.strip().split(","))
    book.active.append(["Leaks", "Wet", 7])
    for cell in far:
        book.active[cell] = "x"
    book.save(path)
    return path


@pytest.mark.parametrize("cell", ["XFD1048576", "A1048576", "XFD2", "Z999999", "ZZ90000"])
def test_one_stray_cell_is_an_ordinary_accident(tmp_path, cell):
    note = f"1 lines Left out 1 stray cell far from the table: {cell}."
    assert note in capped(workbook(tmp_path / "t.xlsx", cell))


def test_a_sheet_that_really_is_that_large(tmp_path):
    far = [f"XFD{1048576 - back}" for back in range(50)]
    assert "the limit is" in capped(workbook(tmp_path / "t.xlsx", *far))


@pytest.fixture(scope="module")
def bomb(tmp_path_factory):
    path = tmp_path_factory.mktemp("bomb") / "bomb.xlsx"
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(1200):
            part.write(b" " * 2**20)
    return path


def test_a_small_workbook_that_unpacks_to_more_than_a_gigabyte(bomb):
    assert "it unpacks to 1,200 MB" in capped(bomb)


def test_one_that_also_understates_its_size(bomb, tmp_path):
    size = (1200 * 2**20).to_bytes(4, "little")
    (tmp_path / "t.xlsx").write_bytes(bomb.read_bytes().replace(size, (999).to_bytes(4, "little")))
    assert "damaged" in capped(tmp_path / "t.xlsx")


def test_one_long_text_shared_by_very_many_cells(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["x" * 30_000] * 50_000)
    assert "the limit is" in capped(tmp_path / "t.xlsx")


ROW = (
    "<table:table-row {}><table:table-cell {}><text:p>x</text:p></table:table-cell>"
    "</table:table-row>"
)
LAUGHS = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]><a>&e11;</a>', "XML entities"),
        ("<a>" * 100_000, "nested"),
        (
            ROW.format(
                'table:number-rows-repeated="999999"', 'table:number-columns-repeated="999"'
            ),
            "filled cells",
        ),
    ],
    ids=["entities", "nesting", "repeats"],
)
def test_ods_that_expands_without_end(tmp_path, content, cause):
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("content.xml", content)
    assert cause in capped(tmp_path / "t.ods")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "a,b,1\n" * (limits.ROWS + 1), "rows"),
        (HEAD + "a," * 5_000, "columns"),
        (HEAD + "a" * 40_000 + ",b,1", "32,767 characters"),
        (HEAD + "a" * 4_000_000, "32,767 characters"),
        (HEAD + "a," * 900 + "\n" + "a\n" * 100_000, "cells"),
        (HEAD + "," * (limits.CELLS + 1) + "a", "more cells than the limit"),
    ],
    ids=["rows", "columns", "cell", "huge cell", "cells", "commas"],
)
def test_text_beyond_a_limit(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    assert cause in capped(tmp_path / "t.csv")


def test_a_file_beyond_the_size_limit(tmp_path):
    with (tmp_path / "t.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    assert "larger than the limit of 200 MB" in capped(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"%PDF-1.7", "a PDF document"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (bytes(range(256)) * 9, "neither text nor a workbook"),
    ],
    ids=["empty", "pdf", "locked", "binary"],
)
def test_files_that_are_no_worksheets(refusal, tmp_path, content, cause):
    (tmp_path / "t.xlsx").write_bytes(content)
    assert cause in str(refusal(tmp_path / "t.xlsx"))


def test_paths_that_are_no_files(refusal, tmp_path):
    assert "a folder" in str(refusal(tmp_path))
    assert "no such file" in str(refusal(tmp_path / "absent.csv"))
