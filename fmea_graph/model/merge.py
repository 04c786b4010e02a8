"""Compares and merges records field by field."""

from typing import Any, TypeVar

from msgspec.structs import asdict, replace

from fmea_graph.model.nodes import Action, Line, Node
from fmea_graph.model.values import Record

R = TypeVar("R", bound=Record)


def fields_of(record: Record) -> dict[str, Any]:
    """The record's values by field. A dict's entries count one by one, as `extra.Remarks`."""
    values: dict[str, Any] = {}
    for name, value in asdict(record).items():
        if isinstance(value, dict):
            values.update({f"{name}.{key}": entry for key, entry in value.items()})
        else:
            values[name] = value
    return values


def with_fields(record: R, values: dict[str, Any]) -> R:
    """The record with these values, named as by `fields_of`. None removes a dict's entry."""
    changed: dict[str, Any] = {}
    for field, value in values.items():
        name, dot, key = field.partition(".")
        if dot:
            entries = {**changed.get(name, getattr(record, name)), key: value}
            changed[name] = {k: entry for k, entry in entries.items() if entry is not None}
        else:
            changed[name] = value
    return replace(record, **changed)


def stated_fields(node: Node) -> dict[str, Any]:
    """All that is not derived, with what a line or an action says under `said.`."""
    values = {name: value for name, value in fields_of(node).items() if name not in node.DERIVED}
    if isinstance(node, Line | Action):
        values.update({f"said.{k}": value for k, value in fields_of(values.pop("said")).items()})
    return values


def differing(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """The names whose values differ."""
    return [name for name in {**old, **new} if old.get(name) != new.get(name)]


def merge(base: R, ours: R, theirs: R) -> tuple[R, list[str]]:
    """Ours with their changes since `base`, and the fields where both changed and ours stands."""
    if ours in (base, theirs):
        return theirs, []
    old, mine, new = fields_of(base), fields_of(ours), fields_of(theirs)
    changed = differing(old, new)
    taken = {name: new.get(name) for name in changed if mine.get(name) == old.get(name)}
    conflicts = [name for name in changed if name not in taken and mine.get(name) != new.get(name)]
    return with_fields(ours, taken), conflicts
