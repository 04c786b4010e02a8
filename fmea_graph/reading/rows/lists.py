"""Splits rows that hold several lines or effects as parallel lists inside their cells."""

import re

from fmea_graph.reading import roles
from fmea_graph.reading.cells import quoted
from fmea_graph.reading.rows.ratings import rating_parts
from fmea_graph.reading.table import SourceTable

_MARKER = r"(?:\(?\d{1,2}[.)、）](?!\d)|\(?[a-z][.)]\s|[①-⑳•·▪*–-])\s*"
_DESCRIBING = ("mode", *roles.EFFECTS, "cause", *roles.CONTROLS)
_WHOLE_ROW = ("item", "function", "label", "higher_function")

EffectList = list[tuple[str, str]]
"""Effects, each with the text of its severity."""


def text_parts(text: str, count: int) -> list[str] | None:
    """The entries of a list, if some way to cut it gives just so many."""
    for pattern in (
        rf"(?:^|\n)\s*{_MARKER}",
        r"\n\s*\n",
        r"\n",
        rf"(?:^|\s){_MARKER}",
        "[;；]",
        ",",
    ):
        parts = [re.sub(f"^{_MARKER}", "", part.strip()) for part in re.split(pattern, text)]
        parts = [part.strip("; \n") for part in parts if part]
        if len(parts) == count:
            return parts
    return None


def split_lists(table: SourceTable) -> dict[int, EffectList]:
    """Makes a row of each listed line. Gives, by row number, the effects that a line lists."""
    listed = {
        text: parts
        for at in table.columns(roles.RATINGS)
        for text in set(table.cells[at])
        if (parts := rating_parts(text))
    }
    if not listed:
        return {}
    effects: dict[int, EffectList] = {}
    splits: dict[int, dict[int, list[str]]] = {}
    for row in range(len(table)):
        if any(table.cells[at][row] in listed for at in table.columns(roles.RATINGS)):
            splits[row] = _split_row(table, row, effects)
    counts = {row: max(map(len, cells.values()), default=1) for row, cells in splits.items()}
    order = [(row, part) for row in range(len(table)) for part in range(counts.get(row, 1))]
    table.keep([row for row, _ in order])
    for new, (row, part) in enumerate(order):
        for at, parts in splits.get(row, {}).items():
            table.cells[at][new] = parts[part]
    return effects


def _split_row(
    table: SourceTable, row: int, effects: dict[int, EffectList]
) -> dict[int, list[str]]:
    def cell(role: str) -> str:
        return table.cells[table.roles[role][0]][row] if role in table.roles else ""

    lengths = {role: len(rating_parts(cell(role))) for role in (*roles.RATINGS, "rpn")}
    count = max(lengths["occurrence"], lengths["detection"], lengths["rpn"])
    effect = next((role for role in roles.EFFECTS if cell(role)), "effect")
    if lengths["severity"] and lengths["severity"] != count:
        if texts := text_parts(cell(effect), lengths["severity"]):
            severities = rating_parts(cell("severity"))
            effects[table.numbers[row]] = list(zip(texts, severities, strict=True))
            table.cells[table.roles["severity"][0]][row] = severities[0]
            lengths["severity"] = 0
        count = count or lengths["severity"]
    if not count:
        return {}
    rated = {"cause", *roles.CONTROLS, *roles.OF_ACTIONS, "ap"}
    rated |= {"mode", *roles.EFFECTS} if lengths["severity"] else set()
    cells = {}
    for role, columns in table.roles.items():
        for at in columns if role not in _WHOLE_ROW else ():
            text = table.cells[at][row]
            parts = text_parts(text, count) if role in rated else rating_parts(text)
            if parts and len(parts) == count:
                cells[at] = parts
    described = any(at in cells for at in table.columns(_DESCRIBING))
    if not described and (modes := text_parts(cell("mode"), count)):
        cells[table.roles["mode"][0]], described = modes, True
    uneven = [role for role in roles.RATINGS if lengths[role] not in (0, count)]
    if uneven or not described:
        role = (uneven or [role for role in roles.RATINGS if lengths[role]] or ["rpn"])[0]
        message = f"{quoted(cell(role))} lists {lengths[role]} ratings, but the cells beside it"
        table.problem(row, table.roles[role][0], f"{message} list another number. Give each a row")
        return {}
    # A value that is given once for the whole row goes to its first line.
    for at in table.columns(("label", "rpn", *roles.OF_ACTIONS, *roles.REVISED_RATINGS)):
        shared = at in table.columns(roles.ACTION_DETAILS) and table.columns(roles.ACTIONS)
        if at not in cells and not shared:
            cells[at] = [table.cells[at][row]] + [""] * (count - 1)
    return cells
