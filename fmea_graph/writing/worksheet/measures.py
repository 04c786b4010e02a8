"""Column widths and row heights. Excel fits no row to its text when it opens a file."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from fmea_graph.model.exchange.cells import WHOLE

NARROW = frozenset((*WHOLE, "rpn", "revised_rpn", "ap", "revised_ap", "classification"))
"""Their headers are written vertically."""
LINE_HEIGHT = 12.0
MOST_HEIGHT = 409.0


def text_width(text: str) -> float:
    """In digits of the sheet's font."""
    if text.isascii():
        return len(text) * (1.25 if text.isupper() else 0.95)
    return sum(1.9 if unicodedata.east_asian_width(mark) in "WF" else 1.05 for mark in text)


def column_width(field: str, title: str, texts: Iterable[str]) -> float:
    """Wide enough for most cells in three lines, and for the header's longest word."""
    widths = sorted(text_width(text) for text in texts if text)
    if field in NARROW:
        return min(max(4.0, widths[-1] + 1.5 if widths else 0), 14)
    longest_word = max(map(text_width, title.replace("/", " ").split()), default=0)
    usual = widths[len(widths) * 9 // 10] if widths else 0
    wanted = (
        max(usual + 2, 0 if field == "label" else 10) if usual <= 14 else max(16, usual / 3 + 4)
    )
    return round(min(max(wanted, longest_word + 2, text_width(title) / 6 + 2), 42), 1)


@lru_cache(maxsize=100_000)
def lines_in(text: str, width: float) -> int:
    """How many lines a wrapped text takes."""
    room, count = max(width - 0.8, 1), 0
    for paragraph in text.split("\n"):
        count, used = count + 1, 0.0
        for word in map(text_width, paragraph.split()):
            if used and used + 0.6 + word > room:
                count, used = count + 1, 0
            more, used = divmod(used + (0.6 if used else 0) + word, room + 1e-6)
            count += int(more)
    return count


def row_height(texts: Sequence[str], widths: Sequence[float]) -> float:
    lines = (lines_in(text, width) for text, width in zip(texts, widths, strict=True) if text)
    return min(max(lines, default=1) * LINE_HEIGHT + 4, MOST_HEIGHT)
