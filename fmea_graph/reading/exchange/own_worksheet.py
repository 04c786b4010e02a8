"""Reads a workbook or CSV file that we exported, and that may have been edited since."""

import os
from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import Path

import msgspec
from msgspec.structs import replace

from fmea_graph.model.exchange.cells import COMPUTED, HEADER_LABELS, field_of
from fmea_graph.model.exchange.csv_guard import unguard
from fmea_graph.model.exchange.document import (
    DATA_COLUMN,
    DATA_SHEET,
    ID_COLUMN,
    EditedExport,
    EmbeddedData,
    VisibleRow,
)
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.sheet import Cells
from fmea_graph.model.text import text_key
from fmea_graph.reading import limits
from fmea_graph.reading.cells import Grid, cell_text, column_letter, quoted
from fmea_graph.reading.exchange.documents import embedded_data, unpacked
from fmea_graph.reading.grid import read_grids

_HEADER_WITHIN = 200
_REMEDY = f"Export it again, or delete the sheet '{DATA_SHEET}' to import it as a new worksheet"


def read_own_worksheet(
    path: str | os.PathLike[str], encoding: str | None, sheets: Collection[str] = ()
) -> EditedExport | None:
    """None if it has lost what made it ours, or if only other `sheets` are asked for."""
    file, grids = Path(path).name, read_grids(path, encoding)
    hidden = next((grid for grid in grids if grid.name == DATA_SHEET), None)
    if hidden is None:
        found = _tables(grids, {DATA_COLUMN}, 1)
        return _Table(file, *found[0]).with_own_data() if found else None
    chunks = (cell for row in hidden.rows for cell in row[:1] if isinstance(cell, str))
    embedded = unpacked(file, (chunk for chunk in chunks if chunk.startswith("~")), _REMEDY)
    shown = [grid for grid in grids if grid is not hidden]
    found = _tables(shown, {ID_COLUMN}, 1) or _tables(shown, set(embedded.columns), 4)
    if sheets:
        found = [pair for pair in found if text_key(pair[0].name or "") in map(text_key, sheets)]
        if not found:
            return None
    if not found:
        raise limits.unreadable(file, f"the header row that was exported is gone. {_REMEDY}")
    if len(found) > 1:
        names = " and ".join(f"'{grid.name}'" for grid, _ in found)
        raise limits.unreadable(file, Message(f"the table appears on {names}", Remedy.PICK_SHEET))
    others = [grid.name for grid in shown if grid is not found[0][0] and grid.rows]
    notes = [
        Message(
            f"Did not read sheet '{name}', which was not exported.", Remedy.READ_SHEET, sheet=name
        )
        for name in others
    ]
    return _Table(file, *found[0], notes).export(embedded)


def _tables(grids: list[Grid], titles: set[str], least: int) -> list[tuple[Grid, int]]:
    """The sheets with a row that has so many of these headers, each with that row."""
    found = []
    for grid in grids:
        rows = enumerate(grid.rows[:_HEADER_WITHIN])
        top = next((at for at, row in rows if sum(c in titles for c in row) >= least), None)
        found += [] if top is None else [(grid, top)]
    return found


