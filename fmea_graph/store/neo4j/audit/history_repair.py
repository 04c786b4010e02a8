"""Rebuilds a complete history from the scanned history nodes, and fills its gaps."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past, runs
from fmea_graph.model.text import counted
from fmea_graph.store.neo4j.audit.damaged_records import readable
from fmea_graph.store.neo4j.audit.raw_nodes import CHANGE, PAST, Found, Key, is_node_id
from fmea_graph.store.neo4j.history import CHANGE_MAPPER, past_checksum, past_of
from fmea_graph.store.property_graph import CHECKSUM, MISFITS, Properties, checksum_of
from fmea_graph.store.scan import Damage

_MOST_DELETED = 100_000
"""A number that leaves a wider gap in the history is taken for a wrong one."""
_UNKNOWN = {"time": "", "user": "unknown", "command": "unknown", "summary": "(not readable)"}
_CHANGE_LOSS = "Its time, author and summary cannot be rebuilt. Only a backup has them."
_PAST_LOSS = (
    "Baselines, `diff` and `undo` may be wrong for the time before that change. Restore a backup "
    "if you need them."
)


class Chronicle:
    def __init__(self, changes: list[Found], past: list[Found]) -> None:
        self.placed: dict[Key, Found] = {}
        self.strangers: list[Found] = []
        self.damage: list[Damage] = []
        self.changes: dict[int, Change] = {}
        self.past: list[Past] = []
        self.doubtful: set[int] = set()
        """The changes that were deleted or edited, so that what they created is not known."""
        self._highest = len(changes) + _MOST_DELETED
        numbered = [found for found in changes if self._is_number(found.properties.get("number"))]
        first = min(numbered, key=lambda found: found.properties["number"], default=None)
        self.is_sealed = first is not None and CHECKSUM in first.properties
        """The oldest change has a checksum, and so all that came later must have one."""
        self._read_changes(changes)
        self._read_past(past)
        self._fill_gaps()

    def created(self) -> set[int]:
        return {node_id for change in self.changes.values() for node_id in change.created_ids()}

    def alive(self) -> set[int]:
        """The nodes that no change removed. Where format 1 does not tell, a node is left out."""
        alive = self.created()
        for past in self.past:
            is_kept = self.placed[PAST, past.change, past.id].properties.get("kept") is True
            (alive.add if is_kept else alive.discard)(past.id)
        return alive

    def account_for(self, node_ids: set[int]) -> None:
        """Gives each node that no change tells of to the change that most likely created it."""
        unknown = node_ids.union(past.id for past in self.past) - self.created()
        for base, group in _by_base(unknown).items():
            firsts = [
                (first, number)
                for number, change in self.changes.items()
                for first, _ in change.created
                if ids.base_of(first) == base
            ]
            for run in runs(group):
                self._add_run(run, firsts)
        for past in self.past:
            if past.change in self.doubtful:
                self._add_project(past.change, past.id)

    def _add_run(self, run: tuple[int, int], firsts: list[tuple[int, int]]) -> None:
        """Serials rise, so it lies between the changes that created its neighbours."""
        after = max((number for first, number in firsts if first < run[0]), default=0)
        before = min((number for first, number in firsts if first > run[0]), default=None)
        doubtful = [n for n in self.doubtful if after <= n and (before is None or n <= before)]
        number = min(doubtful, default=before or len(self.changes) + 1)
        if number not in self.changes:
            self._stand_in(number)
        change = self.changes[number]
        self.changes[number] = replace(change, created=tuple(sorted([*change.created, run])))
        self._add_project(number, run[0])

    def _add_project(self, number: int, node_id: int) -> None:
        change = self.changes[number]
        projects = tuple(sorted({*change.projects, ids.project_of(node_id)}))
        self.changes[number] = replace(change, projects=projects)

    def _read_changes(self, changes: list[Found]) -> None:
        edited: list[tuple[Change, Found]] = []
        for found in changes:
            if not self._is_number(number := found.properties.get("number")):
                self.strangers.append(found)
                continue
            change, fits = readable(CHANGE_MAPPER, found.properties, _UNKNOWN | {"number": number})
            runs_fit = all(_is_run(*run) for run in change.created)
            if fits and runs_fit and self._matches(found.properties, checksum_of(change)):
                if self._place((CHANGE, change.number, 0), found):
                    self.changes[change.number] = change
            else:
                edited.append((change, found))
        for change, found in sorted(edited, key=lambda pair: pair[0].number):
            if change.number > max(self.changes, default=0) + 1:
                self.strangers.append(found)
            elif self._place((CHANGE, change.number, 0), found):
                self.changes[change.number] = replace(
                    change, time=_time(change.time), created=(), projects=(), undoes=None
                )
                self.doubtful.add(change.number)
                problem = f"Change {change.number} of the history was edited."
                self.damage.append(Damage(None, problem, _CHANGE_LOSS))

    def _read_past(self, nodes: list[Found]) -> None:
        for found in nodes:
            try:
                past = past_of(found.properties)
                is_intact = self._matches(found.properties, past_checksum(found.properties))
            except MISFITS:
                is_intact = False
            fits = is_intact and self._is_number(past.change) and is_node_id(past.id)
            if not fits or (past.node and past.node.id != past.id):
                self.strangers.append(found)
            elif self._place((PAST, past.change, past.id), found):
                self.past.append(past)
        self.past.sort(key=lambda past: (past.change, past.id))
        counts = Counter(past.change for past in self.past)
        for number in sorted(self.changes):
            stored = self.placed[CHANGE, number, 0].properties.get("past_count")
            if type(stored) is int and stored > counts[number]:
                states = counted(stored - counts[number], "earlier state")
                problem = f"Change {number} of the history has lost {states} of its nodes."
                self.damage.append(Damage(None, problem, _PAST_LOSS))

    def _fill_gaps(self) -> None:
        last = max([0, *self.changes, *(past.change for past in self.past)])
        for number in range(1, last + 1):
            if number not in self.changes:
                self._stand_in(number)

    def _stand_in(self, number: int) -> None:
        near = self.changes.get(number - 1) or self.changes.get(number + 1)
        summary = "(deleted outside fmea-graph)"
        time = _time(near.time if near else "")
        self.changes[number] = Change(number, time, "unknown", "unknown", summary)
        self.doubtful.add(number)
        problem = f"Change {number} of the history was deleted."
        self.damage.append(Damage(None, problem, _CHANGE_LOSS))

    def _place(self, key: Key, found: Found) -> bool:
        if self.placed.setdefault(key, found) is not found:
            self.strangers.append(found)
        return self.placed[key] is found

    def _matches(self, properties: Properties, checksum: int) -> bool:
        return bool(properties.get(CHECKSUM, None if self.is_sealed else checksum) == checksum)

    def _is_number(self, number: object) -> bool:
        return type(number) is int and 0 < number <= self._highest


def _is_run(first: int, last: int) -> bool:
    return is_node_id(first) and is_node_id(last) and ids.base_of(first) == ids.base_of(last)


def _by_base(node_ids: Iterable[int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for node_id in sorted(node_ids):
        groups[ids.base_of(node_id)].append(node_id)
    return groups


def _time(text: str) -> str:
    """That time if it is one, else now."""
    try:
        return datetime.fromisoformat(text).astimezone(UTC).isoformat(timespec="seconds")
    except (ValueError, OverflowError):
        return datetime.now(UTC).isoformat(timespec="seconds")
