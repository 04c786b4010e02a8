"""The three-way merge, field by field, and what `--prefer` does.

"Ours" is the side that is written to. "Theirs" is a sheet, an export, or the other side of a
catalogue's copy. The base is what both sides last had in common.
"""

from collections.abc import Callable, Collection
from typing import Any, Literal, NamedTuple, TypeVar

from msgspec.structs import asdict, replace

from fmea_graph.model.nodes import Action, Line, Node
from fmea_graph.model.values import Record

R = TypeVar("R", bound=Record)
Fields = dict[str, Any]
Side = Literal["ours", "theirs"] | None
"""The side that wins where both have made a change. None: neither, so that is a conflict."""
Outcome = Literal["taken", "kept", "conflict"]
"""Their change is taken; ours is kept; or ours is kept until someone resolves the conflict."""


def fields_of(record: Record) -> Fields:
    """The record's values by field. A dict's entries count one by one, as `extra.Remarks`."""
    values: Fields = {}
    for name, value in asdict(record).items():
        if isinstance(value, dict):
            values.update({f"{name}.{key}": entry for key, entry in value.items()})
        else:
            values[name] = value
    return values


def with_fields(record: R, values: Fields) -> R:
    """The record with these values, named as by `fields_of`. None removes a dict's entry."""
    changed: Fields = {}
    for field, value in values.items():
        name, dot, key = field.partition(".")
        if dot:
            entries = {**changed.get(name, getattr(record, name)), key: value}
            changed[name] = {k: entry for k, entry in entries.items() if entry is not None}
        else:
            changed[name] = value
    return replace(record, **changed)


def stated_fields(node: Node) -> Fields:
    """All that is not derived, with what a line or an action says under `said.`."""
    values = {name: value for name, value in fields_of(node).items() if name not in node.DERIVED}
    if isinstance(node, Line | Action):
        values.update({f"said.{k}": value for k, value in fields_of(values.pop("said")).items()})
    return values


def differing(old: Fields, new: Fields) -> list[str]:
    """The names whose values differ."""
    return [name for name in {**old, **new} if old.get(name) != new.get(name)]


def preferred_side(prefer: str | None, *, theirs: str) -> Side:
    """`prefer` is the user's word for a side, and `theirs` the word that means their side."""
    return None if prefer is None else "theirs" if prefer == theirs else "ours"


def decide(prefer: Side, *, ours_changed: bool = True) -> Outcome:
    """What becomes of one change of theirs: a new value, or the removal of something."""
    if not ours_changed or prefer == "theirs":
        return "taken"
    return "kept" if prefer else "conflict"


class Merge(NamedTuple):
    """The two sides, and the outcome for each field that needed one."""

    ours: Fields
    theirs: Fields
    taken: Fields
    kept: list[str]
    conflicts: list[str]


def merge(
    base: Fields,
    ours: Fields,
    theirs: Fields,
    prefer: Side,
    *,
    unresolved: Collection[str] = (),
    is_same: Callable[[str, Any, Any], bool] = lambda _, one, other: one == other,
) -> Merge:
    """`unresolved` are earlier conflicts. `is_same` compares two values of the named field."""
    result, contested = Merge(ours, theirs, {}, [], []), []
    for name in dict.fromkeys([*unresolved, *differing(base, theirs)]):
        if is_same(name, ours.get(name), theirs.get(name)):
            continue
        if name in unresolved or not is_same(name, ours.get(name), base.get(name)):
            contested.append(name)
        else:
            result.taken[name] = theirs.get(name)
    if (outcome := decide(prefer)) == "taken":
        result.taken.update({name: theirs.get(name) for name in contested})
    else:
        (result.kept if outcome == "kept" else result.conflicts).extend(contested)
    return result
