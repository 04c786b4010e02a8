"""Reads a worksheet file into sheets of typed rows. This is the entry point of the package."""

import gc
import os
from pathlib import Path

import msgspec

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.sheet import Sheet
from fmea_graph.model.text import counted, text_key
from fmea_graph.reading import limits
from fmea_graph.reading.cells import Grid, quoted
from fmea_graph.reading.forms import headers, with_form
from fmea_graph.reading.grid import worksheet_grids
from fmea_graph.reading.layout.direction import inverted_by_legends
from fmea_graph.reading.layout.selection import analyses, named_analyses
from fmea_graph.reading.layout.sheets import Layout, find_layouts, read_sheet
from fmea_graph.reading.options import ReadOptions


def read_worksheets(
    path: str | os.PathLike[str], options: ReadOptions | None = None
) -> list[Sheet]:
    """Each sheet of the file that holds an FMEA. One `InputError` names all that is wrong."""
    # Millions of cells in no cycle: looking for garbage among them would take a fifth of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _read(path, options or ReadOptions())
    finally:
        if collecting:
            gc.enable()


def _read(path: str | os.PathLike[str], given: ReadOptions) -> list[Sheet]:
    options, file = with_form(given), Path(path).name
    progress = options.progress or (lambda *_: None)
    progress(f"Opening {file}", 0, 1)
    grids = worksheet_grids(path, options.encoding)
    tables, notes = _tables(file, _chosen(file, grids, options), options, given)
    legends = inverted_by_legends(grids)
    sheets, problems = [], []
    for done, layouts in enumerate(tables):
        progress(f"Reading {layouts[0].table.grid.name or file}", done, len(tables))
        sheet, questions = read_sheet(layouts, legends)
        problems += questions + ([] if options.skip_bad_rows else list(sheet.skipped))
        sheets.append(sheet)
    progress(f"Reading {file}", len(tables), len(tables))
    if problems:
        text = f"{file} has {counted(len(problems), 'problem')}."
        can_skip = any(sheet.skipped for sheet in sheets) and not options.skip_bad_rows
        raise InputError(Message(text, Remedy.SKIP_BAD_ROWS) if can_skip else text, problems)
    return _filled(file, sheets, notes)


def _tables(
    file: str, grids: list[Grid], options: ReadOptions, given: ReadOptions
) -> tuple[list[list[Layout]], list[str]]:
    """The tables to read, sheet by sheet, and notes on those that are skipped."""
    last = max((grid.first_row + len(grid.rows) - 1 for grid in grids), default=0)
    if (options.header_row or 0) > last:
        raise limits.unreadable(file, f"it has no row {options.header_row}")
    found = [find_layouts(file, grid, options) for grid in grids]
    layouts = [layout for own in found for layout in own]
    _check_mapping(file, layouts, given)
    if options.sheets:
        return [named_analyses(file, *pair) for pair in zip(grids, found, strict=True)], []
    taken, notes = analyses(file, grids, layouts)
    by_sheet = ([layout for layout in own if layout in taken] for own in found)
    return list(filter(None, by_sheet)), notes


def _chosen(file: str, grids: list[Grid], options: ReadOptions) -> list[Grid]:
    if not options.sheets or [grid.name for grid in grids] == [None]:
        return grids
    by_name = {text_key(grid.name or ""): grid for grid in grids}
    if unknown := [name for name in options.sheets if text_key(name) not in by_name]:
        names = ", ".join(f"'{grid.name}'" for grid in grids)
        raise limits.unreadable(file, f"it has no sheet '{unknown[0]}'. Its sheets: {names}")
    wanted = set(map(text_key, options.sheets))
    return [grid for grid in grids if text_key(grid.name or "") in wanted]


def _check_mapping(file: str, layouts: list[Layout], given: ReadOptions) -> None:
    """A form may list columns that a worksheet lacks; a header named for this one must be there."""
    known = {name for layout in layouts for name in layout.found}
    missing = [
        name for names in given.mapping.values() for name in headers(names) if name not in known
    ]
    if missing and layouts:
        best = max(layouts, key=lambda layout: layout.header.score)
        names = ", ".join(map(quoted, best.table.names.values()))
        cause = f"no column is headed {' or '.join(map(quoted, missing))}. The headers: {names}"
        raise limits.unreadable(file, cause, best.table.grid.name)


def _filled(file: str, sheets: list[Sheet], notes: list[str]) -> list[Sheet]:
    filled = [sheet for sheet in sheets if sheet.rows or sheet.structure or sheet.skipped]
    if not any(sheet.rows for sheet in filled):
        if skipped := [problem for sheet in filled for problem in sheet.skipped]:
            raise InputError(f"{file} has no row that can be read.", skipped)
        if not filled:
            cause = "the form is empty: it has a header and no lines"
            raise InputError(
                f"{file} has nothing to import.", [Problem(file, cause, sheets[0].name)]
            )
    filled[0] = msgspec.structs.replace(filled[0], notes=(*filled[0].notes, *notes))
    return filled
