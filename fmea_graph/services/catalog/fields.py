"""Merges a line with its counterpart in a catalogue, and puts the outcome into words."""

from collections.abc import Collection
from typing import Any

import msgspec

from fmea_graph.model.merge import Merge, Side, fields_of, merge
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.model.wording import field_name, shown
from fmea_graph.services.catalog.shared_fields import shared


def merge_shared(
    base: LineValues,
    ours: LineValues,
    theirs: LineValues,
    prefer: Side,
    unresolved: Collection[str] = (),
) -> Merge:
    """Of the fields that pass between a catalogue and its copies."""
    base, ours, theirs = shared(base), shared(ours), shared(theirs)
    if not unresolved and theirs in (base, ours):
        return Merge({}, {}, {}, [], [])
    return merge(fields_of(base), fields_of(ours), fields_of(theirs), prefer, unresolved=unresolved)


def changes_in(fields: Merge) -> list[str]:
    ours, theirs = fields.ours.get, fields.theirs.get
    return [change(name, ours(name), value) for name, value in fields.taken.items()] + [
        f"{field_name(name)} stays {shown(ours(name))}, not {shown(theirs(name))}"
        for name in fields.kept
    ]


def conflict_in(fields: Merge, name: str, our_place: str, their_place: str) -> str:
    ours, theirs = shown(fields.ours.get(name)), shown(fields.theirs.get(name))
    return f"{field_name(name)} is {ours} in {our_place} and {theirs} in {their_place}"


def unresolved_conflicts(conflicts: dict[str, str], said: LineValues) -> list[str]:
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
