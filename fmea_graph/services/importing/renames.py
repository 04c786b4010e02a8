"""Finds which of a sheet's items, functions and failures were renamed in the project.

It is read off the sheet's earlier lines, so nothing has to be kept up by a rename or its undo.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from msgspec.structs import replace

from fmea_graph.model.nodes import Failure, Function, Item, Line
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.structure import Path
from fmea_graph.services.graph.view import View

Named = tuple[Path, str | None]
"""An item's path, and one of its functions."""

K = TypeVar("K")
V = TypeVar("V")

_TEXTS = ("mode", "effect", "cause")


class Renames:
    """A name counts as replaced when it is gone, and most of its lines have the same new name."""

    def __init__(self, view: View, project: int, lines: Sequence[Line]) -> None:
        self.view, self.project = view, project
        edited = [(line.sheet_said, line.said) for line in lines if line.sheet_said]
        places = Counter(
            ((was.item_path, was.function), (now.item_path, now.function))
            for was, now in edited
            if (was.item_path, was.function) != (now.item_path, now.function)
        )
        self.items = self._items(places)
        self.functions = self._functions(places)
        self.texts = self._texts(edited)

    def place(self, path: Path, function: str | None) -> Named:
        if not self.items and not self.functions:
            return path, function
        moved = self.functions.get((_key(path), text_key(function or "")))
        return moved or (self._path(path), function)

    def placed(self, said: LineValues) -> LineValues:
        path, function = self.place(said.item_path, said.function)
        if (path, function) == (said.item_path, said.function):
            return said
        return replace(said, item_path=path, function=function)

    def reworded(self, said: LineValues, before: LineValues | None) -> Iterator[tuple[str, str]]:
        """The row's new texts that its sheet's other lines have given up, with what they say."""
        for field in _TEXTS if self.texts else ():
            text = getattr(said, field) or ""
            if text != getattr(before, field, None) and text_key(text) in self.texts:
                yield text, self.texts[text_key(text)]

    def _path(self, path: Path) -> Path:
        for depth in range(len(path), 0, -1):
            if renamed := self.items.get(_key(path[:depth])):
                return renamed + path[depth:]
        return path or self.items.get((), ())

    def _items(self, places: Mapping[tuple[Named, Named], int]) -> dict[Path, Path]:
        found = _commonest(
            (_key(was[: len(was) - up]), now[: len(now) - up], count)
            for ((was, _), (now, _)), count in places.items()
            for up in range(min(len(was), len(now)) or 1)
        )
        namesakes = self.view.named(self.project, Item, {path[-1] for path in found if path})
        present = {end for item in namesakes for end in self._ends(item.id)}
        return {was: now for was, now in found.items() if was not in present}

    def _functions(
        self, places: Mapping[tuple[Named, Named], int]
    ) -> dict[tuple[Path, str], Named]:
        found = _commonest(
            ((_key(path), text_key(function or "")), now, count)
            for ((path, function), now), count in places.items()
        )
        namesakes = self.view.named(self.project, Function, {name for _, name in found})
        present = {(end, f.key) for f in namesakes for end in self._ends(f.item)}
        return {
            (path, name): now
            for (path, name), now in found.items()
            if (_key(self._path(path)), name) not in present
        }

    def _texts(self, edited: Sequence[tuple[LineValues, LineValues]]) -> dict[str, str]:
        pairs = ((getattr(was, f), getattr(now, f)) for was, now in edited for f in _TEXTS)
        found = _commonest((text_key(a), b, 1) for a, b in pairs if a and b and a != b)
        present = {failure.key for failure in self.view.named(self.project, Failure, found)}
        return {was: now for was, now in found.items() if was not in present}

    def _ends(self, item: int) -> tuple[Path, Path]:
        """A sheet names an item by its path, or by its bare name."""
        path = _key(self.view.path(item))
        return path, path[-1:]


def _key(path: Path) -> Path:
    return tuple(map(text_key, path))


def _commonest(votes: Iterable[tuple[K, V, int]]) -> dict[K, V]:
    """For each key, the value that has more than half of its votes."""
    counts: dict[K, Counter[V]] = {}
    for key, value, count in votes:
        counts.setdefault(key, Counter())[value] += count
    best = ((key, *count.most_common(1)[0], count.total()) for key, count in counts.items())
    return {key: value for key, value, most, total in best if most * 2 > total}
