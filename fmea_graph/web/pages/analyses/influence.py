"""DEMATEL: which failures drive the others."""

from collections.abc import Iterator
from functools import partial

from nicegui import ui

from fmea_graph.model.results import main_table
from fmea_graph.services.editing.result import Edit
from fmea_graph.web.pages.analyses.results import Listing, Part, controls, drawn, follow
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.parts.files import file_button
from fmea_graph.web.parts.finder import Finder, Match, failures
from fmea_graph.web.visit import Record, Visit

_STRENGTHS = {4: "4 · very high", 3: "3 · high", 2: "2 · medium", 1: "1 · low", 0: "0 · none"}
_FACTORS = ("name", "item", "d", "r", "prominence", "relation", "group", "quadrant", "rpn")


async def show(visit: Visit) -> None:
    with controls("DEMATEL", "Which failures drive the others."):
        net = ui.switch("With the failure net")
        file_button(visit, "Import", visit.project.import_influences)
        blocks.quiet_button("Judge an influence", "add", partial(_judge, visit))

    def parts() -> Iterator[Part]:
        result = visit.project.dematel(net=bool(net.value), top=16)
        yield drawn("DEMATEL", result)
        yield Listing("All factors", main_table(result), _FACTORS, of_lines=False)
        keys = ("source", "target", "strength")
        yield Listing("The team's judgements", visit.project.influences(), keys, of_lines=False)

    await follow(visit, parts, net)


def _judge(visit: Visit) -> None:
    ids: dict[tuple[str, str], str] = {}

    def write(values: Record, based_on: int) -> Edit:
        source, target = (ids.get((e, values[e])) or values[e] for e in ("source", "target"))
        return visit.project.set_influence(source, target, values["strength"], based_on=based_on)

    async def picked(end: str, match: Match) -> None:
        ids[end, match.value] = match.id

    with Form(visit, "Judge an influence", write) as form:
        for end, label in (("source", "This failure"), ("target", "influences this one")):
            form.add(end, field := ui.input(label))
            Finder(visit, field, partial(failures, visit), partial(picked, end))
        form.choice("strength", "How strongly (blank takes it back)", _STRENGTHS, 2).props(
            "clearable"
        )
