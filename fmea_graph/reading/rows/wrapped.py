"""Joins sentences that continue in the rows below, as in a table copied from a document."""

from fmea_graph.reading.roles import EFFECTS, RATINGS
from fmea_graph.reading.rows.ratings import is_rating
from fmea_graph.reading.table import SourceTable, row_list


def join_wrapped(table: SourceTable) -> None:
    """Joins an unrated row to the rated line above, if each of its texts continues a sentence."""
    ratings = table.columns(RATINGS)
    rated = table.filled(ratings)
    if not ratings or all(rated):
        return
    naming = table.columns(("mode", *EFFECTS, "cause"))
    named, exported = table.filled(naming), table.exported()
    joined: dict[int, int] = {}
    for row in (row for row in range(1, len(table)) if named[row] and not rated[row]):
        line = joined.get(row - 1, row - 1)
        filled = [table.cells[at] for at in table.names if table.cells[at][row]]
        if (
            not exported[row]
            and table.numbers[row - 1] + 1 == table.numbers[row]
            and any(is_rating(table.cells[at][line]) for at in ratings)
            and all(_continues(cells[line], cells[row]) and cells[row - 1] for cells in filled)
            and (len(filled) > 1 or line != row - 1)
        ):
            joined[row] = line
            for cells in filled:
                cells[line] += f" {cells[row]}"
    if joined:
        rows = row_list(table.numbers[row] for row in joined)
        table.notes.append(f"Joined {rows} to the line above, whose sentences continue there.")
        table.keep([row for row in range(len(table)) if row not in joined])


def _continues(above: str, text: str) -> bool:
    return above[:1].isupper() and " " in above and above[-1] not in ".;:" and text[:2].islower()
