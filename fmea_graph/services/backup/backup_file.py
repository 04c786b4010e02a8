"""The backup's form: JSON Lines in UTF-8, gzipped or not. `docs/backup.md` describes it."""

import gzip
import hashlib
import zlib
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import Any

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import NODE_TYPES, Node
from fmea_graph.store.base import FORMAT_VERSION

FORMAT = "fmea-graph backup"
LONGEST_LINE = 64 * 2**20

Entry = Node | Change | Past

_GZIP_MAGIC = b"\x1f\x8b"


class _Header(msgspec.Struct, frozen=True):
    format: str
    version: int
    time: str | None = None


class _Line(msgspec.Struct, frozen=True):
    type: str
    data: msgspec.Raw


class _Past(msgspec.Struct, frozen=True):
    change: int
    id: int
    node: msgspec.Raw


class _End(msgspec.Struct, frozen=True):
    sha256: str


_encode = msgspec.json.Encoder().encode
_decode_line = msgspec.json.Decoder(_Line).decode
_DECODERS: dict[str, msgspec.json.Decoder[Any]] = {
    "change": msgspec.json.Decoder(Change),
    **{kind.KIND.name.lower(): msgspec.json.Decoder(kind) for kind in NODE_TYPES},
}


def write_entries(path: Path, entries: Iterable[Entry], version: int) -> None:
    header = _Header(FORMAT, version, datetime.now(UTC).isoformat(timespec="seconds"))
    lines = ({"type": type(entry).__name__.lower(), "data": entry} for entry in entries)
    digest = hashlib.sha256()
    with path.open("wb") as file:
        # No name in the gzip header: `path` is a scratch name.
        packed = path.suffix.lower() == ".gz"
        with gzip.GzipFile("", "wb", 3, file) if packed else file as stream:
            for record in chain([header], lines):
                line = _encode(record) + b"\n"
                digest.update(line)
                stream.write(line)
            stream.write(_encode({"type": "end", "data": _End(digest.hexdigest())}) + b"\n")


def read_entries(path: Path) -> Iterator[Entry]:
    """Only one that was read to its end without an error is whole."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(_GZIP_MAGIC)
            yield from _entries(path, gzip.GzipFile(fileobj=file) if packed else file)
    except EOFError as error:
        raise damaged(path, "it is cut short") from error
    except (gzip.BadGzipFile, zlib.error) as error:
        raise damaged(path, "it cannot be unpacked") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error


def damaged(path: Path, reason: str) -> InputError:
    return InputError(f"{path} is damaged: {reason}. Nothing was restored.")


def _entries(path: Path, stream: BufferedIOBase) -> Iterator[Entry]:
    first = stream.readline(1000).removeprefix(BOM_UTF8)
    _require_header(path, first)
    digest = hashlib.sha256(_unix(first))
    for number, text in enumerate(iter(lambda: stream.readline(LONGEST_LINE), b""), 2):
        try:
            entry = _decode(_decode_line(text))
        except (ValueError, LookupError, RecursionError, msgspec.MsgspecError) as error:
            if len(text) == LONGEST_LINE:
                raise damaged(path, f"line {number} is longer than 64 MiB") from error
            if not text.endswith(b"\n"):
                break
            raise damaged(path, f"line {number} cannot be read ({error})") from error
        if isinstance(entry, _End):
            if entry.sha256 != digest.hexdigest():
                raise damaged(path, "its checksum does not match")
            if stream.read(1000).strip():
                raise damaged(path, f"it goes on after its end in line {number}")
            return
        digest.update(_unix(text))
        yield entry
    raise EOFError


def _unix(line: bytes) -> bytes:
    """Git and file transfers change line ends, which does a backup no harm."""
    return line.rstrip(b"\r\n") + b"\n"


def _require_header(path: Path, line: bytes) -> None:
    try:
        header = msgspec.json.decode(line, type=_Header)
    except (ValueError, msgspec.MsgspecError):
        header = None
    if header is None or header.format != FORMAT:
        is_database = line.startswith(b"SQLite format 3")
        hint = f" It is a database: `fmea --db {path} backup FILE` makes one." * is_database
        raise InputError(f"{path} is not an fmea-graph backup.{hint}")
    if header.version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {header.version}, and this fmea-graph reads up to "
            f"{FORMAT_VERSION}. Upgrade fmea-graph to restore it."
        )


def _decode(line: _Line) -> Entry | _End:
    if line.type == "end":
        return msgspec.json.decode(line.data, type=_End)
    if line.type == "past":
        past = msgspec.json.decode(line.data, type=_Past)
        decoder = _DECODERS[ids.Kind(ids.kind_of(past.id)).name.lower()]
        is_absent = bytes(past.node) == b"null"
        return Past(past.change, past.id, None if is_absent else decoder.decode(past.node))
    if line.type not in _DECODERS:
        raise ValueError(f"unknown type '{line.type[:40]}'")
    entry: Entry = _DECODERS[line.type].decode(line.data)
    return entry
