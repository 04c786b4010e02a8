"""Reads the valid properties of a damaged node, and tests the result against its checksum."""

from collections.abc import Mapping
from typing import NamedTuple

from fmea_graph.model import ids
from fmea_graph.model.ids import Kind
from fmea_graph.model.nodes import Node
from fmea_graph.store.property_graph import (
    CHECKSUM,
    MISFITS,
    Properties,
    PropertyMapper,
    R,
    checksum_of,
    node_mapper,
    stored_row,
)

# What stands in for each property without which there is no record.
_BLANKS: dict[int, Properties] = {
    Kind.PROJECT: {"name": ""},
    Kind.SOURCE: {"file": ""},
    Kind.FUNCTION: {"item_uid": 0},
    Kind.FAILURE: {"name": "", "kind": "cause"},
    Kind.LINE: {"mode": ""},
    Kind.ACTION: {"line_uid": 0},
    Kind.REMOVAL: {"source": 0, "mode": ""},
}
OWNERS = {
    "CONTAINS": "parent",
    "PERFORMS": "item_uid",
    "FAILS_AS": "function_uid",
    "HAS_ACTION": "line_uid",
    "HAS_REMOVAL": "source",
}
"""The relationships that point at a node from its owner, with the property that says the same."""


class Salvaged(NamedTuple):
    node: Node
    is_intact: bool
    """It matches its checksum, or it has none and every property can be read."""


def readable(
    mapper: PropertyMapper[R], properties: Properties, blanks: Properties
) -> tuple[R, bool]:
    """The record without the properties that do not fit their fields, and whether all fit."""
    try:
        return mapper.record(properties), True
    except MISFITS:
        fitting = dict(blanks)
    for key, value in properties.items():
        try:
            mapper.record(blanks | {key: value})
        except MISFITS:
            continue
        fitting[key] = value
    return mapper.record(fitting), False


def salvaged_node(uid: int, properties: Properties, owners: Mapping[str, int]) -> Salvaged:
    """`owners` has, by its property, the start of each relationship among `OWNERS`."""
    kind = ids.kind_of(uid)
    mapper, blanks = node_mapper(kind), _BLANKS.get(kind, {}) | {"uid": uid}
    node, fits = readable(mapper, stored_row(properties) | {"uid": uid}, blanks)
    if (checksum := properties.get(CHECKSUM)) is None:
        return Salvaged(node, fits)
    if checksum_of(node) == checksum:
        return Salvaged(node, True)
    for other in (stored_row(properties) | dict(owners), properties):
        guess, _ = readable(mapper, other | {"uid": uid}, blanks)
        if checksum_of(guess) == checksum:
            return Salvaged(guess, True)
    return Salvaged(node, False)
