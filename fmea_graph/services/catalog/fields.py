"""Merges a line with its counterpart field by field, and puts the outcome into words."""

from collections.abc import Collection, Sequence
from typing import Any

import msgspec

from fmea_graph.model.merge import differing, fields_of, merge
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.model.wording import field_name, shown
from fmea_graph.services.catalog.shared_fields import shared


class Merged(msgspec.Struct, frozen=True):
    ours: dict[str, Any]
    theirs: dict[str, Any]
    taken: dict[str, Any]
    """Their values that replace ours."""
    conflicts: list[str]
    """Fields that both sides changed, where ours stands."""
    kept: Sequence[str] = ()
    """Conflicts that were settled for our side."""

    def settled(self, prefer: str | None, theirs: str) -> "Merged":
        """Without conflicts if a side is preferred. `theirs` is the name of their side."""
        if prefer == theirs:
            won = {name: self.theirs.get(name) for name in self.conflicts}
            return Merged(self.ours, self.theirs, self.taken | won, [])
        return Merged(self.ours, self.theirs, self.taken, [], self.conflicts) if prefer else self

    def changes(self) -> list[str]:
        ours, theirs = self.ours.get, self.theirs.get
        return [change(name, ours(name), value) for name, value in self.taken.items()] + [
            f"{field_name(name)} stays {shown(ours(name))}, not {shown(theirs(name))}"
            for name in self.kept
        ]

    def conflict(self, name: str, here: str, there: str) -> str:
        ours, theirs = shown(self.ours.get(name)), shown(self.theirs.get(name))
        return f"{field_name(name)} is {ours} in {here} and {theirs} in {there}"


def merged(
    base: LineValues, ours: LineValues, theirs: LineValues, standing: Collection[str] = ()
) -> Merged:
    """`standing` names earlier conflicts that nobody has settled."""
    base, ours, theirs = shared(base), shared(ours), shared(theirs)
    if not standing and theirs in (base, ours):
        return Merged({}, {}, {}, [])
    said, clashes = merge(base, ours, theirs)
    mine, new, result = fields_of(ours), fields_of(theirs), fields_of(said)
    conflicts = [n for n in dict.fromkeys([*standing, *clashes]) if mine.get(n) != new.get(n)]
    taken = {name: result.get(name) for name in differing(mine, result) if name not in conflicts}
    return Merged(mine, new, taken, conflicts)


def standing_conflicts(conflicts: dict[str, str], said: LineValues) -> list[str]:
    """Those of `Origin.conflicts` whose local value nobody has changed since."""
    values = fields_of(said) if conflicts else {}
    return [name for name, value in conflicts.items() if as_json(values.get(name)) == value]


def as_json(value: Any) -> str:
    return msgspec.json.encode(value).decode()


def change(name: str, old: Any, new: Any) -> str:
    return f"{field_name(name)} {shown(old)} → {shown(new)}"


def gist(said: LineValues) -> str:
    return said.mode + (f"; cause: {said.cause}" if said.cause else "")


def texts_of(said: LineValues) -> tuple[str, ...]:
    """Equal for two lines of one item that say the same, whatever their ratings."""
    return tuple(text_key(t or "") for t in (said.function, said.mode, said.effect, said.cause))
