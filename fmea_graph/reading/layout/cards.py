"""Recognises tables with headers in their first column, such as a card for each failure mode."""

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid, cell_text
from fmea_graph.reading.roles import CLASSES, EFFECTS, LETTERS, LEVELS, RATINGS
from fmea_graph.reading.rows.ratings import is_rating
from fmea_graph.reading.vocabulary import SURE, vocabulary

_FMEA_ROLES = {*EFFECTS, "end_effect", "cause", *RATINGS, *CLASSES}
_LONGEST_CARD = 40


def runs_across(grid: Grid) -> bool:
    rows = (list(filter(None, row)) for row in grid.rows[:_LONGEST_CARD])
    named = [_roles(row[0]) for row in rows if len(row) > 1]
    fmea_headers = sum(bool(roles & _FMEA_ROLES) for roles in named)
    return any("mode" in roles for roles in named) and fmea_headers >= 3


def join_cards(file: str, grids: list[Grid]) -> list[Grid]:
    """Makes one table of a document's cards. Each is a row, at the line where the card begins."""
    cards = [grid for grid in grids if _is_card(grid)]
    # A table that explains the columns looks like a card, but it is alone and has no rating.
    cards = list(filter(_is_rated, cards)) or (cards if len(cards) > 1 else [])
    if not cards:
        return grids
    fields = list(map(_fields, cards))
    header = list(dict.fromkeys(name for card in fields for name in card))
    first = cards[0].first_row
    height = cards[-1].first_row - first + 2
    limits.check_size(file, None, height, len(header))
    limits.check_cells(file, height * len(header))
    rows: list[list[Cell]] = [[""] * len(header) for _ in range(height)]
    rows[0] = [*header]
    for card, own in zip(cards, fields, strict=True):
        # A field that a card lacks is not "as above".
        rows[card.first_row - first + 1] = [own.get(name) or _missing_cell(name) for name in header]
    notes = (*cards[0].notes, "Each table of two columns was read as one line.")
    joined = Grid("Failure modes", rows, first_row=first - 1, notes=notes)
    taken = set(map(id, cards))
    return [joined, *(grid for grid in grids if id(grid) not in taken)]


def _is_card(grid: Grid) -> bool:
    """Of a pipe table only: an HTML table in the document has no line number."""
    return bool(grid.fields) and max(grid.fields) == 2 and runs_across(grid)


def _roles(header: Cell) -> set[str]:
    meaning = vocabulary().meaning(cell_text(header))
    sure = {role for role, quality in meaning.roles.items() if quality >= SURE}
    return sure or {role for letter, role in LETTERS.items() if letter == meaning.letter}


def _is_rated(card: Grid) -> bool:
    return any(is_rating(cell_text(v)) and _roles(name) & set(RATINGS) for name, v in card.rows)


def _fields(card: Grid) -> dict[str, str]:
    """The first row is a field too, unless it only says "Field" and "Value"."""
    found: dict[str, str] = {}
    for at, (name, value) in enumerate(card.rows):
        key, text = cell_text(name).rstrip(":："), cell_text(value)
        if key and (at or (_roles(key) and not vocabulary().is_a("card_head", text))):
            found[key] = f"{found[key]}\n{text}" if key in found else text
    return found


def _missing_cell(header: str) -> str:
    return "-" if _roles(header) & {*_FMEA_ROLES, *LEVELS, "function"} else ""
