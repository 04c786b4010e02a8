"""Ranks by the extended, cost-based RPN."""

from collections.abc import Iterator, Sequence
from typing import cast

from fmea_graph.analysis.extended_rpn import Costs, ExtendedRpn, cost_unit, extended_rpn
from fmea_graph.model.profile import STANDARD_SCALE
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine
from fmea_graph.services.methods.ratings import lacks_any_rating


def _lacks(context: RankingContext, rated: RatedLine) -> Sequence[str]:
    if not context.profile.occurrence.span == context.profile.detection.span == STANDARD_SCALE:
        return ["scales of 1 to 10 for occurrence and detection"]
    said = rated.line.said
    missing = lacks_any_rating(context, rated)
    missing += ["internal cost"] if said.internal_cost is None else []
    missing += ["external cost"] if said.external_cost is None else []
    if said.casualty_probability and said.casualty_cost is None:
        missing.append("casualty cost")
    return missing


def _all_costs(context: RankingContext) -> Iterator[float | None]:
    for rated in context.lines:
        said = rated.line.said
        yield from (said.internal_cost, said.external_cost, said.casualty_cost)


def _evaluate(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
    unit = cost_unit(_all_costs(context))
    found = []
    for rated in usable:
        said = rated.line.said
        costs = Costs(
            said.internal_cost or 0,
            said.external_cost or 0,
            said.casualty_cost,
            said.casualty_probability or 0,
        )
        severity, occurrence, detection = cast("tuple[int, int, int]", rated.ratings)
        found.append(extended_rpn(severity, occurrence, detection, costs, unit or 1))
    note = f"Costs count in units of {unit:g}, the smallest." if unit else "Every cost is 0."
    return Figures([figures.erpn for figures in found], found, [note])


METHOD = Method(
    "erpn", "Extended, cost-based RPN", "erpn", _lacks, _evaluate, columns=ExtendedRpn._fields
)
