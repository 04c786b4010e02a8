"""Cells as the file formats give them, and their plain text."""

import datetime
import re
from collections.abc import Sequence
from typing import cast

import msgspec

Cell = str | float | datetime.date | datetime.time | datetime.timedelta
"""A blank cell is "". An error is its code, such as `#REF!`; a percentage is text, such as `5%`."""

Span = tuple[int, int, int, int]
"""Merged cells: top, left, bottom, right; counted from 0, both ends included."""

UNCALCULATED = "#UNCALCULATED!"
"""The text of a formula that was saved without its result."""

_ERROR = re.compile(
    r"#(N/A|NV|N/D|Н/Д|NAME\?|NOM\?|NOME\?|¿NOMBRE\?|ИМЯ\?|NAZWA\?|¡?[^\W\d]{3,}[/0]*!|##+)"
    r"|Err:\d{3}"
)
_UNSEEN = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u2060\ufeff]"
)
_BREAK = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")


class Grid(msgspec.Struct, frozen=True):
    """One sheet, or one table of a document."""

    name: str | None
    rows: list[list[Cell]]
    """All of one length. Column 0 is column A."""
    merged: Sequence[Span] = ()
    hidden: bool = False
    first_row: int = 1
    """The number that the user sees for `rows[0]`."""
    fields: Sequence[int] = ()
    """In a text file whose rows differ in length: how many fields each had."""
    separator: str | None = None
    notes: tuple[str, ...] = ()


def cell_text(cell: Cell) -> str:
    """What a cell shows, without the space around it and without invisible characters."""
    if isinstance(cell, str):
        if cell.isprintable():
            return cell.strip()
        return _UNSEEN.sub("", _BREAK.sub("\n", cell)).replace("\xa0", " ").strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell)


def column_texts(cells: Sequence[Cell]) -> list[str]:
    """`cell_text` of a whole column, computed once for each distinct cell."""
    distinct: dict[Cell, Cell] = {}
    shared = list(map(distinct.setdefault, cells, cells))
    if set(map(type, distinct)) == {str}:
        texts = cast(list[str], list(distinct))
        if "".join(texts).isprintable() and list(map(str.strip, texts)) == texts:
            return cast(list[str], shared)
    elif bool in set(map(type, cells)):  # True and 1.0 are one key
        return list(map(cell_text, cells))
    return list(map({cell: cell_text(cell) for cell in distinct}.__getitem__, shared))


def is_error(text: str) -> bool:
    """Whether this is what a spreadsheet shows for a formula that failed."""
    return text.startswith(("#", "Err:")) and _ERROR.fullmatch(text) is not None


def percent_text(fraction: float) -> str:
    return f"{fraction * 100:.12g}%"


def column_letter(index: int) -> str:
    """0 is A, 26 is AA."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    """A is 0, AA is 26."""
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def quoted(text: str, width: int = 40) -> str:
    """A cell's text for a message: on one line, and short."""
    line = " ".join(text.split())
    return f"'{line}'" if len(line) <= width else f"'{line[: width - 3]}...'"
