"""Splits a user's Cypher into words, finds EXPLAIN or PROFILE, and blanks or quotes words."""

import re
from collections.abc import Iterable

Word = re.Match[str]

_TOKEN = re.compile(
    r"""
    (?P<comment> //[^\r\n]* | /\*.*?(?:\*/|\Z) )
    | '(?:[^'\\]|\\.)*+'? | "(?:[^"\\]|\\.)*+"? | `[^`]*`?
    | 0[xX][0-9a-fA-F]+ | \d+\.?\d*(?:[eE][+-]?\d+)?
    | \$?\w+ | \S
    """,
    re.VERBOSE | re.DOTALL,
)
_OPTIONS = re.compile(r"(?:(?:EXPLAIN|PROFILE) |CYPHER (?:[\d.]+ )?(?:\w+ = \w+ )*)*")
MODES = ("EXPLAIN", "PROFILE")


def words_of(text: str) -> list[Word]:
    """Names, keywords, signs and whole strings, without the comments."""
    return [found for found in _TOKEN.finditer(text) if not found["comment"]]


def options_of(text: str) -> list[Word]:
    """The first words, as far as they are like `EXPLAIN CYPHER 25 runtime=slotted`."""
    words = words_of(text)
    found = _OPTIONS.match("".join(f"{word[0].upper()} " for word in words))
    return words[: len(found[0].split())] if found else []


def modes_of(text: str) -> list[Word]:
    """EXPLAIN or PROFILE, among the options."""
    return [word for word in options_of(text) if word[0].upper() in MODES]


def without(text: str, words: Iterable[Word]) -> str:
    """Leaves spaces in their place, so that an engine's error names the right column."""
    return _replaced(text, ((word, " " * len(word[0])) for word in words))


def as_names(text: str, words: Iterable[Word]) -> str:
    """Puts the words in backticks, where they cannot be keywords."""
    return _replaced(text, ((word, f"`{word[0]}`") for word in words))


def _replaced(text: str, replacements: Iterable[tuple[Word, str]]) -> str:
    parts, at = [], 0
    for word, new in replacements:
        parts += [text[at : word.start()], new]
        at = word.end()
    return "".join([*parts, text[at:]])
