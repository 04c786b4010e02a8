"""Fills in merged cells in the body of a table, and moves headings that run across it."""

import re
from bisect import bisect_left, bisect_right

from fmea_graph.reading.roles import LEVELS, RATINGS
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import SURE, vocabulary

SECTION = "Section"


def merged_columns(table: SourceTable) -> list[tuple[int, int, int]]:
    """Top, column and bottom of each merged range, also in the columns that were cut from it."""
    found = [(top, left, bottom) for top, left, bottom, _ in table.grid.merged]
    for part, whole in table.cut_from.items():
        found += [(top, part, bottom) for top, left, bottom in found if left == whole]
    return found


def fill_merged(table: SourceTable, above: dict[tuple[int, int], str]) -> None:
    """Gives each row of a merged range its value, and records that the row did not state it."""
    first = table.grid.first_row
    stated_once = table.columns(("label",))
    for top, left, bottom in merged_columns(table):
        text = above.get((top, left))
        if text and bottom > top and left in table.names and left not in stated_once:
            start = bisect_left(table.numbers, top + first + 1)
            for row in range(start, bisect_right(table.numbers, bottom + first)):
                if table.cells[left][row] in ("", text):
                    table.cells[left][row] = text
                    table.covered.setdefault(table.numbers[row], set()).add(left)


def lift_banners(table: SourceTable) -> None:
    """Moves a heading across the table out of the column that it happens to begin in."""
    first = table.grid.first_row
    wide = {(top + first, left) for top, left, _, right in table.grid.merged if right - left >= 3}
    items = table.columns(("item", "function"))
    banners: dict[int, tuple[int, str]] = {}
    rows = table.grid.rows
    width = len(rows[0])
    described = table.filled(table.columns(("cause", *RATINGS)))
    for row, number in enumerate(table.numbers):
        if not described[row] and width - rows[number - first].count("") == 1:
            at = next((at for at in table.names if table.cells[at][row]), None)
            if at is not None and _is_banner(table, at, table.cells[at][row], (number, at) in wide):
                banners[row] = (at, table.cells[at][row])
    sections = {}
    for row, (at, text) in banners.items():
        role, name = _named(text)
        table.cells[at][row] = ""
        if role:
            table.cells[_column_for(table, role)][row] = name
        elif at in items and not (
            at in table.columns(["item"]) and any(table.cells[at][row + 1 : row + 2])
        ):
            table.cells[at][row] = text
        elif at in items:  # it is the parent of the items below it
            table.cells[_column_for(table, "item")][row] = text
        else:
            sections[row] = text
    if sections:
        _add_sections(table, sections)


def _is_banner(table: SourceTable, column: int, text: str, merged: bool) -> bool:
    if column != min(table.names) and not merged:
        return False
    role = next((role for role, columns in table.roles.items() if column in columns), None)
    wordy = " " in text or not text.isascii() or text.isalpha()
    return merged or bool(_named(text)[0]) or (role in ("label", None) and wordy)


def _named(text: str) -> tuple[str | None, str]:
    """`Component: Pump` names an item."""
    label, *name = re.split(r"\s*[:：]\s*", text, maxsplit=1)
    roles = vocabulary().meaning(label).roles if name and name[0] else {}
    if any(roles.get(level, 0) >= SURE for level in LEVELS):
        return "item", name[0]
    return ("function", name[0]) if roles.get("function", 0) >= SURE else (None, text)


def _column_for(table: SourceTable, role: str) -> int:
    """An item that a heading names is the parent of the items in the columns."""
    name = f"{SECTION} {role}"
    if name not in table.names.values():
        if role == "function" and role in table.roles:
            return table.roles[role][0]
        table.roles[role] = [_add_column(table, name), *table.roles.get(role, ())]
    return table.roles[role][0]


def _add_column(table: SourceTable, name: str) -> int:
    table.names[len(table.cells)] = name
    table.cells.append([""] * len(table))
    return len(table.cells) - 1


def _add_sections(table: SourceTable, sections: dict[int, str]) -> None:
    name = SECTION if SECTION not in table.names.values() else f"{SECTION} heading"
    cells, current = table.cells[_add_column(table, name)], ""
    for row in range(len(table)):
        cells[row] = current = sections.get(row, current)
    table.keep([row for row in range(len(table)) if row not in sections])
    table.notes.append(f"The headings across the table are kept in a column '{name}'.")
