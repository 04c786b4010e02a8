"""Unpacks the document that an export holds, and checks its values."""

import base64
import math
import re
import zlib
from collections.abc import Iterable, Iterator

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.exchange.document import Document, EmbeddedData, LineEntry
from fmea_graph.model.exchange.versions import FORMAT
from fmea_graph.model.fields import FIELDS, fields_holding
from fmea_graph.model.profile import Profile
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.values import LineValues
from fmea_graph.reading import limits

_VERSION = re.compile(r'{"document":{"fmea_graph":([0-9]{1,9})')
_CHECKED = fields_holding("rating", "number", "choice")


def unpacked(file: str, chunks: Iterable[str], remedy: str) -> EmbeddedData:
    text = "".join(chunk.strip().removeprefix("~") for chunk in chunks).removeprefix("z")
    try:
        inflater = zlib.decompressobj()
        data = inflater.decompress(base64.b64decode(text, validate=True), limits.FILE_BYTES)
        if not inflater.eof:
            raise ValueError("it is cut short, or beyond the limit")
        return embedded_data(file, data.decode())
    except (ValueError, zlib.error, RecursionError, msgspec.DecodeError) as error:
        raise limits.unreadable(file, f"its hidden data is damaged. {remedy}") from error


def embedded_data(file: str, text: str) -> EmbeddedData:
    """The version is read first, since the data of a later one may not fit our types."""
    if version := _VERSION.match(text):
        require_known(file, int(version[1]))
    data = msgspec.json.decode(text, type=EmbeddedData)
    require_known(file, data.document.fmea_graph)
    return data


def require_known(file: str, version: int) -> None:
    if version > FORMAT:
        cause = f"it has format version {version}, and this fmea-graph reads up to {FORMAT}"
        raise limits.unreadable(file, f"{cause}. Upgrade fmea-graph")


def value_problems(said: LineValues, profile: Profile) -> Iterator[str]:
    if not text_key(said.mode):
        yield "it has no failure mode"
    if len(said.item_path) > limits.NESTING or not all(map(text_key, said.item_path)):
        yield f"its item path has a blank name, or more than {limits.NESTING} levels"
    values = [(name, getattr(said, name)) for name in _CHECKED]
    for field, value in values + [("severity", severity) for _, severity in said.other_effects]:
        if value is not None and (cause := FIELDS[field].problem(value, profile)):
            yield f"{field.replace('_', ' ')} {value} {cause}"


def check_document(file: str, document: Document, profile: Profile) -> None:
    """`profile` is the one that its lines will be rated by."""
    problems = []
    sources = {source.id for source in document.sources}
    if len(sources) < len(document.sources) or not all(0 < i < ids.SERIALS for i in sources):
        problems.append(Problem(file, "each source needs an id of its own"))
    runs = (run for source in document.sources if source.copy for run in source.copy.taken)
    if sum(abs(count) for _, _, count in runs) > limits.CELLS // 10:
        problems.append(Problem(file, "its sources have taken more lines than a project can hold"))
    for at, line in enumerate(document.lines, 1):
        place = f"line id {line.id}" if line.id else f"line number {at}"
        problems += [
            Problem(file, cause, None, place) for cause in _line_problems(line, sources, profile)
        ]
    for entry in document.failures:
        links = (entry.failure, *entry.linked)
        ratings = [entry.rating, entry.rated_over, *(ref.stated for ref in links)]
        causes = list(_severity_problems(ratings, profile))
        if entry.rating is not None and entry.failure.kind != "effect":
            causes.append("only an end effect can be rated")
        problems += [Problem(file, cause, None, f"'{entry.failure.name}'") for cause in causes]
    if not _is_finite(msgspec.to_builtins((document.failures, document.structure))):
        problems.append(Problem(file, "a strength is not a number"))
    if not _is_finite(msgspec.to_builtins(document.nodes)):
        problems.append(Problem(file, "a figure under `nodes` is not a number"))
    if any(len(entry.part.item) > limits.NESTING for entry in document.structure):
        problems.append(Problem(file, f"an item path has more than {limits.NESTING} levels"))
    if problems:
        raise InputError(f"{file} has {counted(len(problems), 'problem')}.", problems)


def _line_problems(line: LineEntry, sources: set[int], profile: Profile) -> Iterator[str]:
    yield from value_problems(line.said, profile)
    own = [ref.stated for ref in line.linked if ref.project is None]
    yield from _severity_problems([line.rating, line.default_severity, *own], profile)
    if line.source is not None and line.source not in sources:
        yield f"there is no source {line.source}"
    numbers = (line.id, line.row, *(action.id for action in line.actions))
    if not all(number is None or 0 < number < ids.SERIALS for number in numbers):
        yield "an id or a row number is out of range"


def _severity_problems(ratings: Iterable[int | None], profile: Profile) -> Iterator[str]:
    for rating in ratings:
        if rating is not None and (cause := FIELDS["severity"].problem(rating, profile)):
            yield f"severity {rating} {cause}"


def _is_finite(value: object) -> bool:
    if isinstance(value, dict | list | tuple):
        return all(map(_is_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or math.isfinite(value)
