"""Recognises XML, YAML and our own worksheets, in which no table has to be searched for."""

import codecs
import os
import re
from pathlib import Path
from typing import Literal

from fmea_graph.model.exchange.document import DATA_COLUMN, DATA_SHEET
from fmea_graph.reading import limits

Format = Literal["xml", "own xml", "yaml", "own worksheet", "guarded text", "worksheet"]

_HEAD = 200_000
_GUARDED = re.compile(rb"(?:^|[,;\t\n\"])'+\s*[=+\-@]")


def format_of(path: str | os.PathLike[str]) -> Format:
    """A `guarded text` has cells with an apostrophe that keeps them from being formulas."""
    data = limits.read_bytes(path)
    ending = Path(path).suffix.lower()
    if data.startswith(b"PK"):
        return "own worksheet" if _has_data_sheet(Path(path).name, data) else "worksheet"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        own = any(DATA_SHEET.encode(code) in data for code in ("ascii", "utf-16-le"))
        return "own worksheet" if own else "worksheet"
    head = data[:_HEAD].replace(b"\x00", b"")
    for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        head = head.removeprefix(mark)
    if ending == ".xml" or (head.lstrip().startswith(b"<") and b"<MSRFMEA" in head):
        return "own xml" if b'GID="fmea-graph"' in head else "xml"
    if ending in (".yaml", ".yml") or head.startswith(b"fmea_graph:"):
        return "yaml"
    if DATA_COLUMN.encode() in head:
        return "own worksheet"
    return "guarded text" if b"'" in data and _GUARDED.search(data) else "worksheet"


def _has_data_sheet(file: str, data: bytes) -> bool:
    from fmea_graph.reading.formats.archive import Archive

    archive = Archive(file, data)
    marks = {
        "xl/workbook.xml": [f'name="{DATA_SHEET}"'],
        # The second is a CSV file of ours that was saved as a workbook.
        "content.xml": [f'name="{DATA_SHEET}"', f">{DATA_COLUMN}<"],
        "xl/sharedStrings.xml": [f">{DATA_COLUMN}<"],
    }
    parts = ((archive.read(name), marks[name]) for name in marks if name in archive.names)
    return any(mark.encode() in part for part, own in parts for mark in own)
