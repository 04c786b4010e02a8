"""Selects the FMEA tables of a file, and skips its scales, lists, summaries and examples."""

from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.messages import Message, Remedy, extended
from fmea_graph.reading import limits
from fmea_graph.reading.cells import Grid, cell_text, quoted
from fmea_graph.reading.layout.cards import runs_across
from fmea_graph.reading.layout.choices import LIKELY
from fmea_graph.reading.layout.sheets import Layout
from fmea_graph.reading.roles import ACTIONS, CLASSES, EFFECTS, RATINGS
from fmea_graph.reading.vocabulary import vocabulary

_RATED = (*RATINGS, *CLASSES, "failure_rate", "mtbf", "mode_ratio")
_CHAIN_ROLES = (*EFFECTS, "cause")


def named_analyses(file: str, grid: Grid, layouts: list[Layout]) -> list[Layout]:
    """The FMEA tables of a sheet that the user has named."""
    if taken := [layout for layout in layouts if _has_modes(layout)]:
        return taken
    raise _no_analysis(file, [grid], layouts)


def analyses(file: str, grids: list[Grid], layouts: list[Layout]) -> tuple[list[Layout], list[str]]:
    """The tables to read, and a note on each skipped one that looks like an FMEA."""
    taken = [layout for layout in layouts if _has_modes(layout) and not layout.table.grid.hidden]
    if not taken:
        raise _no_analysis(file, grids, layouts)
    taken = [layout for layout in taken if _modes(layout)] or taken
    reasons = {layout: why for layout in layouts if (why := _unreadable(layout))}
    # A test is ignored if it would reject every table.
    for test in (_by_name, _by_header, _by_columns, _by_content):
        failed = {layout: why for layout in taken if (why := test(layout, taken))}
        if len(failed) < len(taken):
            reasons |= failed
            taken = [layout for layout in taken if layout not in failed]
    notes = [_note(layout, why, taken) for layout, why in reasons.items()]
    return taken, notes + _revision_notes(taken)


def _count(layout: Layout, roles: tuple[str, ...]) -> int:
    return sum(role in layout.table.roles for role in roles)


def _has_modes(layout: Layout) -> bool:
    """A header such as "Risk" or "Problem" counts as the mode only beside two more FMEA columns."""
    if "mode" not in layout.table.roles:
        return False
    if not _count(layout, _CHAIN_ROLES + _RATED) and runs_across(layout.table.grid):
        return False  # the "FM-1" beside a card's first field is no header
    return not _is_likely(layout) or _count(layout, (*_CHAIN_ROLES, *_RATED, "rpn")) >= 2


def _is_likely(layout: Layout) -> bool:
    return layout.choices[layout.table.roles["mode"][0]].reason == LIKELY


def _modes(layout: Layout) -> set[str]:
    return set(layout.table.texts("mode")[:2000]) - {""}


def _unreadable(layout: Layout) -> str | None:
    if _has_modes(layout):
        return "it is hidden" if layout.table.grid.hidden and _modes(layout) else None
    if _count(layout, _CHAIN_ROLES) and _count(layout, _CHAIN_ROLES + _RATED) >= 3:
        return Message("no column is headed like a failure mode", Remedy.MAP_MODE)
    return None


def _by_name(layout: Layout, _: list[Layout]) -> str | None:
    name = layout.table.grid.name or ""
    return "its name marks an example" if vocabulary().mentions("example", name) else None


def _by_header(layout: Layout, rivals: list[Layout]) -> str | None:
    """Beside a fuller FMEA, a table of risks or problems is something else."""
    sure = [other for other in rivals if not _is_likely(other)]
    fullest = max((_count(other, _CHAIN_ROLES + _RATED) for other in sure), default=0)
    if _is_likely(layout) and _count(layout, _CHAIN_ROLES + _RATED) < fullest:
        header = layout.table.names[layout.table.roles["mode"][0]]
        return f"its '{header}' may not be a failure mode"
    return None


