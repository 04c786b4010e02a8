"""Finds the rows that sum up the lines above them."""

from fmea_graph.reading.layout.header import is_number
from fmea_graph.reading.roles import EFFECTS, RATINGS
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import vocabulary

_ROWS_SEARCHED = 200


def total_rows(table: SourceTable) -> set[int]:
    failure = table.columns(("mode", "cause"))
    described = table.filled(table.columns(EFFECTS) or failure[1:])
    whole = table.filled(failure[:1])
    bare = [row for row in range(len(table)) if not (described[row] and whole[row])]
    return {row for row in bare[-_ROWS_SEARCHED:] if _is_total(table, row)}


def _is_total(table: SourceTable, row: int) -> bool:
    known, cells, ratings = vocabulary(), table.cells, table.columns(RATINGS)
    texts = [text for at in table.names if (text := cells[at][row]) and not is_number(text)]
    if not texts:
        return _sums_ratings([cells[at] for at in ratings], row)
    if len(texts) > 2:
        return False
    # "Total loss" is a failure mode, but not with an RPN of no ratings.
    summed = any(cells[at][row] not in ("", "0") for at in table.columns(["rpn"]))
    loose = summed and bool(ratings) and not any(cells[at][row] for at in ratings)
    return any((known.mentions if loose else known.is_a)("total", text) for text in texts)


def _sums_ratings(columns: list[list[str]], row: int) -> bool:
    """A sum within the scale could be one more line, so one of them has to be beyond it."""
    sums = [_figure(cells[row]) for cells in columns]
    return max(sums, default=0) > 10 and sums == [sum(map(_figure, c[:row])) for c in columns]


def _figure(text: str) -> int:
    return int(text) if len(text) < 10 and text.isdecimal() else 0
