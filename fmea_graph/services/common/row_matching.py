"""Matches the rows of a changed sheet to its earlier rows."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache, partial
from typing import TypeVar

from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues

Texts = tuple[str, ...]
"""The keys of a row's label, item, function, effect, mode and cause."""

T = TypeVar("T")

_MODE = 4
_ALIKE = 0.6


def match_rows(
    old: Sequence[LineValues], new: Sequence[LineValues], known: Mapping[int, int] | None = None
) -> dict[int, int]:
    """The index in `old` for each index in `new` that has one. `known` holds those by id.

    Equal texts come before the label, since labels are often running numbers that shift when a
    row is inserted. Last, a row in which one text was reworded is still the same row.
    """
    matches = dict(known or {})
    _pair(matches, dict(enumerate(old)), dict(enumerate(new)), _whole)
    key = cache(text_key)
    taken = set(matches.values())
    before = {i: _texts(said, key) for i, said in enumerate(old) if i not in taken}
    after = {i: _texts(said, key) for i, said in enumerate(new) if i not in matches}
    _pair(matches, before, after, lambda texts: texts)
    _pair(matches, before, after, lambda texts: texts[1:])
    _pair(matches, before, after, lambda texts: texts[0] or None, only_single=True)
    for index in range(1, 6):
        _pair(
            matches,
            before,
            after,
            partial(_without, index),
            only_single=index >= _MODE,
            accept=partial(_reworded, index),
        )
    return matches


def is_another_failure(old: LineValues, new: LineValues) -> bool:
    """Neither mode nor cause is a rewording, so only a label can have matched the two."""
    before, after = _texts(old, text_key), _texts(new, text_key)
    return not any(_reworded(index, before, after) for index in (_MODE, _MODE + 1))


def _pair(
    matches: dict[int, int],
    old: Mapping[int, T],
    new: Mapping[int, T],
    key: Callable[[T], Hashable | None],
    *,
    only_single: bool = False,
    accept: Callable[[T, T], bool] | None = None,
) -> None:
    """Matches the rows that are still free and have the same key, in their order."""
    taken = set(matches.values())
    groups: dict[Hashable, tuple[list[int], list[int]]] = {}
    for side, (rows, used) in enumerate(((old, taken), (new, matches))):
        for index, row in rows.items():
            if index not in used and (found := key(row)) is not None:
                groups.setdefault(found, ([], []))[side].append(index)
    for earlier, later in groups.values():
        if not only_single or len(earlier) == len(later) == 1:
            for was, now in zip(earlier, later, strict=False):
                if accept is None or accept(old[was], new[now]):
                    matches[now] = was


def _whole(said: LineValues) -> Hashable:
    texts = (said.label, said.item_path, said.function, said.effect, said.mode, said.cause)
    return texts, said.severity, said.occurrence, said.detection


def _texts(said: LineValues, key: Callable[[str], str]) -> Texts:
    path = "\n".join(map(key, said.item_path))
    label, *others = (said.label, said.function, said.effect, said.mode, said.cause)
    return key(label or ""), path, *[key(text or "") for text in others]


def _without(index: int, texts: Texts) -> Texts:
    return texts[1:index] + texts[index + 1 :]


def _reworded(index: int, old: Texts, new: Texts) -> bool:
    """Another mode or cause altogether is another line, which must not get this one's edits."""
    if index < _MODE or not old[index] or not new[index]:
        return True
    return SequenceMatcher(None, old[index], new[index]).ratio() >= _ALIKE