def _by_columns(layout: Layout, rivals: list[Layout]) -> str | None:
    chain, rated = _count(layout, _CHAIN_ROLES), _count(layout, _RATED)
    fullest = max(_count(other, _CHAIN_ROLES + _RATED) for other in rivals)
    if chain + rated == fullest or rated >= 2:
        return None
    placed = _count(layout, ("item", "function")) > 0
    summary = _count(layout, ("rpn", *ACTIONS)) > 0
    helper = vocabulary().mentions("helper", layout.table.grid.name or "")
    # A thin sheet can still be a level of the analysis.
    unrated = not any(_count(other, _RATED) for other in rivals)
    level = chain and (rated or unrated or (placed and not summary))
    return None if level and not helper else "it looks like a list or a summary"


def _by_content(layout: Layout, rivals: list[Layout]) -> str | None:
    """A ranking repeats the modes of an analysis, with fewer columns."""
    modes, helper = _modes(layout), vocabulary().mentions("helper", layout.table.grid.name or "")
    for other in rivals[:50]:
        thinner = _count(layout, _CHAIN_ROLES + _RATED) < _count(other, _CHAIN_ROLES + _RATED)
        if other is layout or not (thinner or helper) or not modes:
            continue
        if len(modes & _modes(other)) >= 0.8 * len(modes) and _same_items(layout, other):
            name = other.table.grid.name
            return f"it repeats failure modes of '{name}'" if name else "it repeats failure modes"
    return None


def _revision_notes(taken: list[Layout]) -> list[str]:
    """Notes sheets that look like two revisions of one analysis."""
    first: dict[frozenset[tuple[str, str]], str | None] = {}
    notes: list[str] = []
    for layout in taken[:50]:
        table = layout.table
        own = frozenset(zip(table.texts("mode")[:2000], table.texts("cause"), strict=False))
        twin = next(
            (name for rows, name in first.items() if len(own & rows) > max(0.8 * len(own), 2)), None
        )
        if twin and twin != table.grid.name:
            text = f"'{table.grid.name}' repeats most rows of '{twin}', and both were read."
            notes.append(Message(text, Remedy.PICK_NEWER_SHEET))
        first.setdefault(own, table.grid.name)
    return notes


def _same_items(layout: Layout, other: Layout) -> bool:
    """The same mode on different items is no repetition: two parts can both leak."""
    own, known = (
        {text for at in each.table.columns(["item"]) for text in each.table.cells[at]} - {""}
        for each in (layout, other)
    )
    return len(own & known) >= 0.8 * len(own)


def _note(layout: Layout, why: str, taken: list[Layout]) -> str:
    grid = layout.table.grid
    if grid.name is None or any(other.table.grid is grid for other in taken):
        row = layout.header.top + grid.first_row
        return extended(f"Did not read the table at row {row}: ", why, ".")
    note = extended(f"Did not read '{grid.name}': ", why, ".")
    return note if isinstance(note, Message) else Message(note, Remedy.NAME_SHEETS)


def _no_analysis(file: str, grids: list[Grid], layouts: list[Layout]) -> InputError:
    if hidden := [t.table.grid.name for t in layouts if _has_modes(t)]:
        return limits.unreadable(
            file, Message("its FMEA is hidden", Remedy.READ_SHEET, sheet=hidden[0])
        )
    if across := next(filter(runs_across, grids), None):
        cause = (
            "its headers are in a column, so its lines run across. In a spreadsheet, copy the "
            "table and paste it transposed"
        )
        return limits.unreadable(file, cause, across.name)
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
    headers = ", ".join(map(quoted, texts[:20]))
    cause = Message(f"no column is headed like a failure mode: {headers}", Remedy.MAP_MODE)
    return InputError(f"{file} holds no FMEA table.", [Problem(file, cause, grid.name, place)])
