"""Ranks a project's lines by any method of `methods/registry.py`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from fmea_graph.analysis.ranks import ranked
from fmea_graph.analysis.risk_matrix import palette
from fmea_graph.model.assessments import Ranking
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.table import Table
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.common.scored_lines import LINE_COLUMNS, line_rows
from fmea_graph.services.methods.base import Method, RankingContext, find_usable
from fmea_graph.services.methods.registry import find_method, methods_of


def rank(context: RankingContext, by: str, top: int | None, *, before_after: bool) -> Ranking:
    """Worst first. Ties share a rank and keep sheet order."""
    require_count("top", top)
    method = find_method(context.profile, by)
    table = _ranked(context, method, top)
    if before_after:
        table = _with_before(table, _ranked(context.unrevised(), method, None), method)
    limits = context.thresholds
    threshold = {"sensitivity": limits.sensitivity, "rpn": limits.rpn, "rf": 1}
    return Ranking(
        table.columns,
        table.rows,
        table.notes,
        figure=method.figure,
        threshold=threshold.get(method.name),
        revised=context.revised,
        ap_colours=palette(context.profile.ap_levels[::-1], context.profile),
    )


def method_table(context: RankingContext) -> Table:
    """Each method, with how many lines have its inputs and what the others lack."""
    rows = []
    for method in methods_of(context.profile):
        lacking = [method.lacks(context, rated) for rated in context.lines]
        missing = dict.fromkeys(name for names in lacking for name in names)
        usable = sum(not names for names in lacking)
        rows.append((method.name, method.description, method.figure, usable, tuple(missing)))
    return Table(("method", "description", "figure", "lines", "missing"), rows)


def _ranked(context: RankingContext, method: Method, top: int | None) -> Table:
    usable, notes = find_usable(context.lines, partial(method.lacks, context))
    categories = ("category",) if context.profile.categories else ()
    columns = ("rank", *LINE_COLUMNS, *categories, *method.columns)
    if not usable:
        return Table(columns, [], (*notes, f"No line has what {method.name} needs."))
    figures = method.evaluate(context, usable)
    order = ranked(figures.keys)[:top]
    lines = line_rows(
        context.view, [usable[index].line for _, index in order], revised=context.revised
    )
    rows = [(place, *line) for (place, _), line in zip(order, lines, strict=True)]
    if categories:
        rows = _extended(rows, [(usable[index].score.category,) for _, index in order])
    if method.columns:
        rows = _extended(rows, [figures.values[index] for _, index in order])
    return Table(columns, rows, (*notes, *figures.notes))


def _with_before(after: Table, before: Table, method: Method) -> Table:
    keys = dict.fromkeys(["rank", *RATINGS, "rpn", "ap", "safety_level", *method.columns])
    places, id_place = [before.columns.index(key) for key in keys], before.columns.index("id")
    earlier = {row[id_place]: [row[place] for place in places] for row in before.rows}
    unranked = [None] * len(keys)
    rows = _extended(after.rows, [earlier.get(row[id_place], unranked) for row in after.rows])
    return Table((*after.columns, *(f"{key}_before" for key in keys)), rows, after.notes)


def _extended(
    rows: Sequence[Sequence[Any]], more: Sequence[Sequence[Any]]
) -> list[tuple[Any, ...]]:
    return [(*row, *extra) for row, extra in zip(rows, more, strict=True)]
