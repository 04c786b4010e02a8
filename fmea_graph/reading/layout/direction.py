"""Finds signs that a rating scale is inverted, with 1 as the worst. Numbers cannot show that."""

import re

from fmea_graph.reading.cells import Grid, cell_text, quoted
from fmea_graph.reading.vocabulary import vocabulary

_ONE_MEANS = re.compile(r"(?<![\d.,-])1\s*(?:[=:]|[-–] |is\b)\s*([^\d,;()=\n]+)")
_ROWS = 300
_WORST = (("severity", "severity_class", "I"), ("occurrence", "probability_level", "A"))


def inverted_by_header(role: str, texts: list[str]) -> str | None:
    """The words in which a header or its guidance says so."""
    known, worst = vocabulary(), "undetectable" if role == "detection" else "worst"
    for text in texts:
        for found in _ONE_MEANS.finditer(text):
            if known.is_a(worst, found[1]) or known.is_a("worst_of_all", found[1]):
                return quoted(found[0])
    return None


def inverted_by_legends(grids: list[Grid]) -> dict[str, str]:
    """By rating, a legend's row whose only number is 1, beside "catastrophic" or "frequent"."""
    found: dict[str, str] = {}
    for grid in grids:
        for number, row in enumerate(grid.rows[:_ROWS], grid.first_row):
            if 1 not in row and "1" not in row:
                continue
            texts = [text for cell in row if (text := cell_text(cell))]
            if len(texts) > 4 or [text for text in texts if text.isdigit()] != ["1"]:
                continue
            for role, table, worst in _WORST:
                for text in texts:
                    if vocabulary().label(table, text) == worst:
                        place = f"row {number}" + (f" of '{grid.name}'" if grid.name else "")
                        found.setdefault(role, f"'1 {text}' in {place}")
    return found
