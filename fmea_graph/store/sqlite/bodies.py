"""Records as rows: JSON in UTF-8, with a checksum.

SQLite checks the shape of its pages but not their content, so a flipped bit could turn a 9 into
an 8 in silence. The checksum starts from the row's key, and so guards that too.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar
from zlib import crc32

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.nodes import NODE_TYPES, Node

R = TypeVar("R")
Row = tuple[int, bytes, int]
"""The key, the body and its checksum."""

_encode = msgspec.json.Encoder().encode
_NODE_DECODERS = [msgspec.json.Decoder(kind | None).decode for kind in NODE_TYPES]
_decode_change = msgspec.json.Decoder(Change).decode


class DamageError(Exception):
    """The file does not hold what was written to it."""


class UnstorableError(Exception):
    """A record has no JSON form."""


def row_of(key: int, record: Node | Change | None) -> Row:
    try:
        body = _encode(record)
    except UnicodeError as error:
        raise UnstorableError(error) from error
    return key, body, crc32(body, key & 0xFFFFFFFF)


def nodes_in(rows: Iterable[Row]) -> list[Any]:
    return _records(rows, lambda key: _NODE_DECODERS[ids.kind_of(key)])


def changes_in(rows: Iterable[Row]) -> list[Change]:
    return _records(rows, lambda _: _decode_change)


def _records(rows: Iterable[Row], decoder: Callable[[int], Callable[[bytes], R]]) -> list[R]:
    records = []
    try:
        for key, body, checksum in rows:
            if crc32(body, key & 0xFFFFFFFF) != checksum:
                raise DamageError
            records.append(decoder(key)(body))
    except (TypeError, IndexError, msgspec.DecodeError) as error:
        raise DamageError from error
    return records
