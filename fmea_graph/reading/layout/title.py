"""Reads the title block above a table: FMEA number, team, dates and so on."""

import re

from fmea_graph.reading.cells import Grid, cell_text, is_error
from fmea_graph.reading.rows.actions import iso_date
from fmea_graph.reading.vocabulary import vocabulary

_COLON = re.compile(r"\s*(?::(?!\d\d|//)|：)\s*")
_ROWS = 40
_REACH = 4


def title_block(grid: Grid, header_top: int) -> dict[str, str]:
    """By our name for each field that we know, and by its own label for the others."""
    rows = [list(map(cell_text, row)) for row in grid.rows[: min(header_top, _ROWS)]]
    ends = {(top, left): right for top, left, _, right in grid.merged if top < _ROWS}
    fields: dict[str, str] = {}
    for index, row in enumerate(rows):
        for column, text in enumerate(row):
            label, value = _labelled(text)
            if label is None:
                continue
            after = ends.get((index, column), column) + 1
            beside = next(filter(None, row[after : after + _REACH]), "")
            below = rows[index + 1][column] if index + 1 < len(rows) else ""
            if not value and beside and _labelled(beside)[0] is None:
                value = beside
            elif not value and _is_row_of_labels(row) and _labelled(below)[0] is None:
                value = below
            if value.strip("_.… ") and not is_error(value):
                field = vocabulary().label("title", label) or label
                fields.setdefault(
                    label if fields.get(field, value) != value else field,
                    iso_date(value) if "date" in field else value,
                )
    return fields


def _labelled(text: str) -> tuple[str | None, str]:
    """The label that a cell is or begins with, and what follows it there."""
    label, *value = _COLON.split(text, maxsplit=1)
    if (value and 0 < len(label) <= 40) or (label and vocabulary().label("title", label)):
        return " ".join(label.split()), "".join(value)
    return None, ""


def _is_row_of_labels(row: list[str]) -> bool:
    filled = list(filter(None, row))
    return len(filled) > 1 and all(_labelled(text)[0] for text in filled)
