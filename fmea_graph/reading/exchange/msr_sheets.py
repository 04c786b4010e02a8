"""Reads an MSR FMEA file as one sheet for each level of its net, or as an export of ours."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

import msgspec
from msgspec.structs import replace

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.exchange.msr import END_EFFECTS, Net
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.sheet import Row, Sheet
from fmea_graph.model.text import counted
from fmea_graph.reading import limits
from fmea_graph.reading.exchange.documents import unpacked, value_problems
from fmea_graph.reading.exchange.msr import read_net
from fmea_graph.reading.exchange.net_rows import (
    NetRow,
    element_paths,
    function_places,
    is_rated,
    net_rows,
    visible_rows,
)
from fmea_graph.reading.options import ReadOptions

_REMEDY = "Export it again, or delete its ADMIN-DATA to import it as a new analysis"
_SHOWN = (
    *("function", "mode", "effect", "other_effects", "severity", "cause", "occurrence"),
    *("detection", "prevention_control", "detection_control", "lower_item", "lower_function"),
    *("revised_occurrence", "revised_detection"),
    *(f"action.{name}" for name in ("text", "kind", "owner", "due", "status")),
)


def read_msr(path: str | os.PathLike[str], options: ReadOptions) -> list[Sheet]:
    file = Path(path).name
    with _naming(file):
        return _sheets(file, read_net(file, limits.read_bytes(path), options.encoding), options)


def read_own_msr(path: str | os.PathLike[str], encoding: str | None) -> EditedExport | None:
    """None if it carries no data of ours after all."""
    file = Path(path).name
    with _naming(file):
        net = read_net(file, limits.read_bytes(path), encoding)
        return _own_export(file, net, net.data) if net.data else None


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.problems:
            raise
        raise limits.unreadable(file, str(error)) from error


def _own_export(file: str, net: Net, data: str) -> EditedExport:
    embedded = unpacked(file, [data], _REMEDY)
    depth = max(map(len, element_paths(net).values()), default=0)
    fields = (*_SHOWN, *(f"item.{level}" for level in range(depth + 1)))
    rows = visible_rows(net, embedded.keys)
    return EditedExport(
        file, embedded.document, embedded, None, rows, dict.fromkeys(fields, "row ")
    )


def _sheets(file: str, net: Net, options: ReadOptions) -> list[Sheet]:
    rows, problems = [], []
    for row in net_rows(net):
        place = row.ids.cause or row.ids.mode
        found = [Problem(file, p, None, place) for p in value_problems(row.said, options.profile)]
        problems += found
        rows += [] if found else [row]
    if problems and not (options.skip_bad_rows and rows):
        text = f"{file} has {counted(len(problems), 'problem')}."
        raise InputError(Message(text, Remedy.SKIP_BAD_ROWS), problems)
    if not rows and not net.elements:
        raise limits.unreadable(file, "it holds no structure and no fault")
    levels = [(f"Level {level}", list(own)) for level, own in groupby(rows, lambda row: row.level)]
    sheets = [_sheet(file, name, own, bool(problems)) for name, own in levels or [("Level 1", [])]]
    places = function_places(net)
    items = [(path, None) for path in element_paths(net).values() if path]
    sheets[0] = replace(
        sheets[0],
        header={"product": net.name} if net.name and END_EFFECTS not in net.functions else {},
        structure=(*items, *(place for place in places.values() if place[1])),
        supports=tuple(
            (places[lower], places[upper])
            for upper, function in net.functions.items()
            for lower in function.prerequisites
            if lower in places
        ),
        skipped=tuple(problems),
        notes=_notes(net, rows),
    )
    return sheets


def _sheet(file: str, name: str, rows: list[NetRow], incomplete: bool) -> Sheet:
    """Its rows are numbered from 1, in the order of `failure_ids`."""
    numbered = [Row(number, row.said, row.actions) for number, row in enumerate(rows, 1)]
    digest = hashlib.sha256(msgspec.json.encode(numbered)).hexdigest()[:32]
    failure_ids = tuple(row.ids for row in rows)
    return Sheet(
        file, name, digest, numbered, failure_ids=failure_ids, skipped_rows=(0,) * incomplete
    )


def _notes(net: Net, rows: list[NetRow]) -> tuple[str, ...]:
    causes = {row.ids.cause for row in rows}
    listed = [fault for function in net.functions.values() for fault in function.faults]
    unused = [f.name or key for key, f in net.faults.items() if is_rated(f) and key not in causes]
    notes = []
    if twice := len(listed) - len(set(listed)):
        notes.append(
            f"{counted(twice, 'fault')} appeared under a second function; the first counts."
        )
    if unused:
        names = "; ".join(unused[:5])
        notes.append(
            f"Occurrence and detection were not read for faults that are no line's cause: {names}."
        )
    return tuple(notes)
