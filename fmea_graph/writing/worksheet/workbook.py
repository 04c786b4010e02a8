"""A page as an XLSX workbook, ready to be sent and printed."""

import datetime
import re
import tempfile
from itertools import groupby
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from fmea_graph.model.exchange.cells import BLANK, HEADER_LABELS, WHOLE
from fmea_graph.model.exchange.document import DATA_SHEET, ID_COLUMN
from fmea_graph.writing.exchange.packing import chunks
from fmea_graph.writing.worksheet import measures
from fmea_graph.writing.worksheet.formulas import AP_NAME, ap_constant, formulas
from fmea_graph.writing.worksheet.page import NUMERIC, Page

_FONT = {"font_name": "Arial", "font_size": 9}
_CELL = _FONT | {"border": 1, "border_color": "#8c8c8c", "valign": "top", "text_wrap": True}
_HEAD = _CELL | {"bold": True, "align": "center", "valign": "vcenter"}
_BANDS = (("#1f3864", "#dae3f3"), ("#44546a", "#e7eaee"))
_AP_COLOURS = ("#f4a6a0", "#ffe699", "#c6e0b4")
_DATE = re.compile(r"(?:19[1-9]|2\d\d)\d-\d\d-\d\d")
_CENTRED = measures.NARROW | {"severity_class", "probability_level"}
_SAMPLE, _A3, _A4 = 2_000, 8, 9
_NOTE = "fmea-graph needs this sheet to import the workbook again. Leave it as it is."


