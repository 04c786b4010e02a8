"""Ranks by sensitivity, and lists the functions that must be tested."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import cast

from fmea_graph.analysis.ranks import ranked, steady
from fmea_graph.analysis.sensitivity import Sensitivity, sensitivity
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Function
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine, find_usable
from fmea_graph.services.methods.ratings import lacks_any_rating

_TEST_COLUMNS = ("rank", "item", "function", "priority", "k_s", "weight", "must_test", "lines")


def _sensitivities(context: RankingContext, usable: Sequence[RatedLine]) -> list[Sensitivity]:
    # With ratings from 0, every RPN may be 0, and so is every share of it.
    total = math.fsum(rated.score.rpn or 0 for rated in usable) or 1
    of = partial(sensitivity, total=total, threshold=context.thresholds.sensitivity)
    return [of(*cast("list[int]", rated.ratings), rpn=rated.score.rpn or 0) for rated in usable]


def _verdict(context: RankingContext, found: Sequence[Sensitivity]) -> str:
    threshold = context.thresholds.sensitivity
    if critical := sum(figures.critical for figures in found):
        return f"K_S is above the threshold of {threshold:g} on {counted(critical, 'line')}."
    text = (
        f"No line reaches the threshold of {threshold:g}: the highest K_S is "
        f"{max(figures.k_s for figures in found):.3g}. K shrinks as a project grows."
    )
    return Message(text, Remedy.LOWER_THRESHOLD)


def _evaluate(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
    found = _sensitivities(context, usable)
    keys = [steady((rated.ratings[0] or 0) * (rated.score.rpn or 0)) for rated in usable]
    return Figures(keys, found, [_verdict(context, found)])


METHOD = Method(
    "sensitivity", "Sensitivity K_S", "k_s", lacks_any_rating, _evaluate, Sensitivity._fields
)


def functions_to_test(context: RankingContext) -> Table:
    """Each function by the highest K_S x test weight of its lines."""
    usable, notes = find_usable(context.lines, partial(lacks_any_rating, context))
    found = _sensitivities(context, usable)
    modes = context.view.many({rated.line.mode for rated in usable}, Failure)
    functions = context.view.many({mode.function for mode in modes.values()}, Function)
    context.view.load_items(function.item for function in functions.values())
    groups = defaultdict(list)
    for rated, figures in zip(usable, found, strict=True):
        weight = 1 if rated.line.said.test_weight is None else rated.line.said.test_weight
        entry = steady(figures.k_s * weight), figures, weight, rated.line.label
        groups[modes[rated.line.mode].function or 0].append(entry)
    rows = []
    for function, entries in groups.items():
        entries.sort(key=lambda entry: entry[0], reverse=True)
        priority, figures, weight, _ = entries[0]
        path = context.view.path(functions[function].item)
        names = path[-1] if path else None, functions[function].name
        critical = any(entry[1].critical for entry in entries)
        labels = tuple(entry[3] for entry in entries)
        rows.append((*names, priority, figures.k_s, weight, critical, labels))
    order = ranked([row[2] for row in rows])
    notes += [_verdict(context, found)] if found else []
    return Table(_TEST_COLUMNS, [(rank, *rows[index]) for rank, index in order], tuple(notes))
