"""Stores the row numbers and order of a sheet's lines, and the rows removed in the project.

One row more or less changes only a few nodes, since the history keeps each changed node.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from fmea_graph.model import ids
from fmea_graph.model.nodes import Line, Removal, Source
from fmea_graph.model.positions import in_order
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View


def set_rows(
    draft: Draft, source: Source, lines: Iterable[Line], rows: Mapping[int, int | None]
) -> None:
    """`lines` are all of the source's, as they are now. Those not in `rows` keep their row."""
    source = draft.one(source.id, Source)
    placed: list[tuple[int, int, Line]] = []
    for line in lines:
        row = rows[line.id] if line.id in rows else source.row_of(line)
        if (row is None) != (line.first_row is None):
            line = draft.update(line, first_row=row, position=())
        if row is not None:
            placed.append((row, line.id, line))
    # Removed lines keep their shifts, for an undo.
    shifts = {n: shift for first, last, shift in source.row_shifts for n in range(first, last + 1)}
    shifts |= {ids.serial_of(i): row - (line.first_row or 0) for row, i, line in placed}
    draft.update(source, row_shifts=_runs(sorted(shifts.items())))
    _put_in_order(draft, [line for _, _, line in sorted(placed)])


def restore_order(draft: Draft) -> None:
    """After an undo has put back some lines or their positions, their order follows their rows."""
    rows: dict[int, dict[int, int | None]] = defaultdict(dict)
    for old, new in draft.differences(Line):
        if not new or not new.source or (old and old.sheet_order == new.sheet_order):
            continue
        if draft.one(new.source, Source).row_shifts or new.position or (old and old.position):
            # An import in format 1 changed `first_row`, and a later one's rows must stay.
            is_renumbered = old and old.source == new.source and old.first_row != new.first_row
            rows[new.source] |= {new.id: draft.stored.row(old)} if old and is_renumbered else {}
    for source in draft.many(rows, Source).values():
        lines = [line for line in draft.all(source.project, Line) if line.source == source.id]
        set_rows(draft, source, lines, rows[source.id])


def _runs(shifts: Iterable[tuple[int, int]]) -> tuple[tuple[int, int, int], ...]:
    runs: list[list[int]] = []
    for serial, shift in shifts:
        if runs and runs[-1][1:] == [serial - 1, shift]:
            runs[-1][1] = serial
        else:
            runs.append([serial, serial, shift])
    return tuple((first, last, shift) for first, last, shift in runs if shift)


def _put_in_order(draft: Draft, lines: Sequence[Line]) -> None:
    orders = [line.sheet_order for line in lines]
    if orders == sorted(orders):
        return
    # A new line is written anyway, so it gives way to the others.
    kept = [None if draft.is_new(line.id) else line.sheet_order[2] for line in lines]
    for line, position in zip(lines, in_order(kept), strict=True):
        if position != line.sheet_order[2]:
            draft.update(line, position=position)


def removed_rows(view: View, source: Source) -> tuple[LineValues, ...]:
    """In the order in which they were removed."""
    return (*source.removed, *(removal.said for removal in _removals(view, source)))


def keep_removed_rows(draft: Draft, source: Source, rows: Mapping[int, LineValues]) -> None:
    """Keeps only these of `removed_rows`, by their index there, as the sheet has them now."""
    listed = len(source.removed)
    draft.update(source, removed=tuple(rows[index] for index in sorted(rows) if index < listed))
    for index, removal in enumerate(_removals(draft, source), listed):
        if index in rows:
            draft.update(removal, said=rows[index])
        else:
            draft.remove(removal.id)


def _removals(view: View, source: Source) -> list[Removal]:
    return [node for node in view.all(source.project, Removal) if node.source == source.id]
