"""Opens any table file as grids of cells. Its content decides the format, not its ending."""

import os
import re
from pathlib import Path

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid, cell_text, column_letter

__all__ = ["Cell", "Grid", "cell_text", "column_letter", "read_grids", "worksheet_grids"]

_FOREIGN = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a text document",
}
_MARKDOWN = (".md", ".markdown")
_PLAIN = (".csv", ".tsv")
_HTML = re.compile(r"<table\b", re.IGNORECASE)
FORMATS = "XLSX, XLSM, XLS, ODS, CSV, TSV and Markdown"


def read_grids(path: str | os.PathLike[str], encoding: str | None = None) -> list[Grid]:
    """Every sheet of a workbook, hidden ones too, or every table of a text file."""
    data = limits.read_bytes(path)
    file, ending = Path(path).name, Path(path).suffix.lower()
    if not data:
        raise limits.unreadable(file, "the file is empty")
    for mark, kind in _FOREIGN.items():
        if data.startswith(mark):
            raise limits.unreadable(file, f"this is {kind}; worksheets can be {FORMATS}")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zipped(file, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        from fmea_graph.reading.formats.xls import read_xls

        return read_xls(file, data)
    return _textual(file, ending, data, encoding)


def worksheet_grids(path: str | os.PathLike[str], encoding: str | None = None) -> list[Grid]:
    """The same, with a Markdown document's cards as one table."""
    grids = read_grids(path, encoding)
    if Path(path).suffix.lower() not in _MARKDOWN:
        return grids
    from fmea_graph.reading.layout.cards import join_cards

    return join_cards(Path(path).name, grids)


def _zipped(file: str, data: bytes) -> list[Grid]:
    from fmea_graph.reading.formats.archive import Archive

    archive = Archive(file, data)
    if "content.xml" in archive.names:
        from fmea_graph.reading.formats.ods import read_ods

        return read_ods(archive)
    if any(name.lower().startswith(("xl/", "xl\\")) for name in archive.names):
        from fmea_graph.reading.formats.xlsx import read_xlsx

        return read_xlsx(archive)
    raise limits.unreadable(file, f"this is not a workbook; worksheets can be {FORMATS}")


def _textual(file: str, ending: str, data: bytes, encoding: str | None) -> list[Grid]:
    from fmea_graph.reading.formats import decoding, delimited, html_tables, markdown

    text, notes = decoding.decode(file, data, encoding)
    if text.lstrip().startswith("<?xml") and "schemas-microsoft-com:office:spreadsheet" in text:
        raise limits.unreadable(file, "this is an XML Spreadsheet 2003. Save it as XLSX")
    if ending in _MARKDOWN or (ending not in _PLAIN and markdown.has_table(text)):
        tables = markdown.read_markdown(file, text, notes)
        return tables + (html_tables.read_html(file, text, notes) if _HTML.search(text) else [])
    if text.lstrip().startswith("<") and _HTML.search(text):
        return html_tables.read_html(file, text, notes)
    return [delimited.read_delimited(file, text, notes)]