class _Table:
    def __init__(self, file: str, grid: Grid, top: int, notes: Iterable[str] = ()) -> None:
        self.file, self.grid, self.top = file, grid, top
        self.notes = [*grid.notes, *notes]
        self.titles = list(map(cell_text, grid.rows[top]))
        if (
            sum(max(r - left + 1, 0) * max(b - t + 1, 0) for t, left, b, r in grid.merged)
            > limits.CELLS
        ):
            raise limits.unreadable(file, "its merged cells are too large", grid.name)
        for first, left, last, _ in grid.merged:
            if first > top and left < len(self.titles):
                for row in grid.rows[first + 1 : last + 1]:
                    row[left] = grid.rows[first][left]

    def export(self, embedded: EmbeddedData) -> EditedExport:
        fields = self._fields(embedded.columns)
        if "mode" not in fields.values():
            cause = "the column of the failure modes is gone"
            raise limits.unreadable(
                self.file, cause, self.grid.name, f"row {self._number(self.top)}"
            )
        return EditedExport(
            self.file,
            embedded.document,
            embedded,
            self.grid.name,
            self._rows(fields, f"x{embedded.stamp.proof}"),
            {field: column_letter(at) for at, field in fields.items()},
            None if embedded.partial else self._header(embedded.document.header),
            retyped=embedded.partial,
            notes=tuple(self.notes),
        )

    def with_own_data(self) -> EditedExport | None:
        """Each row of a CSV file carries its own part of the document."""
        parts, self.titles = self._parts(), list(map(unguard, self.titles))
        if not parts:
            return None
        stamp = Counter(part.stamp for part in parts).most_common(1)[0][0]
        parts = [part for part in parts if part.stamp == stamp]
        documents = [part.document for part in parts]
        own = tuple(
            f[6:]
            for f in map(field_of, self.titles)
            if f.startswith("extra.") and f[6:11] not in ("", "fmea:")
        )
        sources = {s.id: replace(s, extra_columns=own) for d in documents for s in d.sources}
        document = replace(
            documents[0],
            sources=tuple(sources[serial] for serial in sorted(sources)),
            structure=tuple({p.part: p for d in documents for p in d.structure}.values()),
            failures=tuple({f.failure: f for d in documents for f in d.failures}.values()),
            lines=tuple({line.id: line for d in documents for line in d.lines}.values()),
        )
        shown = {serial: cells for part in parts for serial, cells in part.shown.items()}
        export = self.export(EmbeddedData(document, stamp, shown=shown, partial=True))
        known = {None, *(line.id for line in document.lines)}
        if bare := next((r for r in export.rows if r.line not in known and r.action is None), None):
            cause = f"the row has an id, but its cell under {DATA_COLUMN} was emptied"
            raise limits.unreadable(self.file, cause, self.grid.name, f"row {bare.number}")
        return export

    def _parts(self) -> list[EmbeddedData]:
        column, parts = self.titles.index(DATA_COLUMN), []
        for at, row in enumerate(self.grid.rows[self.top + 1 :], self.top + 1):
            try:
                parts += [embedded_data(self.file, str(row[column]))] if row[column] else []
            except (msgspec.DecodeError, RecursionError) as error:
                cause = f"the cell under {DATA_COLUMN} was changed, or the row has slipped"
                cell = f"{column_letter(column)}{self._number(at)}"
                raise limits.unreadable(self.file, cause, self.grid.name, cell) from error
        return parts

    def _fields(self, exported: dict[str, str]) -> dict[int, str]:
        """By column. Columns may have been moved, added, deleted or renamed."""
        known = {cell_text(title): field for title, field in exported.items()}
        loose = {text_key(title): title for title in known if title not in self.titles}
        keys = [t if t in known else loose.get(text_key(t), t) for t in self.titles]
        order = list(known)
        fields: dict[int, str] = {}
        for at, (title, key) in enumerate(zip(self.titles, keys, strict=True)):
            if title.startswith("fmea:"):
                continue
            if not title:
                self._note_untitled(at)
                continue
            field = known.get(key) or self._renamed(at, keys, order, known) or field_of(title)
            if field in fields.values():
                cause = f"two columns are headed {quoted(title)}, or mean the same"
                cell = f"{column_letter(at)}{self._number(self.top)}"
                raise limits.unreadable(self.file, cause, self.grid.name, cell)
            fields[at] = field
        if gone := [t for t, f in exported.items() if f not in (*fields.values(), *COMPUTED)]:
            self.notes.append(
                f"The file has no column {', '.join(map(quoted, gone))}. Its values are kept."
            )
        return {at: field for at, field in fields.items() if field not in COMPUTED}

    def _renamed(
        self, at: int, keys: list[str], order: list[str], known: dict[str, str]
    ) -> str | None:
        """A new header just where an exported one is missing."""
        anchor = next((left for left in range(at - 1, -1, -1) if keys[left] in known), -1)
        end = next((right for right in range(at, len(keys)) if keys[right] in known), None)
        start = order.index(keys[anchor]) + 1 if anchor >= 0 else 0
        missing = order[start : None if end is None else order.index(keys[end])]
        between = [c for c in range(anchor + 1, end or len(keys)) if keys[c][:5] != "fmea:"]
        new = between if len(between) == len(missing) else [c for c in between if keys[c]]
        if len(missing) != len(new) or any(key in keys for key in missing):
            return None
        was = missing[new.index(at)]
        self.notes.append(f"Took {quoted(self.titles[at])} for the exported column {quoted(was)}.")
        return known[was]

    def _note_untitled(self, column: int) -> None:
        if any(cell_text(row[column]) for row in self.grid.rows[self.top + 1 :]):
            self.notes.append(f"Did not read column {column_letter(column)}, which has no header.")

    def _rows(self, fields: dict[int, str], export: str) -> list[VisibleRow]:
        ids_at = self.titles.index(ID_COLUMN) if ID_COLUMN in self.titles else None
        rows = []
        for at, row in enumerate(self.grid.rows[self.top + 1 :], self.top + 1):
            cells = {
                f: text for c, f in fields.items() if row[c] != "" and (text := cell_text(row[c]))
            }
            mark, *numbers = ("" if ids_at is None else cell_text(row[ids_at])).split(".")
            ours = (
                mark == export and numbers and all(n.isdecimal() and len(n) < 10 for n in numbers)
            )
            line, action, *_ = (*map(int, numbers if ours else ()), None, None)
            if cells and row != self.grid.rows[self.top]:
                rows.append(VisibleRow(self._number(at), line, cells, action))
        return rows

    def _header(self, exported: dict[str, str]) -> Cells:
        """Each label of the title block, with the text beside it."""
        labels = {f"{HEADER_LABELS.get(n, n).strip()}:": n for n in (*exported, *HEADER_LABELS)}
        found: Cells = {}
        for row in self.grid.rows[: self.top]:
            texts = [*map(cell_text, row), ""]
            for column, text in enumerate(texts):
                if text in labels:
                    beside = texts[column + 1 :]
                    value = next(filter(None, beside), "")
                    found.setdefault(labels[text], "" if value in labels else value)
        return found

    def _number(self, index: int) -> int:
        return index + self.grid.first_row
