"""Tells which texts say the same in other spelling, without comparing them in pairs.

Each text is reduced to a few keys, and texts that share a key are alike. Only what cannot change
the meaning is reduced: numbers, signs, word order and words such as high and low all count.

>>> alike(["Worn seals", "Seal is worn", "Sensor 1 fails", "Sensor 2 fails"])
[0, 0, 2, 3]
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from fmea_graph.model.text import text_key

_HAN = "\u3040-\u30ff\u3400-\u9fff"
_TOKEN = re.compile(
    rf"(?:(?<!\w)[-−])?\d+(?:[.,]\d+)*|[{_HAN}]|[^\W\d_{_HAN}]+|[,;、]|(?<=\w)[-−](?!\s*\w)"
    r"|[^\w\s\-−–—.。:'\"‘’“”()\[\]/!?]"
)
_FILLERS = frozenset({"the", "an", "is", "are", "的", "了"})
_ENDINGS = ("ing", "ed", "es", "s", "e")
_SHORTEST_TYPO = 6
_LONGEST_TYPO = 30
_VOWELS = frozenset("aeiouy")


def alike(texts: Sequence[str]) -> list[int]:
    """For each text, the index of the first one that says the same."""
    tokens = [_tokens(text) for text in texts]
    spellings = _spellings(Counter(word for words in tokens for word in set(words)))
    stem = cache(lambda word: _stem(spellings.get(word) or word))
    first: dict[str, int] = {}
    groups: list[int] = []
    for index, words in enumerate(tokens):
        keys = list(_keys([stem(word) for word in words], words)) or [texts[index]]
        group = min((groups[first[key]] for key in keys if key in first), default=index)
        groups.append(group)
        for key in keys:
            first.setdefault(key, index)
    return groups


def one_letter_apart(text: str, other: str) -> bool:
    """One has a letter more, inside a word or at its end.

    >>> [one_letter_apart("heats to slowly", t) for t in ("heats too slowly", "heats to slowly 2")]
    [True, False]
    >>> one_letter_apart("valve locked", "valve blocked"), one_letter_apart("pin 1", "pin 12")
    (False, False)
    """
    short, long = sorted((text, other), key=len)
    if len(long) != len(short) + 1:
        return False
    at = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    pair = long[at - 1 : at + 1]
    # In Chinese and Japanese a character is a word, and may be "not".
    return pair.isalpha() and not re.search(f"[{_HAN}]", pair) and short[at:] == long[at + 1 :]


def _tokens(text: str) -> list[str]:
    words = [word for word in _TOKEN.findall(text_key(text)) if word not in _FILLERS]
    return [("," if word in ";、" else word) for word in words]


def _keys(stems: list[str], words: list[str]) -> Iterator[str]:
    if not any(word.isalnum() for word in words):
        return
    # Spaces and hyphens: "build-up", "build up", "buildup". Two numbers stay apart.
    yield "".join(f" {word} " if word[-1].isdigit() else word for word in words if word != ",")
    # A list in any order: "Fire, fuel loss".
    yield ",".join(sorted(phrase.strip() for phrase in " ".join(stems).split(",")))
    # "Seal worn" and "Worn seal". With a short word, as in "A to B", the order matters.
    if 2 <= len(stems) <= 4 and all(len(word) > 2 and word.isalpha() for word in words):
        yield " ".join([stems[-1], *stems[:-1]])


def _stem(word: str) -> str:
    if word.isascii() and not word.endswith("ss"):
        for ending in _ENDINGS:
            if word.endswith(ending) and len(word) - len(ending) >= 3:
                return word.removesuffix(ending)
    return word


def _spellings(counts: Counter[str]) -> dict[str, str]:
    """The word that was meant, for each that stands in one text only and is one slip from it."""
    words = [w for w in counts if _SHORTEST_TYPO <= len(w) <= _LONGEST_TYPO and w.isalpha()]
    seen: dict[str, str] = {}
    meant: dict[str, str] = {}
    for word in sorted(words, key=lambda word: (-counts[word], -len(word), word)):
        # Two words are one slip apart only if they are equal after dropping a letter at most.
        shortened = [word, *(word[:at] + word[at + 1 :] for at in range(1, len(word)))]
        near = (seen[key] for key in shortened if key in seen) if counts[word] == 1 else ()
        if right := next((other for other in near if _is_slip(word, other)), None):
            meant[word] = right
        else:
            for key in shortened:
                seen.setdefault(key, word)
    return meant


def _is_slip(word: str, other: str) -> bool:
    """A letter dropped or doubled, two swapped, or a wrong vowel; "filter" is no "filler"."""
    if len(word) != len(other):
        # "locked" and "blocked" never meet, since the first letter is not dropped.
        return True
    at = [index for index, pair in enumerate(zip(word, other, strict=True)) if len(set(pair)) > 1]
    if len(at) == 1:
        return at[0] < len(word) - 1 and {word[at[0]], other[at[0]]} <= _VOWELS
    return len(at) == 2 and at[1] == at[0] + 1 and sorted(word) == sorted(other)
