"""Cells that hold nothing but a format are no part of a sheet, however many they are."""

import io
import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest
from xlsxwriter.utility import xl_col_to_name

from fmea_graph.reading import limits
from fmea_graph.reading.formats.xlsx_blanks import without_blanks
from fmea_graph.reading.grid import read_grids

SHEET = "xl/worksheets/sheet1.xml"
MODES = [f"Mode {number}" for number in range(20)]
TABLE = "Failure mode|Effect|Severity\n" + "\n".join(f"{mode}|Wet|7" for mode in MODES)
MEASURED = """
import sys
from fmea_graph.reading.worksheets import read_worksheets
(sheet,) = read_worksheets(sys.argv[1])
print(len(sheet.rows), next(line for line in open("/proc/self/status") if "VmHWM" in line))
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads its memory from /proc")


def formatted(path, columns, rows, cell='<c r="{}#" s="0"/>'):
    """Adds empty rows as Excel writes them, down to row `rows`."""
    cells = "".join(cell.format(xl_col_to_name(column)) for column in range(columns))
    row = f'<row r="#" spans="1:{columns}">{cells}</row>'.encode()
    with (
        zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {SHEET}:
            new.writestr(name, old.read(name))
        head, tail = old.read(SHEET).split(b"</sheetData>")
        with new.open(SHEET, "w", force_zip64=True) as part:
            part.write(re.sub(rb'(<dimension ref=")[^"]*', rb"\1A1:XFD%d" % rows, head))
            for number in range(int(re.findall(rb'<row r="(\d+)', head)[-1]) + 1, rows + 1):
                part.write(row.replace(b"#", b"%d" % number))
            part.write(b"</sheetData>" + tail)
    return path


def lines_and_megabytes(path):
    done = subprocess.run([sys.executable, "-c", MEASURED, path], capture_output=True, check=True)
    lines, _, kilobytes, _ = done.stdout.split()
    return int(lines), int(kilobytes) / 1024


@linux
@pytest.mark.long
@pytest.mark.parametrize(("columns", "rows"), [(28, limits.ROWS), (16_384, 2_000)])
def test_more_of_them_than_a_workbook_may_hold(as_xlsx, columns, rows):
    lines, megabytes = lines_and_megabytes(formatted(as_xlsx(TABLE), columns, rows))
    assert lines == 20 and megabytes < 300


@pytest.mark.parametrize("cell", ['<c r="{}#" s="0"/>', '<c r="{}#" s="0" t="n"></c>'])
@pytest.mark.parametrize(("columns", "rows"), [(20, 20_000), (16_384, 45)])
def test_they_do_not_count_towards_the_limit(as_xlsx, said, monkeypatch, cell, columns, rows):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    assert said(formatted(as_xlsx(TABLE), columns, rows, cell), "mode") == MODES


def test_filled_cells_do_count_and_all_have_a_limit(as_xlsx, refusal, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(limits, "SCANNED_BYTES", 4 * 2**20)
    for rows, cell in ((3_000, '<c r="{}#"><v>1</v></c>'), (20_000, '<c r="{}#"/>')):
        error = refusal(formatted(as_xlsx(TABLE), 20, rows, cell))
        assert "the limit is 1 MB, or 4 MB with empty cells" in str(error)


def test_merged_cells_stay(as_xlsx):
    (grid,) = read_grids(formatted(as_xlsx(TABLE, merges=["B2:B3"]), 20, 5_000))
    assert (grid.merged, len(grid.rows)) == ([(1, 1, 2, 1)], 21)


def test_an_export_comes_back_so(kb, as_csv, tmp_path):
    kb.import_files(as_csv(TABLE), "p")
    sent = formatted(kb.project().export(tmp_path / "sent.xlsx"), 30, 5_000)
    assert kb.import_files(sent).change is None


@pytest.mark.parametrize("prefix", [b"", b"x:"])
def test_no_filled_cell_is_lost_wherever_a_chunk_ends(prefix):
    empty = b'<c s="1"/>' * 30
    rows = [
        b'<row r="1"><c><v>1</v></c>%s</row><row r="2" s="1"/>' % empty,
        b'<row r="3">%s</row><row>%s<c><f>A1</f></c>%s</row>' % (empty, empty, empty),
        b'<row r="5">%s</row><row r="6">%s</row><row r="7"><c><v>7</v></c></row>' % (empty, empty),
    ]
    plain = b"<worksheet><sheetData>%s</sheetData></worksheet>" % b"".join(rows)
    xml = re.sub(rb"</?", rb"\g<0>" + prefix, plain)
    for size in range(20, len(xml) + 1):
        kept = b"".join(without_blanks(xml[at : at + size] for at in range(0, len(xml), size)))
        assert filled_cells(kept) == {(1, 1), (4, 31), (7, 1)}


def filled_cells(xml):
    found, number = set(), 0
    for row in ElementTree.fromstring(xml).iter("row"):
        number = int(row.get("r", number + 1))
        found |= {(number, column) for column, cell in enumerate(row, 1) if len(cell)}
    return found


def test_saved_as_csv(as_csv, said):
    path = as_csv(TABLE)
    path.write_bytes(path.read_bytes() + (b"," * 27 + b"\r\n") * (limits.ROWS - 21))
    assert said(path, "mode") == MODES


def test_saved_as_ods(tmp_path, said):
    empty = '<table:table-cell table:style-name="ce1" table:number-columns-repeated="{}"/>'
    rows = "".join(
        "<table:table-row>"
        + "".join(f"<table:table-cell><text:p>{t}</text:p></table:table-cell>" for t in texts)
        + f"{empty.format(16_381)}</table:table-row>"
        for texts in (line.split("|") for line in TABLE.splitlines())
    )
    rows += f'<table:table-row table:number-rows-repeated="1048555">{empty.format(16_384)}'
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("content.xml", f"<table:table>{rows}</table:table-row></table:table>")
    assert said(tmp_path / "t.ods", "mode") == MODES
