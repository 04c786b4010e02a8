"""Checks rows of a text file with more or fewer fields than the header for shifted cells."""

from fmea_graph.reading import roles
from fmea_graph.reading.layout.header import Header, is_number
from fmea_graph.reading.rows.ratings import is_unrated, whole_number
from fmea_graph.reading.table import SourceTable


def header_fields(table: SourceTable, header: Header) -> int | None:
    """How many fields a row should have, in a file whose rows differ."""
    fields = table.grid.fields
    return max(fields[header.top : header.bottom + 1]) if fields else None


def check_fields(table: SourceTable, width: int) -> None:
    """Many programs leave out blanks at a row's end, so only shifted cells are a problem."""
    grid = table.grid
    counts = [grid.fields[number - grid.first_row] for number in table.numbers]
    numeric = table.columns(
        (*roles.RATINGS, *roles.REVISED_RATINGS, *roles.PRODUCTS, *roles.QUANTITIES)
    )
    whole = [row for row, count in enumerate(counts) if count == width][:200]
    wordy = [
        at
        for at in table.names
        if at not in numeric
        and (
            at in table.columns(("mode", "cause", *roles.EFFECTS, *roles.CONTROLS))
            or (whole and all(not is_number(table.cells[at][row] or "0") for row in whole))
        )
    ]
    for row, count in enumerate(counts):
        if count == width:
            continue
        excess = [cell for at in range(width, count) if (cell := table.cells[at][row])]
        shifted = _looks_shifted(table, row, wordy)
        if excess and not shifted and _ends_in_free_text(table, row, width):
            rest = [table.cells[at][row] for at in range(width - 1, count)]
            table.cells[width - 1][row] = f"{grid.separator or ' |'} ".join(filter(None, rest))
        elif excess or shifted:
            hint = f" Is a '{grid.separator or '|'}' in a text unquoted?" if count > width else ""
            cause = f"it has {count} fields where the header has {width}, so its cells are under"
            table.problem(row, None, f"{cause} the wrong headers.{hint}".rstrip("."))


def _looks_shifted(table: SourceTable, row: int, wordy: list[int]) -> bool:
    if any(is_number(table.cells[at][row]) for at in wordy):
        return True
    ratings = [table.cells[at][row] for at in table.columns(roles.RATINGS)]
    numbers = [whole_number(text) for text in ratings]
    return any(
        (number or 0) > 10 or (number is None and len(text) > 12 and not is_unrated(text))
        for text, number in zip(ratings, numbers, strict=True)
    )


def _ends_in_free_text(table: SourceTable, row: int, width: int) -> bool:
    """If the last column but one holds its number, the extra fields belong to the last."""
    figures = table.columns((*roles.RATINGS, *roles.PRODUCTS))
    return (
        width - 2 in figures
        and width - 1 not in figures
        and all(is_number(table.cells[at][row]) for at in figures)
        and not is_number(table.cells[width - 1][row])
    )
