"""Finds and removes references to nodes that do not exist."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec.structs import fields, replace

from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.nodes import Failure, Item, Line, Node

_Kinds = type[Node] | tuple[type[Node], ...]
# Those that are no stored fields are left out: a catalogue's line may be gone while copies remain.
REFERENCES: dict[type[Node], dict[str, _Kinds]] = {
    kind.type: {
        reference.field: (Failure, Line) if reference.to is Node else reference.to
        for reference in (*kind.stated, *kind.derived)
        if reference.field in kind.type.__struct_fields__
    }
    for kind in KINDS.values()
}
REFERENCES[Line] |= {"item": Item, "named_effects": Failure, "linked_effects": Failure}
_ACROSS_PROJECTS = {"cause", "cause_link", "linked_effects", "feeds", "linked", "cut"}
_REQUIRED = {(kind, f.name) for kind in KINDS for f in fields(kind) if f.type is int}


def held(value: Any) -> Iterator[int]:
    """The ids in a field, which has none, one, several, or pairs that start with one."""
    if isinstance(value, tuple):
        yield from (entry[0] if isinstance(entry, tuple) else entry for entry in value)
    elif value is not None:
        yield value


def dangling(node: Node, nodes: Mapping[int, Node]) -> Iterator[tuple[str, int]]:
    """Each field with each id in it that leads to no node of the right kind and project."""
    for name, kinds in REFERENCES.get(type(node), {}).items():
        for other in held(getattr(node, name)):
            is_near = name in _ACROSS_PROJECTS or ids.project_of(other) == node.project
            if not (is_near and isinstance(nodes.get(other), kinds)):
                yield name, other


def without(node: Node, name: str, other: int) -> Node:
    """A field that must have an id gets 0, as in a line that is not derived yet."""
    value = getattr(node, name)
    if name == "named_effects":
        return replace(node, **{name: ()})  # Each has its place, so one cannot be left out.
    if isinstance(value, tuple):
        return replace(
            node, **{name: tuple(entry for entry in value if other not in held((entry,)))}
        )
    return replace(node, **{name: 0 if (type(node), name) in _REQUIRED else None})
