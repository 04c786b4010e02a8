"""The risk matrix, and the criticality matrix with its ranking and single-point failures."""

import asyncio
from collections.abc import Iterator
from functools import partial

from nicegui import ui

from fmea_graph.model.assessments import MatrixCell, RiskMatrix
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import RATINGS
from fmea_graph.web.pages.analyses.rankings import ranking_parts
from fmea_graph.web.pages.analyses.results import (
    LINE_KEYS,
    Listing,
    Part,
    controls,
    revised_switch,
    show_parts,
)
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import view
from fmea_graph.web.parts.grid import Grid, columns_of
from fmea_graph.web.session import PageSession
from fmea_graph.web.words import paragraph, title

_PURPOSE = "Each cell counts failure modes. Click one to see its lines."


async def show_risk_matrix(session: PageSession) -> None:
    options = {rating: title(rating) for rating in RATINGS}
    with controls("Risk matrix", _PURPOSE):
        revised = revised_switch()
        rows = ui.select(options, label="Rows", value="severity").classes("small")
        columns = ui.select(options, label="Columns", value="occurrence").classes("small")

    def parts() -> Iterator[Part]:
        after = bool(revised.value)
        matrix = session.project.matrix(rows.value, columns.value, revised=after)
        yield partial(_draw, session, matrix, after)

    await show_parts(session, parts, rows, columns, revised)


async def show_criticality(session: PageSession) -> None:
    with controls("Criticality", f"After MIL-STD-1629A. {_PURPOSE}"):
        revised = revised_switch()

    def parts() -> Iterator[Part]:
        project, after = session.project, bool(revised.value)
        matrix = project.criticality_matrix(revised=after)
        if not any(cell.line_ids for cell in matrix.cells):
            raise InputError(paragraph(matrix.notes))
        yield partial(_draw, session, matrix, after)
        yield from ranking_parts("Criticality", project.rank("criticality", revised=after))
        keys = ("line", "item", "mode", "cause", "effect", "severity_class")
        yield Listing("Single-point failures", project.single_points(revised=after), keys)

    await show_parts(session, parts, revised)


def _draw(session: PageSession, matrix: RiskMatrix, revised: bool) -> None:
    with blocks.box("card matrix-card"):
        ui.label(title(matrix.row_rating)).classes("strong upright")
        with blocks.box("stack"):
            with blocks.box("matrix").style(
                f"--columns: {len(matrix.columns)}; --rows: {len(matrix.rows)}"
            ):
                for row in matrix.rows:
                    ui.label(str(row)).classes("axis")
                    for column in matrix.columns:
                        _cell(session, matrix, matrix.cell(row, column), revised)
                for column in ("", *matrix.columns):
                    ui.label(str(column)).classes("axis")
            ui.label(title(matrix.column_rating)).classes("strong centre")
        with blocks.box("stack legend"):
            if matrix.zoned_by:
                blocks.hint(f"Zones by {matrix.zoned_by}")
            for zone, colour in reversed(matrix.zones.items()):
                with blocks.box("bar"):
                    blocks.box("swatch").style["--zone"] = colour
                    ui.label(zone)
    blocks.notes(matrix.notes)


def _cell(session: PageSession, matrix: RiskMatrix, cell: MatrixCell, revised: bool) -> None:
    across = title(matrix.column_rating).lower()
    place = f"{title(matrix.row_rating)} {cell.row}, {across} {cell.column}"

    async def open_lines() -> None:
        lines = await asyncio.to_thread(session.project.lines, revised=revised, only=cell.line_ids)
        with view(session, f"{place} ({cell.zone})" if cell.zone else place):
            rows = lines.records()
            Grid(columns_of(LINE_KEYS, rows), rows, on_row=session.open_line)

    element = ui.element("button" if cell.line_ids else "div").classes("cell")
    element.style["--zone"] = cell.colour
    if cell.line_ids:
        element.props["aria-label"] = place
        with element.on("click", session.handler(open_lines), []):
            ui.label(str(cell.modes))
