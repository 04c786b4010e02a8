"""Fills in ditto marks, and blank cells that mean "as above"."""

from fmea_graph.model.text import text_key
from fmea_graph.reading.roles import ACTIONS, EFFECTS, RATINGS, TEXTS
from fmea_graph.reading.rows.ratings import is_unrated
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import vocabulary

_STRUCTURE = ("item", "function", "higher_function")
_CONTINUED = (*_STRUCTURE, "mode", *EFFECTS, "cause", "severity", "severity_class")
_DITTO = {
    f"{dash}{mark}{dash[::-1]}"
    for mark in ('"', '""', "''", "”", "“", "„", "〃", "↑", "^", ",,", "//")
    for dash in ("", "-", "- ", "–")
}


def expand_dittos(table: SourceTable, exported: list[bool]) -> None:
    """A ditto mark, or "same as above", is the cell above."""
    known = _DITTO | vocabulary().spellings("ditto")
    for at in table.columns(("item", *TEXTS[1:], *RATINGS, *ACTIONS, "owner")):
        cells = table.cells[at]
        marks = known.intersection(cells)
        above = ""
        for row, text in enumerate(cells) if marks else ():
            if text in marks and above and not exported[row]:
                cells[row] = above
            above = cells[row] or above


class Continuation:
    """Fills in the blank cells of a table, from the top down."""

    def __init__(self, table: SourceTable, exported: list[bool], under_new_mode: bool) -> None:
        self.table = table
        self.exported = exported
        self.under_new_mode = under_new_mode
        self.causes: set[int] = set()
        self.effects: set[int] = set()
        """The rows under a new mode that took their cause, or their effect, from above."""

    def run(self, is_line: list[bool]) -> None:
        table = self.table
        if all(all(table.cells[at]) for at in table.columns(_CONTINUED)):
            return
        if self.under_new_mode:
            _continue_leading_cause(table, self.exported, is_line)
        fresh = list(self.exported)
        mode = table.roles["mode"][0]
        for at in table.roles.get("item", ()):
            fresh = _continue(table.cells[at], fresh)
        new_item = fresh
        fresh = _continue(table.texts("function"), fresh)
        _continue(table.texts("higher_function"), fresh)
        names_mode = table.filled([mode])
        # A row that names only an item or a function begins something new.
        fresh = [new or not line for new, line in zip(fresh, is_line, strict=True)]
        new_mode = _continue(table.cells[mode], fresh)
        if (over := table.columns(("item", "function"))) and min(over) > mode:
            # Where the mode comes first, it heads the items beside it.
            _continue(table.cells[mode], self.exported)
        if self.under_new_mode:
            self._borrow(new_item, new_mode, names_mode, is_line)
        changes = [_continue(table.cells[at], new_mode) for at in table.columns(EFFECTS)]
        new_effect = self._rated_effect_changes(changes) if changes else new_mode
        for at in table.columns(("severity", "severity_class")):
            _continue(table.cells[at], new_effect)

    def _rated_effect_changes(self, changes: list[list[bool]]) -> list[bool]:
        """Severity goes with the highest-level effect that a row has."""
        found = changes[-1]
        for at, changed in reversed(list(zip(self.table.columns(EFFECTS), changes, strict=True))):
            cells = self.table.cells[at]
            found = [
                new if text else low for text, new, low in zip(cells, changed, found, strict=True)
            ]
        return found

    def _borrow(
        self,
        new_item: list[bool],
        new_mode: list[bool],
        names_mode: list[bool],
        is_line: list[bool],
    ) -> None:
        """Within one item, a rated row under a new mode continues a blank cause and effect."""
        table = self.table
        effects = [table.cells[at] for at in table.columns(EFFECTS)]
        causes, severities = table.texts("cause"), table.texts("severity")
        has_effect = table.filled(table.columns(EFFECTS))
        if all(causes) and (all(has_effect) or not any(has_effect)):
            return
        rated = [table.cells[at] for at in table.columns(RATINGS[1:])] or [severities]
        cause, severity, effect_row = "", "", None
        for row in range(len(table)):
            if new_item[row]:
                cause, severity, effect_row = "", "", None
            if not is_line[row]:
                continue
            if names_mode[row] and not (causes[row] and has_effect[row]):
                is_rated = not all(is_unrated(cells[row]) for cells in rated)
                if is_rated and new_mode[row] and cause and not causes[row]:
                    causes[row] = cause
                    self.causes.add(row)
                same = is_rated and not is_unrated(severity) and severities[row] == severity
                if same and effect_row is not None and not has_effect[row]:
                    for cells in effects:
                        cells[row] = cells[effect_row]
                    has_effect[row] = True
                    self.effects.add(row)
            cause = causes[row]
            if has_effect[row] or new_mode[row]:
                effect_row = row if has_effect[row] else None
            severity = severities[row] or ("" if new_mode[row] else severity)


def _continue_leading_cause(table: SourceTable, exported: list[bool], is_line: list[bool]) -> None:
    """A rated row that begins to the right of the cause is another effect or control of it."""
    causes = table.texts("cause")
    if "cause" not in table.roles or all(causes):
        return
    before = [at for at in table.columns(EFFECTS) if at < table.roles["cause"][0]]
    begun = table.filled(before + table.columns(("item", "function", "mode", "cause")))
    rated = table.filled(table.columns(RATINGS))
    for row in range(1, len(table)):
        if is_line[row] and is_line[row - 1] and rated[row] and not (begun[row] or exported[row]):
            causes[row] = causes[row - 1]


def _continue(cells: list[str], fresh: list[bool]) -> list[bool]:
    """Fills blanks from above, except in `fresh` rows. Gives those and the rows with a new text."""
    below = list(fresh)
    above = ""
    for row, text in enumerate(cells) if any(cells) else ():
        if below[row]:
            above = text
        elif not text:
            cells[row] = above
        elif text != above:
            below[row] = text_key(text) != text_key(above)
            above = text
    return below
