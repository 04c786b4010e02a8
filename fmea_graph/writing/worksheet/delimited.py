"""A page as CSV."""

from collections.abc import Iterator, Mapping
from typing import TextIO

from fmea_graph.model.exchange.cells import BLANK
from fmea_graph.model.exchange.document import DATA_COLUMN, ID_COLUMN, SOURCE_COLUMN
from fmea_graph.writing.csv_table import write_csv
from fmea_graph.writing.worksheet.page import NUMERIC, Page


def write_page(stream: TextIO, page: Page, data: Mapping[int, tuple[str, str]]) -> None:
    """`data` has each line's source, and its hidden data."""
    titles = [heading.title for heading in page.headings]
    ours = [] if page.plain else [ID_COLUMN, SOURCE_COLUMN, DATA_COLUMN]
    write_csv(stream, titles + ours, _rows(page, data))


def _rows(page: Page, data: Mapping[int, tuple[str, str]]) -> Iterator[list[str | float]]:
    numeric = [at for at, heading in enumerate(page.headings) if heading.field in NUMERIC]
    for row, texts in zip(page.rows, page.texts(), strict=True):
        cells: list[str | float] = list(texts)
        # As a text, a negative figure would be guarded like a formula.
        for at in numeric:
            if texts[at].startswith("-") and texts[at] != BLANK:
                cells[at] = float(texts[at])
        if not page.plain:
            cells += [row.key, *(data[row.serial] if "mode" in row.cells else ("", ""))]
        yield cells
