"""Reads ratings in rows beneath their cause, one row for each state, as in the VDA 1996 form."""

import re
from itertools import compress

from fmea_graph.reading.roles import CONTROLS, EFFECTS, RATINGS, REVISED_RATINGS
from fmea_graph.reading.rows.ratings import is_rating
from fmea_graph.reading.table import SourceTable, row_list
from fmea_graph.reading.vocabulary import vocabulary

_NAMING = ("item", "function", "mode", *EFFECTS, "cause")
_LATER = {
    **{role: f"revised_{role}" for role in (*RATINGS, "rpn", "ap")},
    "prevention_control": "prevention_action",
    "detection_control": "detection_action",
}


def gather_states(table: SourceTable) -> None:
    """Gives a cause the first ratings beneath it, and marked later ones as its revised ratings."""
    own = table.columns(RATINGS[1:])
    named, rated = table.filled(table.columns(_NAMING)), table.filled(own)
    beneath = [row for row in range(1, len(table)) if rated[row] and not named[row]]
    if not beneath:
        return
    marks = set() if table.columns(REVISED_RATINGS) else _later_marks(table, named)
    causes, later = table.texts("cause"), []
    for row in beneath if marks else (row for row in beneath if not rated[row - 1]):
        line = _line_above(table, named, row)
        if line is None or not any(is_rating(table.cells[at][row]) for at in own):
            continue
        if not rated[line] and causes[line]:
            _lift(table, row, line)
            rated[line] = True
        elif (start := _later_state(table, marks, line, row)) is not None:
            later.append(table.numbers[row])
            for member in range(start, row + 1):
                _shift_to_later(table, member)
    if later:
        table.notes.append(f"Read {row_list(later)} as revised ratings of the line above.")


def _line_above(table: SourceTable, named: list[bool], row: int) -> int | None:
    """Not across an empty row of the sheet."""
    for above in range(row - 1, max(row - 20, -1), -1):
        if named[above]:
            return above
        if not any(table.grid.rows[table.numbers[above] - table.grid.first_row]):
            break
    return None


def _lift(table: SourceTable, row: int, line: int) -> None:
    for at in table.columns((*RATINGS, "rpn", "ap")):
        if table.cells[at][line] in ("", "0", table.cells[at][row]):
            table.cells[at][line], table.cells[at][row] = table.cells[at][row], ""
    for at in table.columns(CONTROLS):
        if vocabulary().is_a("first_state", _label(table.cells[at][line])):
            table.cells[at][line] = ""


def _later_marks(table: SourceTable, named: list[bool]) -> set[str]:
    known, unnamed = vocabulary(), [not row for row in named]
    texts = {text for at in table.names for text in compress(table.cells[at], unnamed)}
    return {
        text
        for text in texts
        if known.is_a("later_state", _label(text)) or known.is_a("revised", _label(text))
    }


def _later_state(table: SourceTable, marks: set[str], line: int, row: int) -> int | None:
    """The row that says "Revised", if one does. Its word is then taken out of the table."""
    for member in range(row, line, -1):
        for at in table.names:
            if table.cells[at][member] in marks:
                table.cells[at][member] = ""
                return member
    return None


def _label(text: str) -> str:
    return re.split("[:：]", text)[0]


def _shift_to_later(table: SourceTable, row: int) -> None:
    for role, later in _LATER.items():
        for at in table.roles.get(role, ()):
            if text := table.cells[at][row]:
                if later not in table.roles:
                    table.roles[later] = [table.cut(at, f"{table.names[at]}: revised")]
                # The form puts an RPN that is only expected in brackets.
                figure = role not in CONTROLS
                table.cells[table.roles[later][0]][row] = text.strip("()") if figure else text
                table.cells[at][row] = ""
