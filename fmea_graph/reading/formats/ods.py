"""OpenDocument spreadsheets, with our own parser: calamine drops merged and error cells."""

from xml.parsers import expat

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid, Span, percent_text
from fmea_graph.reading.formats.archive import DAMAGED, Archive
from fmea_graph.reading.formats.strays import Place, dense

_CELLS = ("table:table-cell", "table:covered-table-cell")
_MOST_FILLED = limits.CELLS // 4


def read_ods(archive: Archive) -> list[Grid]:
    content = _Content(archive.file)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.characters
    parser.StartDoctypeDeclHandler = content.doctype
    try:
        parser.Parse(archive.read("content.xml"), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise limits.unreadable(archive.file, f"{DAMAGED}, without a password") from error
    return content.grids


class _Content:
    """Follows `content.xml`, in which a run of equal rows or cells is written once."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.grids: list[Grid] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.table: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.cells: dict[Place, Cell] = {}
        self.merged: list[Span] = []
        self.text: list[str] = []
        self.row = self.column = self.repeats = self.filled = self.area = 0
        self.depth = self.paragraphs = self.comments = 0

    def doctype(self, *_: object) -> None:
        raise limits.unreadable(self.file, "it declares XML entities, which no spreadsheet does")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise limits.unreadable(self.file, f"it is nested more than {limits.NESTING} deep")
        if tag in _CELLS:
            self.cell, self.text = attributes, []
        elif tag == "office:annotation":
            self.comments += 1
        elif tag.startswith("text:") and not self.comments:
            self._start_text(tag, attributes)
        elif tag == "table:table-row":
            self.column, self.repeats = 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table":
            self.table, self.cells, self.merged, self.row = attributes, {}, [], 0
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def _start_text(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "text:p":
            self.paragraphs += 1
        if tag == "text:line-break" or (tag == "text:p" and self.text):
            self.text.append("\n")
        elif tag in ("text:s", "text:tab"):
            self.text.append(" " * min(_count(attributes, "text:c"), 100))

    def characters(self, text: str) -> None:
        if self.paragraphs and not self.comments:
            self.text.append(text)

    def end(self, tag: str) -> None:
        self.depth -= 1
        if tag in _CELLS:
            self._end_cell()
        elif tag == "text:p" and not self.comments:
            self.paragraphs -= 1
        elif tag == "office:annotation":
            self.comments -= 1
        elif tag == "table:table-row":
            self.row += self.repeats
        elif tag == "table:table":
            name = self.table.get("table:name", "")
            rows, notes = dense(self.file, name, self.cells)
            self.area += len(rows) * len(rows[0]) if rows else 0
            limits.check_cells(self.file, self.area)
            hidden = self.table.get("table:style-name") in self.hidden_styles
            self.grids.append(Grid(name, rows, self.merged, hidden, notes=notes))

    def _end_cell(self) -> None:
        across = _count(self.cell, "table:number-columns-repeated")
        if (value := _value(self.cell, "".join(self.text))) != "":
            self.filled += across * self.repeats
            if self.filled > _MOST_FILLED:
                raise limits.unreadable(self.file, f"it has over {_MOST_FILLED:,} filled cells")
            for row in range(self.row, self.row + self.repeats):
                for column in range(self.column, self.column + across):
                    self.cells[row, column] = value
        down = _count(self.cell, "table:number-rows-spanned")
        wide = _count(self.cell, "table:number-columns-spanned")
        if down > 1 or wide > 1:
            self.merged.append((self.row, self.column, self.row + down - 1, self.column + wide - 1))
        self.column += across


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


def _value(attributes: dict[str, str], text: str) -> Cell:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return text
    if kind in ("float", "currency") and "office:value" in attributes:
        return float(attributes["office:value"])
    if kind == "percentage" and "office:value" in attributes:
        return percent_text(float(attributes["office:value"]))
    if kind == "date":
        return attributes.get("office:date-value", text).removesuffix("T00:00:00")
    return text or attributes.get("office:string-value", "")
