"""Where an entry's items lie in the other tree, after renames and moves on either side."""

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
    """Reads off the lines that were taken where their items are now.

    Nothing but the lines has to be kept up when someone renames or moves an item.
    """

    def __init__(self, root: Path, lines: Iterable[tuple[Path, Path]]) -> None:
        """`root` is where the entry was put; each line gives its path there and its path here."""
        self.root = root
        self._votes: dict[Path, Counter[Path]] = {}
        self._known: dict[Path, Path] = {}
        for (there, here), count in Counter(lines).items():
            for up in range(min(len(there), len(here)) + 1):
                votes = self._votes.setdefault(path_key(there[: len(there) - up]), Counter())
                votes[here[: len(here) - up]] += count

    def of(self, there: Path) -> Path:
        """Under its parent if any of its lines still is, else where most of them went."""
        if there not in self._known:
            expected = self.of(there[:-1]) + there[-1:] if there else self.root
            votes = self._votes.get(path_key(there)) or Counter([expected])
            stayed = [path for path in votes if path_key(path) == path_key(expected)]
            self._known[there] = stayed[0] if stayed else votes.most_common(1)[0][0]
        return self._known[there]

    def moved(self, here: Path, old: Path, new: Path) -> Path:
        """Follows a move or a rename from `old` to `new`, unless one was made here too."""
        shared = sum(takewhile(bool, map(str.__eq__, path_key(old), path_key(new))))
        untouched = path_key(here) == path_key(self.of(old[:shared]) + old[shared:])
        return self.of(new) if untouched else here
