"""Checks a backup from end to end, and only then loads it."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Node
from fmea_graph.services.backup.backup_file import Entry, damaged, read_entries
from fmea_graph.services.graph.database import Database, writes
from fmea_graph.store import Reader

E = TypeVar("E", bound=Entry)

_HIGHEST_ID = 10**16


def restore(db: Database, path: Path, *, overwrite: bool) -> int:
    """Gives the revision that was restored."""
    for _ in _checked(path):
        pass
    return _load(db, path, overwrite=overwrite)


@writes
def _load(db: Database, path: Path, *, overwrite: bool) -> int:
    with db.store.write(db.locked_first) as writer:
        if not overwrite:
            _require_empty(writer, db.store.location)
        writer.clear()
        # Checked again as it is loaded, since the file could have changed meanwhile.
        parts = _Parts(_checked(path))
        writer.load(parts.take(Node), parts.take(Change), parts.take(Past))
        return writer.revision()


def _require_empty(reader: Reader, location: str) -> None:
    if revision := reader.revision():
        raise InputError(
            f"{location} is not empty: its history goes up to change {revision}. Restore into "
            "another database with --db, or give --overwrite to replace all that it holds."
        )


class _Parts:
    """One stream of entries as several, to be read one after the other."""

    def __init__(self, entries: Iterator[Entry]) -> None:
        self._entries = entries
        self._next = next(entries, None)

    def take(self, kind: type[E]) -> Iterator[E]:
        while isinstance(self._next, kind):
            yield self._next
            self._next = next(self._entries, None)


def _checked(path: Path) -> Iterator[Entry]:
    """The entries, as long as they are ones that a store can rely on."""
    place = (0, 0, 0)
    revision = 0
    used: dict[int, int] = {}
    created: dict[int, int] = {}
    for number, entry in enumerate(read_entries(path), 2):
        previous, place = place, _place(entry)
        if place <= previous:
            raise damaged(path, f"line {number} is repeated or out of order")
        if not _fits(entry, revision):
            raise damaged(path, f"line {number} has an impossible id or number")
        if isinstance(entry, Change):
            revision = entry.number
            for _, last in entry.created:
                created[ids.base_of(last)] = max(last, created.get(ids.base_of(last), 0))
        elif isinstance(entry, Node):
            used[ids.base_of(entry.id)] = entry.id
        yield entry
    # New ids follow on from the history's, and must not land on a node that is there.
    if not revision or any(last > created.get(base, 0) for base, last in used.items()):
        raise damaged(path, "a part of its history is missing")


def _place(entry: Entry) -> tuple[int, int, int]:
    if isinstance(entry, Node):
        return 1, 0, entry.id
    return (2, entry.number, 0) if isinstance(entry, Change) else (3, entry.change, entry.id)


def _fits(entry: Entry, revision: int) -> bool:
    if isinstance(entry, Change):
        runs_fit = all(_is_id(first) and _is_id(last) for first, last in entry.created)
        return entry.number == revision + 1 and runs_fit
    if isinstance(entry, Past):
        is_own = entry.node is None or entry.node.id == entry.id
        return 0 < entry.change <= revision and _is_id(entry.id) and is_own
    return _is_id(entry.id) and ids.base_of(entry.id) == ids.base(entry.project, entry.KIND)


def _is_id(number: int) -> bool:
    return 0 < number < _HIGHEST_ID and ids.serial_of(number) > 0
