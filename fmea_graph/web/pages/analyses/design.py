"""Axiomatic design: the correlation matrix, its coupling and the RF index."""

from collections.abc import Iterator
from functools import partial

from nicegui import ui

from fmea_graph.services.common.edit import Edit
from fmea_graph.web.pages.analyses.rankings import ranking_parts
from fmea_graph.web.pages.analyses.results import Listing, Part, chart_part, controls, show_parts
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.parts.files import file_button
from fmea_graph.web.session import PageSession, Record

_STRENGTHS = {9: "9 · strong", 3: "3 · medium", 1: "1 · weak", 0: "0 · none"}
_ITEMS = ("item", "level", "factor", "k", "rpn", "rf", "needs_fmea")


async def show(session: PageSession) -> None:
    with controls("Correlation and RF", "How much each item does for each function, and its risk."):
        level = ui.select({0: "Lowest"}, label="Level", value=0).classes("small")
        file_button(
            session, "Import", lambda files: session.kb.design_import(files, session.project.name)
        )
        blocks.quiet_button("Set a correlation", "add", partial(_correlate, session))

    def parts() -> Iterator[Part]:
        project = session.project
        matrix = project.design_matrix(level.value or None)
        yield lambda: level.set_options(
            {0: "Lowest"} | {n: str(n) for n in range(1, matrix.levels + 1)}
        )
        yield chart_part("Correlation matrix", matrix)
        yield from matrix.notes
        yield Listing("Items", project.design_items(), _ITEMS, of_lines=False)
        if (ranking := project.rank("rf")).rows:
            yield from ranking_parts("RF index", ranking)
        coupling = project.design_coupling(level.value or None)
        yield chart_part("Coupling", coupling)
        yield from coupling.notes

    await show_parts(session, parts, level)


def _correlate(session: PageSession) -> None:
    def write(values: Record, based_on: int) -> Edit:
        return session.project.design_set(**values, based_on=based_on)

    with Form(session, "Set a correlation", write) as form:
        form.text("item", "Item").props('placeholder="Door / Lock"')
        form.text("function", "Function")
        form.choice("strength", "Strength (blank removes it)", _STRENGTHS, 9).props("clearable")
        form.add("add", ui.checkbox("Add the item or function if it is new"))
