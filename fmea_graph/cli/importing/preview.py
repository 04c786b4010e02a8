"""What `fmea import --dry-run` shows: each column's role, and the first lines as understood."""

from collections.abc import Iterator

import msgspec

from fmea_graph.cli.tables import LINE_FIGURES, LINE_TEXTS, Col, render
from fmea_graph.cli.terminal import printable
from fmea_graph.model.table import Table
from fmea_graph.services.common.scored_lines import LINE_COLUMNS
from fmea_graph.services.importing.report import ImportReport, SheetReport

# The effect shows on every terminal, since to mix it up with the cause is the classic misread.
_LINES = (*LINE_TEXTS[:2], Col("Effect", "effect"), Col("Cause", "cause"), *LINE_FIGURES[:4])


def reading_text(report: ImportReport) -> Iterator[str]:
    for sheet in report.sheets:
        yield from _described(sheet)


def _described(sheet: SheetReport) -> Iterator[str]:
    yield printable(f"{sheet.file} [{sheet.sheet}]" if sheet.sheet else sheet.file)
    if sheet.columns:
        rows = [(c.letter, c.header, c.role or "(kept as text)", c.reason) for c in sheet.columns]
        yield from render(Table(("Column", "Header", "Read as", "Why"), rows), None, styled=False)
        yield ""
    lines = [msgspec.structs.astuple(line) for line in sheet.first_lines]
    yield from render(Table(LINE_COLUMNS, lines), _LINES, styled=False)
    yield ""
