"""Makes and cuts links, after showing what that does to the severities."""

import asyncio
from functools import partial

from nicegui import ui

from fmea_graph.services.tracing.chain import TracedFailure, TracedLine, id_of
from fmea_graph.services.tracing.trace import Trace
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import confirm, view
from fmea_graph.web.parts.finder import Finder, Match, described, failures
from fmea_graph.web.session import PageSession

Node = TracedFailure | TracedLine


async def link(session: PageSession, lower: Node, upper: Match) -> None:
    project = await asyncio.to_thread(session.kb.project, lower.project)
    edit = partial(project.link, id_of(lower), upper.id)
    await confirm(session, f"Let “{described(lower).value}” lead to “{upper.value}”?", "Link", edit)


async def unlink(session: PageSession, lower: Node, upper: Node) -> None:
    project = await asyncio.to_thread(session.kb.project, lower.project)
    edit = partial(project.unlink, id_of(lower), id_of(upper))
    question = f"Unlink “{described(lower).value}” from “{described(upper).value}”?"
    await confirm(session, question, "Unlink", edit)


def search_upper(session: PageSession, lower: Node) -> None:
    """For an upper end that is not in the picture, perhaps in another project."""

    async def picked(upper: Match) -> None:
        dialog.close()
        await link(session, lower, upper)

    with view(session, f"What does “{described(lower).value}” lead to?", wide=False) as dialog:
        names = [project["name"] for project in session.projects]
        project = ui.select(names, label="In the project", value=session.project.name)
        field = blocks.search_field("A failure mode, an effect or a line").props("autofocus")
        Finder(session, field, lambda text: failures(session, text, project.value), picked)


def direct_links(up: Trace, down: Trace) -> list[tuple[Node, Node]]:
    """The lower and upper end of each link at the start. A mode has those of its lines."""
    nodes: dict[str, Node] = {id_of(n): n for t in (up, down) for n in (t.start, *t.failures)}
    nodes |= {id_of(line): line for trace in (up, down) for line in trace.lines}
    start, arrows = id_of(up.start), dict.fromkeys([*up.arrows, *down.arrows])
    own = {tail for tail, head, kind in arrows if kind == "SHOWS_AS" and head == start}
    pairs = [
        (start if tail in own else tail, head)
        for tail, head, kind in arrows
        if kind != "SHOWS_AS" and (start in (tail, head) or not own.isdisjoint((tail, head)))
    ]
    return [(nodes[lower], nodes[upper]) for lower, upper in dict.fromkeys(pairs)]
