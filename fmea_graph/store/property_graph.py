"""Records as Cypher sees them: labelled nodes with plain properties, and relationships.

Each field becomes a property of its name, so a new field needs no change here. What a row
`said` is spread over its node. Whatever a property cannot hold is JSON text.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum, auto
from functools import cache
from hashlib import blake2b
from typing import Any, Generic, NamedTuple, TypeVar
from zlib import crc32

import msgspec
from msgspec import inspect

from fmea_graph.model import ids
from fmea_graph.model.fields import PUBLIC_NAMES
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INWARD, link_properties, links_of
from fmea_graph.model.nodes import TYPE_OF_KIND, Item, Line, Node, Removal, Source

MARKER = "FmeaGraph"
"""The label of all that is ours."""
ROLES: dict[Enum, str] = {
    Link.CAUSES: "Cause",
    Link.SHOWS_AS: "FailureMode",
    Link.RESULTS_IN: "Effect",
}
"""The label that a failure earns by having such a link."""
CHECKSUM = "checksum"
"""The property by which we know a record that was edited in Cypher."""
MISFITS = (ValueError, TypeError, LookupError, RecursionError, msgspec.MsgspecError)
"""What reading a record raises where a property is not what its field takes."""

Properties = dict[str, Any]
R = TypeVar("R", bound=msgspec.Struct)

_SPREAD = "said"
_OWN_NAMES = {"id": "uid"} | {
    name: f"{name}_uid" for name in ("item", "function", "mode", "cause", "line")
}
_ADDED = ("id", "project", "lookup", "first_row", "origin_uid", "origin_version", CHECKSUM)
_PLAIN = (
    inspect.BoolType,
    inspect.FloatType,
    inspect.IntType,
    inspect.LiteralType,
    inspect.NoneType,
    inspect.StrType,
)


_encode_sorted = msgspec.json.Encoder(order="sorted").encode


class _Field(NamedTuple):
    name: str
    property: str
    is_json: bool


def _is_plain(kind: inspect.Type) -> bool:
    if isinstance(kind, inspect.UnionType):
        return all(map(_is_plain, kind.types))
    if isinstance(kind, inspect.VarTupleType):
        return isinstance(kind.item_type, inspect.IntType | inspect.StrType)
    return isinstance(kind, _PLAIN)


class _Fields:
    """The properties of one record's fields."""

    def __init__(
        self, record: inspect.Type, renamed: Mapping[str, str], taken: set[str], prefix: str
    ) -> None:
        assert isinstance(record, inspect.StructType)
        self.by_name: dict[str, _Field] = {}
        # A default such as an action's status "open" is written out, so that queries find it.
        self.defaults: Properties = {}
        for field in record.fields:
            if field.name == _SPREAD:
                continue
            stored = field.encode_name
            name = renamed.get(stored, stored)
            name = prefix + name if name in taken else name
            taken.add(name)
            self.by_name[stored] = _Field(stored, name, not _is_plain(field.type))
            if isinstance(field.default, str):
                self.defaults[name] = field.default
        self.by_property = {field.property: field for field in self.by_name.values()}

    def write(self, values: Properties, properties: Properties) -> None:
        properties.update(self.defaults)
        for name, value in values.items():
            if value is not None:
                _, key, is_json = self.by_name[name]
                properties[key] = msgspec.json.encode(value).decode() if is_json else value

    def read(self, properties: Properties) -> Properties:
        values = {}
        for key in properties.keys() & self.by_property.keys():
            name, _, is_json = self.by_property[key]
            values[name] = msgspec.json.decode(properties[key]) if is_json else properties[key]
        return values


