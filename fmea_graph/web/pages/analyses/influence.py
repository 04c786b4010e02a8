"""DEMATEL: which failures drive the others."""

from collections.abc import Iterator
from functools import partial

from nicegui import ui

from fmea_graph.model.results import main_table
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.pages.analyses.results import Listing, Part, chart_part, controls, show_parts
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.parts.files import file_button
from fmea_graph.web.parts.finder import Finder, Match, failures
from fmea_graph.web.session import PageSession, Record

_STRENGTHS = {4: "4 · very high", 3: "3 · high", 2: "2 · medium", 1: "1 · low", 0: "0 · none"}
_FACTORS = ("name", "item", "d", "r", "prominence", "relation", "group", "quadrant", "rpn")


async def show(session: PageSession) -> None:
    with controls("DEMATEL", "Which failures drive the others."):
        net = ui.switch("With the failure net")
        file_button(session, "Import", session.project.import_influences)
        blocks.quiet_button("Judge an influence", "add", partial(_judge, session))

    def parts() -> Iterator[Part]:
        result = session.project.dematel(net=bool(net.value), top=16)
        yield chart_part("DEMATEL", result)
        yield Listing("All factors", main_table(result), _FACTORS, of_lines=False)
        keys = ("source", "target", "strength")
        yield Listing("The team's judgements", session.project.influences(), keys, of_lines=False)

    await show_parts(session, parts, net)


def _judge(session: PageSession) -> None:
    ids: dict[tuple[str, str], str] = {}

    def write(values: Record, based_on: int) -> Edit:
        source, target = (ids.get((e, values[e])) or values[e] for e in ("source", "target"))
        return session.project.set_influence(source, target, values["strength"], based_on=based_on)

    async def picked(end: str, match: Match) -> None:
        ids[end, match.value] = match.id

    with Form(session, "Judge an influence", write) as form:
        for end, label in (("source", "This failure"), ("target", "influences this one")):
            form.add(end, field := ui.input(label))
            Finder(session, field, partial(failures, session), partial(picked, end))
        form.choice("strength", "How strongly (blank removes it)", _STRENGTHS, 2).props("clearable")
