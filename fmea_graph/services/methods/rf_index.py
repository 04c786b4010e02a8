"""Ranks by the RF index, which weighs an RPN by how much else depends on the line's item."""

from collections.abc import Sequence

from fmea_graph.analysis.rf_index import needs_fmea, rf_index
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.text import counted
from fmea_graph.model.wording import some
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine
from fmea_graph.services.methods.ratings import lacks_rpn

_NO_MATRIX = Message("a correlation matrix", Remedy.IMPORT_CORRELATIONS)


def _lacks(context: RankingContext, rated: RatedLine) -> Sequence[str]:
    if rated.line.item in context.design.k:
        return lacks_rpn(context, rated)
    if not context.design.levels:
        return [_NO_MATRIX]
    return [*lacks_rpn(context, rated), "the item's row in the correlation matrix"]


def _evaluate(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
    critical, k = context.thresholds.critical_rpn, context.design.k
    keys = [rf_index(rated.score.rpn or 0, critical, k[rated.line.item]) for rated in usable]
    values = [(k[c.line.item], rf, needs_fmea(rf)) for c, rf in zip(usable, keys, strict=True)]
    worst_first = sorted(zip(keys, usable, strict=True), key=lambda pair: -pair[0])
    items = dict.fromkeys(rated.line.item for rf, rated in worst_first if needs_fmea(rf))
    names = [context.design.name(item) for item in items]
    note = f"At a critical RPN of {critical:g}, a full FMEA is needed for "
    note += f"{counted(len(names), 'item')}: {some(names, 10)}." if names else "no item."
    return Figures(keys, values, [note])


METHOD = Method(
    "rf", "RF index of axiomatic design", "rf", _lacks, _evaluate, ("k", "rf", "needs_fmea")
)
