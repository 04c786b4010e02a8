"""Places a project's lines in the risk matrix or the criticality matrix."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace

from fmea_graph.analysis import risk_matrix as pure
from fmea_graph.model import ids
from fmea_graph.model.assessments import RiskMatrix
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import RATINGS
from fmea_graph.services.methods import criticality
from fmea_graph.services.methods.base import RankingContext, RatedLine, find_usable


def risk_matrix(context: RankingContext, rows: str, columns: str) -> RiskMatrix:
    if rows == columns or not {rows, columns} <= {*RATINGS}:
        raise InputError(
            f"A risk matrix needs two of {', '.join(RATINGS)}, not '{rows}' and '{columns}'."
        )
    usable, notes = find_usable(context.lines, partial(context.unrated, needed=(rows, columns)))
    row, column = RATINGS.index(rows), RATINGS.index(columns)
    entries = (_entry(r, r.ratings[row] or 0, r.ratings[column] or 0) for r in usable)
    return replace(pure.risk_matrix(entries, context.profile, rows, columns), notes=tuple(notes))


def criticality_matrix(context: RankingContext) -> RiskMatrix:
    def lacks(rated: RatedLine) -> Sequence[str]:
        given = criticality.inputs_of(rated.line, revised=context.revised)
        missing = [] if given.level() else list(criticality.lacks(context, rated))
        return missing + ([] if given.severity_class else ["severity class"])

    usable, notes = find_usable(context.lines, lacks)
    entries = []
    for rated in usable:
        given = criticality.inputs_of(rated.line, revised=context.revised)
        entries.append(_entry(rated, given.level() or "", given.severity_class or ""))
    return replace(pure.criticality_matrix(entries), notes=tuple(notes))


def _entry(rated: RatedLine, row: int | str, column: int | str) -> pure.Entry:
    return pure.Entry(row, column, rated.line.mode, ids.public(rated.line.id))
