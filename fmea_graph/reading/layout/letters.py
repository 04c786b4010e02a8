"""Reads rating columns headed by one letter, whose meaning depends on the language."""

from collections import Counter
from itertools import combinations

from fmea_graph.reading.layout.choices import Choices
from fmea_graph.reading.layout.evidence import factors_of, is_product
from fmea_graph.reading.roles import LETTERS, RATINGS
from fmea_graph.reading.vocabulary import HINT, vocabulary


def letter_readings(columns: Choices, free: set[int], named: set[str]) -> list[dict[int, str]]:
    """The readings that suit the whole header best. `named` are the ratings headed in words."""
    letters = {
        at: letter
        for at in sorted(free)
        if (letter := columns.headings[at].meaning.letter) and _may_be_rating(columns, at, letter)
    }
    languages = _languages(columns)
    scored = []
    for custom in vocabulary().letters:
        meant = dict(zip(custom.letters, RATINGS, strict=True))
        reading = {at: meant[letter] for at, letter in letters.items() if letter in meant}
        roles = set(reading.values())
        native = custom.language in languages
        if len(roles) > 1 or (roles and _is_enough(columns, reading, named, native)):
            small = sum(columns.evidence[at].small for at in reading)
            scored.append(((len(roles - named), small, len(reading), native), reading))
    best = max((score for score, _ in scored), default=None)
    distinct = {tuple(reading.items()) for score, reading in scored if score == best}
    return [dict(reading) for reading in sorted(distinct)]


def _may_be_rating(columns: Choices, column: int, letter: str) -> bool:
    """In some sheets N numbers the rows, and R or C is the risk."""
    heading, found = columns.headings[column], columns.evidence[column]
    worded = heading.meaning.quality > HINT and len(heading.text) > 3
    if found.prose or found.yes_no or (worded and not _is_index(heading.text)):
        return False
    if letter in LETTERS or len(found.filled) < 2:
        return True
    if found.filled == [str(number + 1) for number in range(len(found.filled))]:
        return False
    before = {at: e for at, e in columns.evidence.items() if at < column and e.small}
    pairs = combinations([e for e in before.values() if set(e.numbers) - {1, None}][-12:], 2)
    product = bool(factors_of(found, before)) or any(is_product(found, pair) for pair in pairs)
    return not product or (found.small and len(found.filled) < 4)


def _is_index(header: str) -> bool:
    """The word that heads a column of row numbers is, in "O index", only a word for a rating."""
    known = vocabulary()
    return known.meaning(header).roles.keys() == {"label"} and known.mentions("score", header)


def _is_enough(columns: Choices, reading: dict[int, str], named: set[str], native: bool) -> bool:
    """One letter by itself must be of the header's language, and fill a gap or say "revised"."""
    first, role = next(iter(reading.items()))
    meaning, found = columns.headings[first].meaning, columns.evidence[first]
    if LETTERS.get(meaning.letter or "") == role:
        return True
    gap = role not in named and (bool(named) or role == "severity")
    return native and (found.small or not found.filled) and (gap or meaning.revised)


def _languages(columns: Choices) -> list[str]:
    """Those in which most of the header's words are."""
    counts: Counter[str] = Counter()
    for heading in columns.headings.values():
        counts.update(heading.meaning.languages if len(heading.text) > 1 else ())
    return [name for name, count in counts.items() if count == max(counts.values())]
