"""XLSX and XLSM through python-calamine.

Calamine gives an error cell as a blank, 40% as 0.4, and makes room for every cell up to the
last. Each would be a misread or a crash, so the sheets' XML is corrected before it reads them.
"""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from fmea_graph.model.errors import FmeaError
from fmea_graph.reading import limits
from fmea_graph.reading.cells import UNCALCULATED, Grid, column_index, percent_text
from fmea_graph.reading.formats.archive import DAMAGED, LOCKED, Archive, packed
from fmea_graph.reading.formats.strays import Place, find_strays, stray_notes
from fmea_graph.reading.formats.xlsx_blanks import without_blanks

_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml", re.IGNORECASE)
_NEEDED = re.compile(r".*\.(xml|rels)", re.IGNORECASE)
_FILLED = re.compile(rb'<c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>(?!</c>)')
_FAR = re.compile(rb' r="[A-Z](?:[A-Z]|[3-9]\d{5}|\d{7})')
_WIDE = re.compile(rb' r="([A-Z]{2,3})\d')
_LOW = re.compile(rb'<c r="[A-Z]+(\d{5,9})')
_NO_RESULT = re.compile(rb"<c ([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_NUMBER = rb'<c ([^<>]*?\bs="(?:%s)"[^<>]*)>(?:<f\b[^<>]*(?:/>|>[^<]*</f>))?<v>([^<]+)</v></c>'
_SHARED = re.compile(rb't="s"[^<>]*><(?:\w+:)?v>(\d{1,9})<')
_SHORTEST_CELL = 25
_ROOMY = 8_000_000
_COLUMNS_IN_USE = 200


def read_xlsx(archive: Archive) -> list[Grid]:
    if "xl/workbook.bin" in archive.names:
        raise limits.unreadable(archive.file, "this is a binary workbook. Save it as XLSX")
    parts = {name: _part(archive, name) for name in archive.names if _NEEDED.fullmatch(name)}
    percent = _percent_styles(parts.get("xl/styles.xml", b""))
    _check_shared_texts(archive.file, parts)
    notes: tuple[str, ...] = ()
    changed = any(len(xml) != archive.size(name) for name, xml in parts.items())
    for name in filter(_SHEET.fullmatch, list(parts)):
        xml, strays = _without_strays(archive.file, parts[name])
        xml = _as_shown(xml, percent)
        changed, parts[name] = changed or xml != parts[name], xml
        notes += stray_notes(strays)
    if not changed:  # Calamine may then unpack any part.
        archive.require_room(sum(archive.size(name) for name in archive.names if name not in parts))
    source = packed(parts) if changed else io.BytesIO(archive.data)
    parts.clear()
    return _grids(archive.file, source, notes)


def _part(archive: Archive, name: str) -> bytes:
    if _SHEET.fullmatch(name):
        return archive.kept(without_blanks(archive.chunks(name)))
    return archive.read(name)


def _grids(file: str, source: io.BytesIO, notes: tuple[str, ...]) -> list[Grid]:
    grids, cells = [], 0
    with _guarded(file), CalamineWorkbook.from_filelike(source) as book:
        source.close()
        for index, about in enumerate(book.sheets_metadata):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_index(index)
            bottom, right = sheet.end or (0, 0)
            limits.check_size(file, about.name, bottom + 1, right + 1)
            cells += (bottom + 1) * (right + 1)
            limits.check_cells(file, cells)
            grids.append(
                Grid(
                    about.name,
                    sheet.to_python(skip_empty_area=False),
                    merged=[(*start, *end) for start, end in sheet.merged_cell_ranges or ()],
                    hidden=about.visible != SheetVisibleEnum.Visible,
                    notes=notes,
                )
            )
    return grids


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise limits.unreadable(file, LOCKED) from error
    except (FmeaError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise limits.unreadable(file, DAMAGED) from error


def _check_shared_texts(file: str, parts: dict[str, bytes]) -> None:
    """A text is stored once for all the cells that hold it, but each of them gets a copy."""
    shared = b"".join(xml for name, xml in parts.items() if "sharedstrings" in name.lower())
    sizes = list(map(len, shared.split(b"si>")[1::2]))
    sheets = [xml for name, xml in parts.items() if _SHEET.fullmatch(name)]
    if max(sizes, default=0) * sum(map(len, sheets)) // _SHORTEST_CELL > limits.UNPACKED_BYTES:
        used = Counter(int(index) for xml in sheets for index in _SHARED.findall(xml))
        if sum(size * used[index] for index, size in enumerate(sizes)) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // 2**20
            raise limits.unreadable(file, f"its cells hold too much text; the limit is {limit} MB")


def _without_strays(file: str, xml: bytes) -> tuple[bytes, set[Place]]:
    if not _FAR.search(xml):
        return xml, set()
    height = max(map(int, set(_LOW.findall(xml))), default=10_000)
    width = max((column_index(name.decode()) for name in set(_WIDE.findall(xml))), default=25) + 1
    if height * width <= _ROOMY and width <= _COLUMNS_IN_USE:
        return xml, set()
    columns: dict[bytes, int] = {}
    starts: dict[Place, int] = {}
    for cell in _FILLED.finditer(xml):
        if cell[1] not in columns:
            columns[cell[1]] = column_index(cell[1].decode())
        starts[int(cell[2]) - 1, columns[cell[1]]] = cell.start()
    strays = find_strays(starts)
    for start in sorted((starts.pop(place) for place in strays), reverse=True):
        xml = xml[:start] + xml[xml.find(b"</c>", start) + 4 :]
    height = max((row for row, _ in starts), default=0) + 1
    limits.check_size(file, None, height, max((column for _, column in starts), default=0) + 1)
    return xml, strays


def _as_shown(xml: bytes, percent_styles: list[bytes]) -> bytes:
    """Turns errors, formulas without a result and percentages into text cells."""
    xml = xml.replace(b' t="e"', b' t="str"')
    if b"</f>" in xml:
        xml = _NO_RESULT.sub(_uncalculated, xml)
    if percent_styles:
        xml = re.sub(_NUMBER % b"|".join(percent_styles), _percentage, xml)
    return xml


def _uncalculated(cell: re.Match[bytes]) -> bytes:
    # A formula whose result is the empty text is saved the same way, but typed as text.
    return cell[0] if b't="str"' in cell[1] else _text_cell(cell[1], UNCALCULATED)


def _percentage(cell: re.Match[bytes]) -> bytes:
    if re.search(rb'\bt="(?!n")', cell[1]):
        return cell[0]
    try:
        return _text_cell(cell[1], percent_text(float(cell[2])))
    except ValueError:
        return cell[0]


def _text_cell(attributes: bytes, text: str) -> bytes:
    return b'<c %s t="str"><v>%s</v></c>' % (re.sub(rb'\bt="\w*"', b"", attributes), text.encode())


def _percent_styles(styles: bytes) -> list[bytes]:
    """The numbers of the cell styles that show a percentage."""
    formats = {b"9", b"10"}
    for tag in re.findall(rb"<(?:\w+:)?numFmt [^<>]*>", styles):
        number = re.search(rb'numFmtId="(\d+)"', tag)
        if number and b"%" in re.sub(rb"&quot;.*?&quot;|\\.", b"", tag):
            formats.add(number[1])
    start = styles.find(b"cellXfs")
    tags = re.findall(rb"<(?:\w+:)?xf\b[^<>]*>", styles[start : styles.rfind(b"cellXfs")])
    used = (re.search(rb'numFmtId="(\d+)"', tag) for tag in tags)
    return [b"%d" % index for index, found in enumerate(used) if found and found[1] in formats]
