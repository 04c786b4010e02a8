"""The ids that records hold of other nodes, and what to do when such a node is not there."""

from collections.abc import Iterator, Mapping
from typing import Any

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Removal, Source

_UPPER = (Failure, Line)
_Kinds = type[Node] | tuple[type[Node], ...]
# A catalogue's line may be gone while its copies remain, so `origin` is not among them.
REFERENCES: dict[type[Node], dict[str, _Kinds]] = {
    Line: {
        "source": Source,
        "item": Item,
        **dict.fromkeys(["mode", "cause", "cause_link"], Failure),
        **dict.fromkeys(["named_effects", "linked_effects"], Failure),
        "feeds": Line,
        **dict.fromkeys(["linked", "cut"], _UPPER),
    },
    Failure: {"function": Function, "linked": _UPPER, "influences": Failure},
    Function: {"item": Item, "supports": Function},
    Item: {"parent": Item, "interfaces": Item, "contributes": Function},
    Action: {"line": Line},
    Removal: {"source": Source},
}
_ACROSS_PROJECTS = {"cause", "cause_link", "linked_effects", "feeds", "linked", "cut"}
_REQUIRED = {
    (Line, "item"),
    (Line, "mode"),
    (Function, "item"),
    (Action, "line"),
    (Removal, "source"),
}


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
