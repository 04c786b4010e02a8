"""Pairs the visible rows with the exported ones, after sorting, copying, adding or deleting."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from fmea_graph.model.errors import Problem
from fmea_graph.model.exchange.cells import BLANK, levels
from fmea_graph.model.exchange.csv_guard import unguard
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.sheet import Cells, ReturnedRow
from fmea_graph.reading.cells import cell_text

_TEXTS = ("label", "function", "mode", "effect", "cause")
_UNDER_A_MODE = ("local_effect", "next_effect", "effect", "severity", "severity_class")
_MOST_CANDIDATES = 50


@dataclass
class FileRow:
    """A line's row, with the actions of the rows that belong to it."""

    number: int
    serial: int | None
    cells: Cells
    actions: list[tuple[int, Cells]] = field(default_factory=list)
    """Each with the number of its row."""


def file_rows(file: EditedExport) -> tuple[list[FileRow], list[Problem]]:
    rows: list[FileRow] = []
    problems: list[Problem] = []
    action_rows: list[tuple[FileRow | None, int | None, int, list[Cells]]] = []
    for row in file.rows:
        cells = {f: unguard(text) for f, text in row.cells.items()} if file.retyped else row.cells
        own = {
            f: text
            for f, text in cells.items()
            if not f.startswith("action.") and f in file.letters
        }
        actions = list(_actions({f: t for f, t in cells.items() if f.startswith("action.")}))
        if own.keys() - {"label"}:
            serial = row.line if row.action is None else None
            if serial is None and rows:
                own = _continued(own, rows[-1].cells)
            rows.append(FileRow(row.number, serial, own, [(row.number, a) for a in actions]))
        elif actions:
            above = rows[-1] if rows else None
            action_rows.append((above, row.line if row.action else None, row.number, actions))
    first = {row.serial: row for row in reversed(rows)}
    for above, serial, number, actions in action_rows:
        # The additional actions of a deleted line go with it.
        owner = above if serial is None or (above and above.serial == serial) else first.get(serial)
        if owner:
            owner.actions += [(number, action) for action in actions]
        elif serial is None:
            problems.append(
                Problem(file.file, "an action has no line above it", file.sheet, f"row {number}")
            )
    return rows, problems


def _actions(cells: Cells) -> Iterator[Cells]:
    """The AIAG & VDA form tells an action's kind by its column."""
    texts = {
        k: cells.pop(f"action.{k}") for k in ("prevention", "detection") if f"action.{k}" in cells
    }
    for kind, text in texts.items():
        yield cells | {"action.text": text, "action.kind": kind}
    if cells and not texts:
        yield cells


def _continued(cells: Cells, above: Cells) -> Cells:
    """On a row that someone added, a blank continues from above until something over it changes."""
    order = [*levels(cells | above), "function", "mode", *_UNDER_A_MODE]
    found = dict(cells)
    if cells.keys() - {"label", "function", *levels(cells)}:
        for name in order:
            if name in cells and cells[name] != above.get(name):
                break
            if name in above and (name not in _UNDER_A_MODE or "mode" not in cells):
                found[name] = above[name]
    return {name: text for name, text in found.items() if text not in (BLANK, "-")}


def pair_rows(
    rows: list[FileRow], bases: list[ReturnedRow], shown: Iterable[str]
) -> dict[int, int]:
    """The index in `bases` for each index in `rows` that has one.

    Texts come before ids: sorting only the visible columns leaves the hidden ids behind.
    """
    fields = list(shown)
    naming = [name for name in fields if name in _TEXTS or name.startswith("item.")]
    pairs: dict[int, int] = {}

    def pair(key: Callable[[str, Cells], Hashable]) -> None:
        taken, waiting = set(pairs.values()), dict[Hashable, list[int]]()
        for at in reversed(range(len(bases))):
            if at not in taken:
                waiting.setdefault(key(bases[at].key, bases[at].cells), []).append(at)
        for at, row in enumerate(rows):
            if at not in pairs and (alike := waiting.get(key(str(row.serial or ""), row.cells))):
                pairs[at] = alike.pop()

    def texts(cells: Cells, names: list[str]) -> Hashable:
        return tuple([cell_text(cells.get(name, "")) for name in names])

    pair(lambda key, cells: (key, texts(cells, fields)))
    pair(lambda key, cells: (key.removeprefix("+"), texts(cells, fields)))
    pair(lambda key, cells: (key.removeprefix("+"), texts(cells, naming)))
    pair(lambda _, cells: texts(cells, naming))
    _pair_edited(rows, bases, fields, pairs)
    return pairs


def _pair_edited(
    rows: list[FileRow], bases: list[ReturnedRow], fields: list[str], pairs: dict[int, int]
) -> None:
    """A row whose texts were edited: by its id, else its label, else what it still shares.

    Of a row and its copy, the one that is more like the exported row is that row.
    """
    taken, waiting = set(pairs.values()), dict[Hashable, list[int]]()
    for at, base in enumerate(bases):
        marks: list[Hashable] = [
            base.key.removeprefix("+") or None,
            ("label", base.cells.get("label")),
        ]
        if base.is_added:
            marks += [(name, base.cells.get(name)) for name in ("mode", "cause")]
        for mark in marks if at not in taken else ():
            waiting.setdefault(mark, []).append(at)
    offers = []
    for at, row in enumerate(rows):
        if at in pairs:
            continue
        shared = [
            (name, row.cells[name]) for name in ("label", "mode", "cause") if name in row.cells
        ]
        # The label counts beside the id, which a sort may have left on another row.
        own: list[Hashable] = [str(row.serial), ("label", row.cells.get("label", ""))]
        for mark in own if row.serial else shared:
            for other in waiting.get(mark, [])[:_MOST_CANDIDATES]:
                unlike = sum(row.cells.get(f) != bases[other].cells.get(f) for f in fields)
                if mark in own or unlike <= 3:
                    offers.append((unlike, at, other))
    for _, at, other in sorted(offers):
        if at not in pairs and other not in taken:
            pairs[at] = other
            taken.add(other)
