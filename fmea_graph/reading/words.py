"""Splits a header into words, ignoring case, accents, plurals and spacing."""

import re
import unicodedata
from collections.abc import Collection, Iterator

Words = tuple[str, ...]

_CJK = "\u3040-\u30fa\u30fc\u3400-\u9fff"
_WORD = re.compile(f"[{_CJK}#αβλ]|[^\\W\\d_{_CJK}αβλ]+")
# failureMode, pSEV, RPNf
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\b[a-z])(?=[A-Z]{3})|(?<=[A-Z]{3})(?=[a-z]\b)")
_PLURAL = re.compile(r"(?<=\w)\((?:e?s|e?n|e|i|y|ы|и)\)|['’]s\b|-\s*\n\s*|[\u00ad\u200b]")
_BRACKETS = re.compile(r"[(\[（【][^()\[\]（）【】]*[)\]）】]")
_RUSSIAN_ENDING = re.compile(r"(?<=[а-я]{4})(?:ого|его|ыми|ими|ами|[аеиоуыья]{1,2}[хмв]?)$")
_LOOKALIKES = str.maketrans("аеорсвнкмт", "aeopcbhkmt")
_LONGEST = 9


def words(text: str) -> Words:
    """Each Chinese or Japanese character is a word; digits and punctuation are none."""
    text = _PLURAL.sub("", _HUMP.sub(" ", unicodedata.normalize("NFKC", text))).casefold()
    if not text.isascii():
        parts = unicodedata.normalize("NFD", text.replace("ł", "l").replace("œ", "oe"))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return tuple(map(_stem, _WORD.findall(text)))


def _stem(word: str) -> str:
    if len(word) > 3 and word[-1] == "s" and word[-2] != "s":
        return word[:-1]
    if len(word) > 5 and word.endswith("en"):
        return word[:-1]
    return word if word.isascii() else _RUSSIAN_ENDING.sub("", word)


def is_letter(word: str) -> bool:
    """Whether the word is one Latin or Cyrillic letter."""
    return len(word) == 1 and ("a" <= word <= "z" or "а" <= word <= "я")


def as_latin(letters: str) -> str:
    """A Cyrillic О and a Latin O look the same in a header, and are typed for each other."""
    return letters.translate(_LOOKALIKES)


def without_brackets(text: str) -> str:
    return _BRACKETS.sub(" ", text)


def in_brackets(text: str) -> list[str]:
    return [found[1:-1] for found in _BRACKETS.findall(text)]


def runs(found: Words, start: int) -> Iterator[Words]:
    """The runs of words that begin at `start`, the longest first."""
    for end in range(min(len(found), start + _LONGEST), start, -1):
        yield found[start:end]


def without(found: Words, phrases: Collection[Words]) -> Words:
    kept, at = [], 0
    while at < len(found):
        run = next((run for run in runs(found, at) if run in phrases), None)
        if run is None:
            kept.append(found[at])
        at += len(run) if run else 1
    return tuple(kept)