def write_workbook(path: Path, page: Page, data: str | None) -> None:
    """`data` goes into a hidden sheet."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "default_format_properties": _FONT}
        book = Workbook(str(path), options)
        book.set_properties({"title": page.project, "subject": page.title})
        _Sheet(book, page).write()
        if page.ap_table:
            book.define_name(AP_NAME, ap_constant(page.ap_table))
        if data:
            hidden = book.add_worksheet(DATA_SHEET)
            for row, text in enumerate([_NOTE, *chunks(data)]):
                hidden.write_string(row, 0, text)
            hidden.hide()
        try:
            book.close()
        except FileCreateError as error:
            raise OSError(str(error)) from error


class _Sheet:
    """Writes from the top down, since only one row is held in memory."""

    def __init__(self, book: Any, page: Page) -> None:
        self.book, self.page = book, page
        self.sheet = book.add_worksheet("FMEA")
        self.fields = [heading.field for heading in page.headings]
        step = max(1, len(page.rows) // _SAMPLE)
        sample = [texts for at, texts in enumerate(page.texts()) if at % step == 0]
        self.widths = [
            measures.column_width(heading.field, heading.title, (texts[at] for texts in sample))
            for at, heading in enumerate(page.headings)
        ]
        self.formulas = formulas(page)
        self.text = book.add_format(_CELL)
        self.figure = book.add_format(_CELL | {"align": "center"})
        self.date = book.add_format(_CELL | {"align": "left", "num_format": "yyyy-mm-dd"})
        # Typed into a cell of the text format, `=1` and `1-2` stay what they are.
        self.code = book.add_format(_CELL | {"num_format": "@"})
        self.colours = self._colours()
        self.levels = {
            level: book.add_format(_CELL | {"align": "center", "bold": True} | colour)
            for level, colour in self.colours.items()
        }

    def write(self) -> None:
        sheet, page, last = self.sheet, self.page, len(self.fields) - 1
        for at, width in enumerate(self.widths):
            sheet.set_column(at, at, width)
        if not page.plain:
            sheet.set_column(last + 1, last + 1, 12, None, {"hidden": True})
        top = self._headers(self._title_block() + 1)
        for row, (line, texts) in enumerate(zip(page.rows, page.texts(), strict=True), top + 1):
            self._row(row, texts, is_line="mode" in line.cells)
            if not page.plain:
                sheet.write_string(row, last + 1, line.key)
        bottom = top + max(len(page.rows), 1)
        self._rules(top + 1, bottom)
        # The filter takes in the ids, so that sorting moves them with their rows.
        sheet.autofilter(top, 0, bottom, last + (not page.plain))
        frozen = self.fields.index("item.0") + 1
        sheet.freeze_panes(top + 1, frozen if sum(self.widths[:frozen]) < 70 else 1)
        self._print_setup(top)

    def _title_block(self) -> int:
        """Gives the first row below it."""
        sheet, page = self.sheet, self.page
        sheet.set_row(0, 24)
        sheet.write_string(
            0, 0, page.title, self.book.add_format(_FONT | {"bold": True, "font_size": 14})
        )
        spans = self._spans()
        label_style = self.book.add_format(_CELL | {"bold": True, "bg_color": "#f2f2f2"})
        names = [*HEADER_LABELS, *(name for name in page.header if name not in HEADER_LABELS)]
        across, row = len(spans) // 2, 1
        for start in range(0, len(names), across):
            texts = [
                text
                for name in names[start : start + across]
                for text in (HEADER_LABELS.get(name, name) + ":", page.header.get(name, ""))
            ]
            widths = [sum(self.widths[left : right + 1]) for left, right in spans[: len(texts)]]
            sheet.set_row(row, measures.row_height(texts, widths))
            for at, ((left, right), text) in enumerate(zip(spans, texts, strict=False)):
                self._merged(row, left, right, text, self.text if at % 2 else label_style)
            row += 1
        sheet.set_row(row, 6)
        sheet.write_blank(row, 0, None, self.book.add_format(_FONT))
        return row

    def _spans(self) -> list[tuple[int, int]]:
        """Runs of columns for the title block: a label's, a value's, and so on."""
        spans: list[tuple[int, int]] = []
        left = 0
        for right in range(len(self.widths)):
            if sum(self.widths[left : right + 1]) >= (26 if len(spans) % 2 else 16):
                spans.append((left, right))
                left = right + 1
        return spans[: min(len(spans) // 2 * 2, 8)]

    def _headers(self, row: int) -> int:
        """The groups, and the headers below them. Gives the row of the headers."""
        sheet, headings = self.sheet, self.page.headings
        tints, left = [], 0
        for band, (group, members) in enumerate(groupby(heading.group for heading in headings)):
            (dark, light), count = _BANDS[band % 2], len(list(members))
            style = self.book.add_format(_HEAD | {"bg_color": dark, "font_color": "#ffffff"})
            self._merged(row, left, left + count - 1, group, style)
            tints += [light] * count
            left += count
        sheet.set_row(row, 26)
        level = ["" if h.field in measures.NARROW else h.title for h in headings]
        height = measures.row_height(level, [width / 1.12 for width in self.widths])
        # The filter's buttons cover the bottom of each header.
        sheet.set_row(
            row + 1, min(max(height + 14, 124 if "" in level else 0), measures.MOST_HEIGHT)
        )
        for at, (heading, tint) in enumerate(zip(headings, tints, strict=True)):
            upright = {"rotation": 90} if heading.field in measures.NARROW else {}
            style = self.book.add_format(_HEAD | {"bg_color": tint} | upright)
            self._string(row + 1, at, heading.title, style)
        if not self.page.plain:
            sheet.write_string(row + 1, len(headings), ID_COLUMN)
        return row + 1

    def _row(self, row: int, texts: list[str], *, is_line: bool) -> None:
        sheet = self.sheet
        sheet.set_row(row, measures.row_height(texts, self.widths))
        for at, (field, text) in enumerate(zip(self.fields, texts, strict=True)):
            numeric = field in NUMERIC
            style = self.figure if numeric or field in _CENTRED else self.text
            if field in ("ap", "revised_ap"):
                style = self.levels.get(text, style)
            if is_line and field in self.formulas:
                value = float(text) if numeric and text else text
                sheet.write_formula(row, at, self.formulas[field].format(row + 1), style, value)
            elif field in ("action.due", "action.closed") and (day := _day(text)):
                sheet.write_datetime(row, at, day, self.date)
            elif not text:
                sheet.write_blank(row, at, None, style)
            elif numeric and text != BLANK:
                sheet.write_number(row, at, float(text), style)
            else:
                risky = text[0] in "=+-@0123456789" and len(text) < 256 and style is self.text
                self._string(row, at, text, self.code if risky else style)

    def _string(self, row: int, column: int, text: str, style: Any) -> None:
        # XlsxWriter takes such a text for ready-made XML, unless it comes in pieces.
        if text.startswith("<r>") and text.endswith("</r>"):
            self.sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        else:
            self.sheet.write_string(row, column, text, style)

    def _merged(self, row: int, left: int, right: int, text: str, style: Any) -> None:
        if right > left:
            self.sheet.merge_range(row, left, row, right, "", style)
        if text:
            self._string(row, left, text, style)
        else:
            self.sheet.write_blank(row, left, None, style)

    def _colours(self) -> dict[str, dict[str, str]]:
        profile, found = self.page.profile, {}
        for at, level in enumerate(profile.ap_levels):
            usual = _AP_COLOURS[0 if not at else 2 if at == len(profile.ap_levels) - 1 else 1]
            colour = profile.colours.get(level, usual)
            red, green, blue = bytes.fromhex(colour[1:])
            dark = 0.299 * red + 0.587 * green + 0.114 * blue < 130
            found[level] = {"bg_color": colour, "font_color": "#ffffff" if dark else "#000000"}
        return found

    def _rules(self, top: int, bottom: int) -> None:
        """Ratings stay on their scales, and an AP's colour follows its value."""
        for at, field in enumerate(self.fields):
            if field in WHOLE:
                low, high = self.page.profile.limits(field)
                rule = {
                    "validate": "integer",
                    "criteria": "between",
                    "minimum": low,
                    "maximum": high,
                }
                message = {"error_message": f"A whole number from {low} to {high}."}
                self.sheet.data_validation(top, at, bottom, at, rule | message)
            elif field in ("ap", "revised_ap"):
                for level, colour in (self.colours | {"": {"bg_color": "#ffffff"}}).items():
                    value = '"' + level.replace('"', '""') + '"'
                    match = {"type": "cell", "criteria": "==", "value": value}
                    style = {"format": self.book.add_format(colour)}
                    self.sheet.conditional_format(top, at, bottom, at, match | style)

    def _print_setup(self, header_row: int) -> None:
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_A4 if sum(self.widths) < 170 else _A3)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
        sheet.repeat_rows(header_row - 1, header_row)
        name = " ".join(self.page.project.split())[:80].replace("&", "&&")
        sheet.set_footer(f'&L&"Arial,Regular"{name}&R&"Arial,Regular"Page &P of &N')


def _day(text: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(text) if _DATE.fullmatch(text) else None
    except ValueError:
        return None
