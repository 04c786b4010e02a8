"""HTML tables: what web tools save as `.xls`, and what Markdown uses for merged cells."""

from html.parser import HTMLParser

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid, Span
from fmea_graph.reading.formats.strays import Place, dense

_MOST_COVERED = limits.CELLS // 10


def read_html(file: str, text: str, notes: tuple[str, ...] = ()) -> list[Grid]:
    tables = _Tables(file, notes)
    try:
        tables.feed(text)
    except (AssertionError, ValueError) as error:  # raised for a broken declaration
        raise limits.unreadable(file, "its HTML is damaged") from error
    tables.end_table()
    return tables.grids


class _Tables(HTMLParser):
    def __init__(self, file: str, notes: tuple[str, ...]) -> None:
        super().__init__()
        self.file, self.notes = file, notes
        self.grids: list[Grid] = []
        self.cells: dict[Place, list[str]] = {}
        self.merged: list[Span] = []
        self.parts: list[str] | None = None
        self.row, self.column, self.covered, self.area = -1, 0, 0, 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.end_table()
        elif tag == "tr":
            self.row, self.column, self.parts = self.row + 1, 0, None
        elif tag in ("td", "th") and self.row >= 0:
            spans = {name: int(n) for name, n in attrs if n and n.isdecimal() and len(n) < 9}
            self._start_cell(max(spans.get("rowspan", 1), 1), max(spans.get("colspan", 1), 1))
        elif tag in ("br", "p", "li") and self.parts:
            self.parts.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag == "table":
            self.end_table()
        elif tag in ("td", "th"):
            self.parts = None

    def handle_data(self, data: str) -> None:
        if self.parts is not None:
            self.parts.append(data.replace("\n", " "))

    def _start_cell(self, down: int, across: int) -> None:
        self.covered += down * across
        if self.covered > _MOST_COVERED:
            raise limits.unreadable(self.file, f"it has more than {_MOST_COVERED:,} cells")
        while (self.row, self.column) in self.cells:
            self.column += 1
        for row in range(self.row, self.row + down):
            for column in range(self.column, self.column + across):
                self.cells[row, column] = []
        if down * across > 1:
            self.merged.append(
                (self.row, self.column, self.row + down - 1, self.column + across - 1)
            )
        self.parts = self.cells[self.row, self.column]

    def end_table(self) -> None:
        filled: dict[Place, Cell] = {
            place: "\n".join(" ".join(line.split()) for line in "".join(parts).split("\n"))
            for place, parts in self.cells.items()
            if parts
        }
        if filled:
            name = f"HTML table {len(self.grids) + 1}"
            rows, strays = dense(self.file, name, filled)
            self.area += len(rows) * len(rows[0]) if rows else 0
            limits.check_cells(self.file, self.area)
            self.grids.append(Grid(name, rows, self.merged, notes=self.notes + strays))
        self.cells, self.merged, self.parts, self.row = {}, [], None, -1
