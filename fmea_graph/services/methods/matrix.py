"""Places a project's lines in the risk matrix or the criticality matrix."""

from collections.abc import Sequence

from msgspec.structs import replace

from fmea_graph.analysis import risk_matrix as pure
from fmea_graph.model import ids
from fmea_graph.model.assessments import RiskMatrix
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import RATINGS
from fmea_graph.services.methods import criticality
from fmea_graph.services.methods.base import RankingContext, RatedLine, sift


def risk_matrix(context: RankingContext, rows: str, columns: str) -> RiskMatrix:
    if rows == columns or not {rows, columns} <= {*RATINGS}:
        raise InputError(
            f"A risk matrix needs two of {', '.join(RATINGS)}, not '{rows}' and '{columns}'."
        )
    cases, notes = sift(context.cases, lambda case: context.unrated(case, (rows, columns)))
    row, column = RATINGS.index(rows), RATINGS.index(columns)
    entries = (_entry(case, case.ratings[row] or 0, case.ratings[column] or 0) for case in cases)
    return replace(pure.risk_matrix(entries, context.profile, rows, columns), notes=tuple(notes))


def criticality_matrix(context: RankingContext) -> RiskMatrix:
    def lacks(case: RatedLine) -> Sequence[str]:
        given = criticality.inputs_of(case.line, revised=context.revised)
        missing = [] if given.level() else list(criticality.lacks(context, case))
        return missing + ([] if given.severity_class else ["severity class"])

    cases, notes = sift(context.cases, lacks)
    entries = []
    for case in cases:
        given = criticality.inputs_of(case.line, revised=context.revised)
        entries.append(_entry(case, given.level() or "", given.severity_class or ""))
    return replace(pure.criticality_matrix(entries), notes=tuple(notes))


def _entry(case: RatedLine, row: int | str, column: int | str) -> pure.Entry:
    return pure.Entry(row, column, case.line.mode, ids.public(case.line.id))
