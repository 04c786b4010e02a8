"""Splits a cell with several ratings: `7/4/3` under `S/O/D`, or `4 → 2` for first and revised."""

import re
from collections.abc import Collection

from fmea_graph.reading.layout.header import Heading
from fmea_graph.reading.roles import RATINGS
from fmea_graph.reading.rows.ratings import is_unrated
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import Meaning, vocabulary
from fmea_graph.reading.words import in_brackets, without_brackets

_BETWEEN_FIGURES = re.compile(r"\s*[/×xX*·,;|-]\s*")
_BETWEEN_NAMES = re.compile(r"\s*[/×*·,;|-]\s*|\s+[xX]\s+|(?<=\b[A-Z])x|(?<=x[A-Z])x")
_PRODUCT = re.compile(r"\s*=\s*\d+$")
_ARROW = re.compile(r"\s*(?:[→➔➜⇒]|-{1,2}>|=>)\s*")
_CHANGE = re.compile(rf"(\d+){_ARROW.pattern}(\d+)")


def cut_joint_ratings(
    table: SourceTable, headings: list[Heading], sample: list[int], stated: Collection[int]
) -> list[Heading]:
    """Gives each such rating a column of its own, after the table's last."""
    kept, added, changing = [], [], _changing(table, headings, sample)
    for heading in headings:
        cells = [table.cells[heading.index][row] for row in sample]
        names = [] if heading.index in stated else _rating_names(heading.text)
        if names and _mostly_cut_into(len(names), cells):
            added += _cut_set(table, heading, names)
        elif first := changing.get(heading.index):
            kept.append(first)
            added.append(_cut_change(table, first))
        else:
            kept.append(heading)
    return kept + added


def _rating_names(header: str) -> list[str]:
    for text in (without_brackets(header), *in_brackets(header)):
        names = _BETWEEN_NAMES.split(text.strip())
        if 2 <= len(names) <= 3 and all(vocabulary().meaning(name).is_rating for name in names):
            return names
    return []


def _figures(text: str) -> list[str]:
    return _BETWEEN_FIGURES.split(_PRODUCT.sub("", text))


def _mostly_cut_into(count: int, cells: list[str]) -> bool:
    filled = [_figures(text) for text in cells if not is_unrated(text)]
    return sum(len(parts) == count for parts in filled) > len(filled) / 2


def _cut_set(table: SourceTable, heading: Heading, names: list[str]) -> list[Heading]:
    """A cell with another number of parts stays whole, to be reported as no rating."""
    cells, whole = table.cells[heading.index], table.names.pop(heading.index)
    parts = {text: found for text in set(cells) if len(found := _figures(text)) == len(names)}
    meanings = list(map(vocabulary().meaning, names))
    revised = heading.meaning.revised or any(meaning.revised for meaning in meanings)
    return [
        _add_column(
            table,
            heading,
            f"{whole}: {name}",
            Meaning(meaning.roles, revised, meaning.letter, meaning.languages),
            [parts[text][at] if text in parts else _uncut(text) for text in cells],
        )
        for at, (name, meaning) in enumerate(zip(names, meanings, strict=True))
    ]


def _uncut(text: str) -> str:
    """One number cannot be three ratings."""
    return f"{text}/?" if text.isdigit() and text != "0" else text


def _changing(table: SourceTable, headings: list[Heading], sample: list[int]) -> dict[int, Heading]:
    """The columns with arrows, if that is how the table gives revised ratings, and its only way."""
    found, arrows = {}, 0
    for heading in headings:
        cells = table.cells[heading.index]
        count = sum(_CHANGE.fullmatch(cells[row]) is not None for row in sample)
        if count and (first := _first_of_change(heading)):
            found[heading.index] = first
            arrows += count
    others = [h.meaning for h in headings if h.index not in found and h.meaning.is_rating]
    second_set = any(
        other.revised
        or other.roles.keys() & first.meaning.roles.keys() & set(RATINGS)
        or (other.letter and other.letter == first.meaning.letter)
        for other in others
        for first in found.values()
    )
    return found if arrows > 1 and not second_set else {}


def _first_of_change(heading: Heading) -> Heading | None:
    """The heading as that of the figure before the arrow, if it is a rating or the RPN."""
    meaning = heading.meaning
    if _ARROW.search(heading.text):
        meaning = vocabulary().meaning(_ARROW.split(heading.text.replace("(", " "))[0])
    if meaning.revised or not (meaning.is_rating or "rpn" in meaning.roles):
        return None
    return Heading(heading.index, heading.parts, heading.groups, meaning)


def _cut_change(table: SourceTable, heading: Heading) -> Heading:
    cells, meaning = table.cells[heading.index], heading.meaning
    changes = {text: found for text in set(cells) if (found := _CHANGE.fullmatch(text))}
    table.cells[heading.index] = [changes[text][1] if text in changes else text for text in cells]
    return _add_column(
        table,
        heading,
        f"{table.names[heading.index]}: revised",
        Meaning(meaning.roles, True, meaning.letter, meaning.languages),
        [changes[text][2] if text in changes else "" for text in cells],
    )


def _add_column(
    table: SourceTable, whole: Heading, name: str, meaning: Meaning, cells: list[str]
) -> Heading:
    at = table.cut(whole.index, name, cells)
    return Heading(at, (meaning.letter.upper() if meaning.letter else name,), (), meaning)
