"""A worksheet file as sheets of typed rows: the way into this package."""

import os
from pathlib import Path

import msgspec

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.sheet import Sheet
from fmea_graph.model.text import counted, text_key
from fmea_graph.reading import limits
from fmea_graph.reading import roles as r
from fmea_graph.reading.cells import Grid, cell_text, quoted
from fmea_graph.reading.forms import headers, with_form
from fmea_graph.reading.grid import read_grids
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.sheets import Layout, find_layouts, read_sheet
from fmea_graph.reading.vocabulary import vocabulary

_RATED = (*r.RATINGS, *r.CLASSES, "failure_rate", "mtbf", "mode_ratio")
_TOLD = (*r.EFFECTS, "cause")


def read_worksheets(
    path: str | os.PathLike[str], options: ReadOptions | None = None
) -> list[Sheet]:
    """Each sheet of the file that holds an FMEA. One `InputError` names all that is wrong."""
    given = options or ReadOptions()
    options, file = with_form(given), Path(path).name
    progress = options.progress or (lambda *_: None)
    progress(f"Opening {file}", 0, 1)
    grids = _chosen(file, read_grids(path, options.encoding), options)
    found = []
    for done, grid in enumerate(grids):
        progress(f"Finding the table of {grid.name or file}", done, len(grids))
        found.append(find_layouts(file, grid, options))
    _check_mapping(file, found, given)
    sheets, problems, notes = [], [], []
    for done, layouts in enumerate(_analyses(file, grids, found, options, notes)):
        progress(f"Reading {layouts[0].table.grid.name or file}", done, len(found))
        sheet, questions = read_sheet(layouts)
        problems += questions + ([] if options.skip_bad_rows else list(sheet.skipped))
        sheets.append(sheet)
    progress(f"Reading {file}", len(found), len(found))
    if problems:
        rows = any(sheet.skipped for sheet in sheets) and not options.skip_bad_rows
        hint = " --skip-bad-rows imports the other rows." if rows else ""
        raise InputError(f"{file} has {counted(len(problems), 'problem')}.{hint}", problems)
    return _filled(file, sheets, notes)


def _chosen(file: str, grids: list[Grid], options: ReadOptions) -> list[Grid]:
    if not options.sheets or [grid.name for grid in grids] == [None]:
        return grids
    by_name = {text_key(grid.name or ""): grid for grid in grids}
    if unknown := [name for name in options.sheets if text_key(name) not in by_name]:
        names = ", ".join(f"'{grid.name}'" for grid in grids)
        raise limits.unreadable(file, f"it has no sheet '{unknown[0]}'. Its sheets: {names}")
    wanted = set(map(text_key, options.sheets))
    return [grid for grid in grids if text_key(grid.name or "") in wanted]


def _check_mapping(file: str, found: list[list[Layout]], given: ReadOptions) -> None:
    """A form may list columns that a worksheet lacks; a header named for this one must be there."""
    layouts = [layout for layouts in found for layout in layouts]
    known = {name for layout in layouts for name in layout.found}
    missing = [
        name for names in given.mapping.values() for name in headers(names) if name not in known
    ]
    if missing and layouts:
        best = max(layouts, key=lambda layout: layout.header.score)
        names = ", ".join(map(quoted, best.table.names.values()))
        cause = f"no column is headed {' or '.join(map(quoted, missing))}. The headers: {names}"
        raise limits.unreadable(file, cause, best.table.grid.name)


def _strength(layout: Layout) -> int:
    """0 for a table without failure modes, up to 3 for one that describes and rates them."""
    roles, choices = layout.table.roles, layout.choices
    if "mode" not in roles:
        return 0
    told, rated = (sum(role in roles for role in group) for group in (_TOLD, _RATED))
    if choices[roles["mode"][0]].reason == "a likely header" and told + rated < 2:
        return 0
    return 3 if told and told + rated >= 2 else 2 if rated >= 2 else 1


def _analyses(
    file: str, grids: list[Grid], found: list[list[Layout]], options: ReadOptions, notes: list[str]
) -> list[list[Layout]]:
    """The tables that are analyses, sheet by sheet. Notes say which others came near."""
    tables = [layout for layouts in found for layout in layouts]
    if options.sheets:
        for grid, layouts in zip(grids, found, strict=True):
            if not any(map(_strength, layouts)):
                raise _no_analysis(file, [grid], layouts)
        return [[layout for layout in layouts if _strength(layout)] for layouts in found]
    shown = [t for t in tables if _strength(t) and not t.table.grid.hidden]
    if not shown:
        raise _no_analysis(file, grids, tables)
    used = [t for t in shown if any(t.table.texts("mode"))] or shown
    real = [
        t for t in used if not vocabulary().mentions("example", t.table.grid.name or "")
    ] or used
    best = max(map(_strength, real))
    taken = [t for t in real if _strength(t) == best or (best > 1 and _is_level(t))]
    for layout in tables:
        if layout not in taken and (why := _passed_over(layout, layout in real)):
            name, row = layout.table.grid.name, layout.header.top + layout.table.grid.first_row
            beside = any(t.table.grid is layout.table.grid for t in taken)
            place = f"the table at row {row}" if beside else f"sheet '{name}'"
            notes.append(f"Did not read {place}: {why}. --sheet reads a sheet all the same.")
    sheets = ([layout for layout in layouts if layout in taken] for layouts in found)
    return [layouts for layouts in sheets if layouts]


def _is_level(layout: Layout) -> bool:
    """A thin sheet can still be a level of the analysis; a summary has no item and no function."""
    roles = layout.table.roles
    summary = "rpn" in roles or any(role in roles for role in r.ACTIONS)
    return not summary and any(role in roles for role in _TOLD)


def _passed_over(layout: Layout, real: bool) -> str | None:
    if "mode" not in layout.table.roles:
        return (
            "no column is headed like a failure mode"
            if layout.header.is_fmea and any(role in layout.table.roles for role in _TOLD)
            else None
        )
    if not any(layout.table.texts("mode")) or not _strength(layout):
        return None
    if layout.table.grid.hidden:
        return "it is hidden"
    return "it looks like a summary or a list" if real else "it looks like an example"


def _no_analysis(file: str, grids: list[Grid], layouts: list[Layout]) -> InputError:
    if hidden := [t.table.grid.name for t in layouts if _strength(t)]:
        return limits.unreadable(file, f'its FMEA is hidden. Read it with --sheet "{hidden[0]}"')
    best = max(layouts, key=lambda layout: layout.header.score, default=None)
    if best is not None:
        grid, texts = best.table.grid, list(best.table.names.values())
        place = f"row {best.header.top + grid.first_row}"
    else:
        rows = ((grid, at, row) for grid in grids for at, row in enumerate(grid.rows[:50]))
        first = max(rows, key=lambda found: sum(cell != "" for cell in found[2]), default=None)
        if first is None or not any(first[2]):
            return limits.unreadable(file, "it holds no table")
        grid, texts = first[0], list(filter(None, map(cell_text, first[2])))
        place = f"row {first[1] + grid.first_row}"
    cause = (
        f"no column is headed like a failure mode: {', '.join(map(quoted, texts[:20]))}. If this "
        "is an FMEA, name the column with --map mode=HEADER"
    )
    return InputError(f"{file} holds no FMEA table.", [Problem(file, cause, grid.name, place)])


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
