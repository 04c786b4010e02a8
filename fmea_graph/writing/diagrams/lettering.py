"""Measures and wraps text by Arial's widths. In another font it is drawn to the same width."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

FONTS = ("Arial", "Liberation Sans", "Helvetica", "Arimo")

# What XML cannot hold, and what would reorder the text around it.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_EMS = {
    **dict.fromkeys(" !',./:;[\\]|fijltI", 0.29),
    **dict.fromkeys('"()*-r{}`·‘’‚“”„°²³', 0.37),
    **dict.fromkeys("ckJsvxyz", 0.51),
    **dict.fromkeys("–×±«»€£§", 0.58),
    **dict.fromkeys("mMwW%@…—жмшщфюыЖМШЩФЮЫÆŒæœ", 0.95),
}
_BOLD = 1.09
_NEVER_FIRST = "，。、；：！？）】」』》"
_LONGEST = 2000


def clean(text: str) -> str:
    return _UNSAFE.sub("\ufffd", " ".join(text[:_LONGEST].split()))


def width_of(text: str, size: float, *, bold: bool = False) -> float:
    return sum(map(_ems, text)) * size * (_BOLD if bold else 1)


def wrap(text: str, room: float, size: float, most: int, *, bold: bool = False) -> list[str]:
    """At most `most` rows that fit the room; an ellipsis ends a text that is longer."""
    rows = [""]
    for piece in _pieces(clean(text), room / size / (_BOLD if bold else 1)):
        if width_of((rows[-1] + piece).rstrip(), size, bold=bold) <= room:
            rows[-1] += piece
        elif len(rows) < most:
            rows.append(piece)
        else:
            last = rows[-1].rstrip()
            while last and width_of(last + "…", size, bold=bold) > room:
                last = last[:-1]
            rows[-1] = last + "…"
            break
    return [row.rstrip() for row in rows if row.strip()]


def _pieces(text: str, room: float) -> Iterator[str]:
    """Runs within which no row ends: a word, an East Asian character, or all that fits."""
    piece, used = "", 0.0
    for char in text:
        ems = _ems(char)
        may_break = piece[-1:] in (" ", "/", "-") or _is_wide(char) or _is_wide(piece[-1:] or " ")
        clings = char == " " or char in _NEVER_FIRST or not ems
        if piece and ((may_break and not clings) or (used + ems > room and char != " ")):
            yield piece
            piece, used = "", 0.0
        piece, used = piece + char, used + ems
    yield piece


def _is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in "WF"


@cache
def _ems(char: str) -> float:
    if char in _EMS:
        return _EMS[char]
    if unicodedata.combining(char):
        return 0
    if _is_wide(char):
        return 1.25 if unicodedata.category(char) == "So" else 1
    if char.isupper():
        return 0.74
    if char.isascii():
        return 0.58
    return 0.64 if char.isalpha() else 1
