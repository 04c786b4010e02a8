"""The sections that show the product and its risks: blocks, top risks, matrix and chains."""

from collections.abc import Iterator

from fmea_graph.model.errors import InputError
from fmea_graph.services.methods.matrix import risk_matrix
from fmea_graph.services.reporting.blocks import block_diagram
from fmea_graph.services.reporting.context import (
    RATING_COLUMNS,
    SCORE_COLUMNS,
    TOP,
    ReportContext,
    for_readers,
)
from fmea_graph.services.tracing.chain_diagram import chain_diagram
from fmea_graph.services.tracing.net_diagram import AP_COLOURS, LEGEND
from fmea_graph.services.tracing.trace import trace_from
from fmea_graph.writing.charts.choice import figure_of
from fmea_graph.writing.charts.output import svg_text
from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.svg import to_svg
from fmea_graph.writing.report.document import Column, Part, Picture

_ITEMS_ON_A_PAGE = 70
_CHAINS = 4
_SIDE_BY_SIDE = 8
_ORDERS = {
    "ap": "Action Priority (AP), then severity (S), occurrence (O) and detection (D)",
    "rpn": "risk priority number (RPN)",
    "criticality": "criticality",
    "severity": "severity, since no line is fully rated",
}


def blocks(context: ReportContext) -> Iterator[Part]:
    high = {rated.line.item: AP_COLOURS["H"] for rated in context.ranking.lines if rated.score.high}
    diagram = block_diagram(context.view, context.project, _ITEMS_ON_A_PAGE, high)
    if diagram.boxes:
        marked = any(box.colour for box in diagram.boxes)
        notes = ["A red block has a line with high priority."] * marked
        yield Part(pictures=[_drawn(diagram)], notes=notes + diagram.notes)


def top_risks(context: ReportContext) -> Iterator[Part]:
    if ranking := context.top_risks:
        keys = ("severity", "occurrence", "detection", "rpn", "ap")
        more = [
            *zip((*RATING_COLUMNS, *SCORE_COLUMNS), keys, strict=True),
            *[(Column("Safety level", 10), "safety_level")] * _has_safety_levels(context),
            (Column("Category", 10), "category"),
            (Column("Class", 5, "center"), "severity_class"),
            (Column("Criticality", 8, "right"), "criticality"),
            (Column("Level", 5, "center"), "probability_level"),
        ]
        yield Part(
            intro=f"The lines that rank highest by {_ORDERS[ranking.figure]}.",
            grid=context.ranking_grid(ranking, more, TOP),
            notes=for_readers(ranking.notes),
        )


def matrix(context: ReportContext) -> Iterator[Part]:
    now, then = (
        risk_matrix(s, "severity", "occurrence") for s in (context.ranking, context.revised)
    )
    if any(cell.modes for cell in now.cells):
        both = now.cells != then.cells
        yield Part(
            intro="Failure modes by severity and occurrence. A mode counts in each cell where it "
            "has a line.",
            pictures=chart(now, "As rated") + chart(then, "As revised") if both else chart(now),
            notes=for_readers(now.notes),
        )


def chains(context: ReportContext) -> Iterator[Part]:
    for place, effect in enumerate(context.worst_effects[:_CHAINS]):
        trace = trace_from(context.view, effect, "down")
        # It is the chains side by side that fill a page, not the lines along one.
        per_chain = min(3, max(1, len(trace.lines) / max(1, len(trace.ends))))
        diagram = chain_diagram(trace, round(_SIDE_BY_SIDE * per_chain))
        yield Part(
            f"{effect.name} (severity {effect.severity})",
            None if place else LEGEND,
            [_drawn(diagram)],
            notes=[note for note in diagram.notes if note != LEGEND],
        )


def chart(result: object, title: str | None = "") -> list[Picture]:
    """Without a title of its own, unless that is None. Empty where there is nothing to draw."""
    try:
        figure = figure_of(result)
    except InputError:
        return []
    if title is not None:
        figure.texts[0].set_text(title)
    return [Picture(svg_text(figure))]


def _has_safety_levels(context: ReportContext) -> bool:
    """A customer should not read "unacceptable" by bounds that the team never chose."""
    profile = context.project.profile
    return bool(profile.safety_bounds) or profile.name == "technical-safety"


def _drawn(diagram: Diagram) -> Picture:
    return Picture(to_svg(diagram, captioned=False))
