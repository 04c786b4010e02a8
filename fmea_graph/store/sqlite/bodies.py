"""Records as rows: JSON in UTF-8, with a checksum.

SQLite checks the shape of its pages but not their content, so a flipped bit could turn a 9 into
an 8 in silence. The checksum starts from the row's key, and so guards that too.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import call
from typing import Any, TypeVar
from zlib import crc32

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.nodes import NODE_TYPES, Node
from fmea_graph.store.batches import batches

R = TypeVar("R")
Row = tuple[int, bytes, int]
"""The key, the body and its checksum."""

_ROWS_AT_ONCE = 500
_encode = msgspec.json.Encoder().encode
_NODE_DECODERS = {kind.KIND.value: msgspec.json.Decoder(kind | None).decode for kind in NODE_TYPES}
_decode_change = msgspec.json.Decoder(Change).decode


class DamageError(Exception):
    """The file does not hold what was written to it."""


class UnstorableError(Exception):
    """A record has no JSON form."""


def rows_of(keys: Sequence[int], records: Iterable[Node | Change | None]) -> list[Row]:
    try:
        bodies = list(map(_encode, records))
    except UnicodeError as error:
        raise UnstorableError(error) from error
    return list(zip(keys, bodies, _checksums(keys, bodies), strict=True))


def nodes_in(rows: Iterable[Row]) -> list[Any]:
    return _records(rows, lambda key: _NODE_DECODERS[ids.kind_of(key)])


def changes_in(rows: Iterable[Row]) -> list[Change]:
    return _records(rows, lambda _: _decode_change)


def _checksums(keys: Iterable[int], bodies: Iterable[bytes]) -> tuple[int, ...]:
    return tuple(map(crc32, bodies, [key & 0xFFFFFFFF for key in keys]))


def _records(rows: Iterable[Row], decoder: Callable[[int], Callable[[bytes], R]]) -> list[R]:
    """`decoder` gives the same for all keys of one project and kind."""
    records: list[R] = []
    try:
        for batch in batches(rows, _ROWS_AT_ONCE):
            keys, bodies, checksums = zip(*batch, strict=True)
            if _checksums(keys, bodies) != checksums:
                raise DamageError
            if ids.base_of(min(keys)) == ids.base_of(max(keys)):
                records += map(decoder(keys[0]), bodies)
            else:
                records += map(call, map(decoder, keys), bodies)
    except (TypeError, KeyError, msgspec.DecodeError) as error:
        raise DamageError from error
    return records
