"""Drops the cells of a sheet that hold nothing but a format, while its XML is unpacked.

A border drawn down to the last row makes a million of them in each column.
"""

import re
from collections.abc import Iterable, Iterator

_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
# A row that states its number stays in its place, whatever is dropped before it.
_ROW = b'<row r="'
_CELL_END = b"</c>"
_BYTES_OF_A_FILLED_CELL = 100


def without_blanks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The same XML in pieces, with plain tags. A chunk should be longer than a row."""
    rest, prefix = b"", None
    for chunk in chunks:
        if prefix is None:
            # Some writers put a namespace prefix on every tag.
            prefix = found[1] if (found := _PREFIX.search(chunk, 0, 1000)) else b""
        xml = rest + chunk
        if prefix:
            xml = xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        first, cut = xml.find(_ROW), xml.rfind(_ROW)
        if first < cut:
            yield xml[:first]
            yield from _filled(xml[first:cut])
        else:
            # No tag is cut in two, unless it is longer than a chunk.
            cut = next(at for at in (cut, xml.rfind(b"<"), len(xml)) if at > 0)
            yield xml[:cut]
        rest = xml[cut:]
    yield rest


def _filled(rows: bytes) -> Iterator[bytes]:
    """Each of the rows that has a filled cell, up to its last one."""
    if _CELL_END not in rows:
        return
    rows = rows.replace(b'"></c>', b'"/>')
    if rows.count(_CELL_END) * _BYTES_OF_A_FILLED_CELL > len(rows):
        yield rows  # There is too little to gain.
        return
    end = 0
    while (cell := rows.find(_CELL_END, end)) >= 0:
        start, end = rows.rfind(_ROW, 0, cell), rows.find(_ROW, cell)
        end = end if end >= 0 else len(rows)
        yield rows[start : rows.rfind(_CELL_END, cell, end)] + b"</c></row>"
