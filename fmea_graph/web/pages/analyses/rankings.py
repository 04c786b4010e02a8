"""The analyses that put lines, functions or causes in an order."""

import asyncio
from collections.abc import Iterator

from msgspec.structs import replace
from nicegui import ui

from fmea_graph.model.errors import InputError
from fmea_graph.model.results import main_table
from fmea_graph.model.table import Table
from fmea_graph.web.pages.analyses.results import (
    LINE_KEYS,
    Listing,
    Part,
    chart_part,
    controls,
    revised_switch,
    show_parts,
)
from fmea_graph.web.session import PageSession
from fmea_graph.web.words import paragraph

_CHARTED = 12
"""As many bars as fit a projector."""


def ranking_parts(title: str, ranking: Table) -> Iterator[Part]:
    if not ranking.rows:
        raise InputError(paragraph(ranking.notes))
    own = ranking.columns[ranking.columns.index("safety_level") + 1 :]
    yield from _chart_of_first(title, ranking)
    yield Listing("All ranked lines", ranking, ("rank", *LINE_KEYS, *own))


def _chart_of_first(title: str, table: Table) -> Iterator[Part]:
    yield chart_part(title, replace(table, rows=table.rows[:_CHARTED]))
    if len(table.rows) > _CHARTED:
        yield f"The chart shows the first {_CHARTED} of {len(table.rows):,} lines."


async def show_ranking(session: PageSession) -> None:
    methods = (await asyncio.to_thread(session.project.methods)).records()
    options = {m["method"]: m["description"] + " (no data)" * (not m["lines"]) for m in methods}
    usable = next((m["method"] for m in methods if m["lines"]), "rpn")
    with controls("Ranking", "The worst lines first. Click a line to open it."):
        revised = revised_switch()
        by = ui.select(options, label="Method", value=usable).classes("broad")

    def parts() -> Iterator[Part]:
        yield from ranking_parts(
            "Ranking", session.project.rank(by.value, revised=bool(revised.value))
        )

    await show_parts(session, parts, by, revised)


async def show_sensitivity(session: PageSession) -> None:
    with controls("Sensitivity", "How strongly each line's risk responds to its ratings."):
        revised = revised_switch()
        threshold = ui.number("Threshold", min=0, step=0.05, placeholder="The profile's")
        threshold.props("debounce=400 stack-label").classes("small")

    def parts() -> Iterator[Part]:
        limit, after = threshold.value, bool(revised.value)
        ranking = session.project.rank("sensitivity", threshold=limit, revised=after)
        yield from ranking_parts("Sensitivity", ranking)
        tests = session.project.must_test(threshold=limit, revised=after)
        yield Listing("Functions to test", tests, tests.columns, of_lines=False)

    await show_parts(session, parts, threshold, revised)


async def show_comparison(session: PageSession) -> None:
    with controls("Methods compared", "Each line's rank by every method, the widest spread first."):
        revised = revised_switch()

    def parts() -> Iterator[Part]:
        table = session.project.compare(revised=bool(revised.value))
        ranks = (key for key in table.columns if key.startswith("rank_"))
        yield from _chart_of_first("Methods compared", table)
        yield Listing("All lines", table, ("line", "mode", "cause", *ranks, "spread", "firmness"))

    await show_parts(session, parts, revised)


async def show_fixes(session: PageSession) -> None:
    goals = {"": "Automatic", "priority": "High-priority lines", "rpn": "RPN"}
    with controls("Best fixes", "The causes whose improvement removes the most risk."):
        everywhere = ui.switch("All projects")
        by = ui.select(goals, label="Remove the most", value="").classes("medium")
        budget = ui.number("Budget", min=0).props("debounce=400").classes("small")

    def parts() -> Iterator[Part]:
        scope = session.kb if everywhere.value else session.project
        fixes = scope.fixes(by.value or None, budget=budget.value)
        if not fixes.fixes:
            raise InputError(paragraph(fixes.notes) or "No fix removes anything.")
        yield chart_part("Best fixes", fixes)
        keys = ("rank", "cause", "high_removed", "rpn_removed", "cost", "projects", "catalog")
        yield Listing("In this order", main_table(fixes), keys, of_lines=False)

    await show_parts(session, parts, everywhere, by, budget)
