"""Maps the item paths of an original to those of its copy, after renames and moves in either."""

from collections import Counter
from collections.abc import Iterable
from itertools import takewhile

from fmea_graph.model.text import text_key
from fmea_graph.services.graph.structure import Path


def path_key(path: Path) -> Path:
    return tuple(map(text_key, path))


def below(root: Path, path: Path) -> Path | None:
    """The rest of `path`, if it starts with `root`."""
    return path[len(root) :] if path_key(path[: len(root)]) == path_key(root) else None


class Places:
    """Finds where each item is now, from where its copied lines are.

    So only the lines need updating when someone renames or moves an item.
    """

    def __init__(self, root: Path, lines: Iterable[tuple[Path, Path]]) -> None:
        """`root` is where the entry was put; each line gives its original and its copied path."""
        self.root = root
        self._votes: dict[Path, Counter[Path]] = {}
        self._known: dict[Path, Path] = {}
        for (original, copied), count in Counter(lines).items():
            for up in range(min(len(original), len(copied)) + 1):
                votes = self._votes.setdefault(path_key(original[: len(original) - up]), Counter())
                votes[copied[: len(copied) - up]] += count

    def of(self, original: Path) -> Path:
        """Under its parent if any of its lines still is, else where most of them went."""
        if original not in self._known:
            expected = self.of(original[:-1]) + original[-1:] if original else self.root
            votes = self._votes.get(path_key(original)) or Counter([expected])
            stayed = [path for path in votes if path_key(path) == path_key(expected)]
            self._known[original] = stayed[0] if stayed else votes.most_common(1)[0][0]
        return self._known[original]

    def moved(self, copied: Path, old: Path, new: Path) -> Path:
        """Follows a move or a rename from `old` to `new`, unless the copy was moved too."""
        shared = sum(takewhile(bool, map(str.__eq__, path_key(old), path_key(new))))
        untouched = path_key(copied) == path_key(self.of(old[:shared]) + old[shared:])
        return self.of(new) if untouched else copied