class PropertyMapper(Generic[R]):
    """Turns one type of record into properties and back."""

    def __init__(self, record: type[R]) -> None:
        self._record = record
        described = inspect.type_info(record)
        assert isinstance(described, inspect.StructType)
        taken = set(_ADDED)
        self._own = _Fields(described, _OWN_NAMES, taken, "own_")
        said = [field.type for field in described.fields if field.name == _SPREAD]
        self._said = _Fields(said[0], PUBLIC_NAMES, taken, "said_") if said else None
        self.names = frozenset(taken)
        """Of all properties that are ours on such a node."""

    def properties(self, record: R) -> Properties:
        values = msgspec.to_builtins(record)
        properties: Properties = {}
        if self._said:
            self._said.write(values.pop(_SPREAD), properties)
        self._own.write(values, properties)
        return properties

    def record(self, properties: Properties) -> R:
        values = self._own.read(properties)
        if self._said:
            values[_SPREAD] = self._said.read(properties)
        return msgspec.convert(values, self._record, strict=False)


@cache
def node_mapper(kind: int) -> PropertyMapper[Node]:
    return PropertyMapper(TYPE_OF_KIND[kind])


def checksum_of(value: object) -> int:
    return crc32(_encode_sorted(value))


def label_of(node: Node) -> str:
    return type(node).__name__


def lookup_of(base: int, key: str) -> int:
    """Stands for a key among the nodes of one project and kind. Two keys may share one."""
    digest = blake2b(f"{base} {key}".encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, "big", signed=True)


def properties_of(node: Node) -> Properties:
    properties = node_mapper(node.KIND).properties(node)
    with suppress(UnicodeError):  # The driver refuses such a text, and that is explained.
        # As it will be read, when a whole number in a field for fractions has become a float.
        as_read = msgspec.json.decode(msgspec.json.encode(node), type=type(node))
        properties[CHECKSUM] = checksum_of(as_read)
    properties["id"] = ids.public(node.id)
    properties["project"] = node.project
    if (key := node.key) is not None:
        properties["lookup"] = lookup_of(ids.base_of(node.id), key)
    if isinstance(node, Line):
        properties["name"] = node.label  # Neo4j Browser shows it as the caption.
        if node.origin is not None:
            properties["origin_uid"] = node.origin.line
            properties["origin_version"] = node.origin.version
    return properties


def rows_of(first_row: int | None, row: int | None) -> Properties:
    """A line's `row` is its present one. Where the stored one differs, that is `first_row`."""
    return {"row": row, "first_row": None if row == first_row else first_row}


def stored_row(properties: Properties) -> Properties:
    """Takes `rows_of` back."""
    return (
        properties | {"row": properties["first_row"]} if "first_row" in properties else properties
    )


def node_of(properties: Properties) -> Node:
    node = node_mapper(ids.kind_of(properties["uid"])).record(stored_row(properties))
    return verified(node, properties)


def verified(record: R, properties: Properties) -> R:
    """Format 1 wrote no checksums."""
    if CHECKSUM in properties and properties[CHECKSUM] != checksum_of(record):
        raise ValueError("it does not match its checksum")
    return record


class Containment(Enum):
    """Relationships by which a person finds the way from a project. No rule follows them."""

    HAS_SOURCE = auto()
    HAS_ITEM = auto()
    HAS_REMOVAL = auto()


class Relationship(NamedTuple):
    link: Link | Containment
    start: int
    end: int
    properties: tuple[tuple[str, str | float], ...]


def relationships_of(node: Node) -> Iterator[Relationship]:
    """Those that the node holds, each pointing the way that it is drawn."""
    for link, other in links_of(node):
        carried = () if link in ROLES else tuple(link_properties(node, link, other).items())
        if link in INWARD:
            yield Relationship(link, other, node.id, carried)
        else:
            yield Relationship(link, node.id, other, carried)
    if isinstance(node, Source):
        yield Relationship(Containment.HAS_SOURCE, node.project, node.id, ())
    elif isinstance(node, Item) and node.parent is None:
        yield Relationship(Containment.HAS_ITEM, node.project, node.id, ())
    elif isinstance(node, Removal):
        yield Relationship(Containment.HAS_REMOVAL, node.source, node.id, ())


def failure_of(relationship: Relationship) -> int:
    """The failure that a link among `ROLES` gives its role."""
    return relationship.start if relationship.link is Link.CAUSES else relationship.end
