"""The failure net around one failure, with the chain of the selected failure highlighted."""

import asyncio
from functools import partial

from nicegui import ui

from fmea_graph.model.errors import AmbiguousError, NotFoundError
from fmea_graph.model.text import counted
from fmea_graph.services.tracing.chain import TracedFailure, id_of
from fmea_graph.services.tracing.trace import Trace
from fmea_graph.web.pages.net import links
from fmea_graph.web.pages.net.tree import Tree, rename
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.finder import Finder, Match, described, failures
from fmea_graph.web.session import PageSession, Record

_HELP = (
    "Click a failure to highlight its chain, double-click to centre on it, "
    "click an arrow to unlink. Drag to move, scroll to zoom."
)
_SIZES = {10: "10 lines", 20: "20 lines", 40: "40 lines", 100: "100 lines"}
_MOST_LINKS = 30


class _Diagram(ui.element, component="../../static/diagram.js"):
    pass


async def show(session: PageSession) -> None:
    page = _Net(session)
    try:
        await page.centre(session.query.get("at"))
    except (NotFoundError, AmbiguousError) as error:
        session.say(error, "note")
        await page.centre(None)
    await page.tree.panel.refresh()


class _Net:
    def __init__(self, session: PageSession) -> None:
        self._session = session
        self._centre: str | None = None
        self._chosen: str | None = None
        self._linking: links.Node | None = None
        with blocks.box("full"), blocks.box("split"):
            with blocks.box("side stack card") as self._side:
                field = blocks.search_field("Find a failure or a line")
                Finder(
                    session, field, partial(failures, session), lambda match: self.centre(match.id)
                )
                self.tree = Tree(session, self.centre)
            with blocks.box("stack fill"):
                self._toolbar()
                self._diagram = _Diagram().classes("viewport")
                self._selection = blocks.box("card selection")
        self._diagram.on("node", lambda event: session.handler(self._click, event.args)())
        self._diagram.on("centre", lambda event: session.handler(self.centre, event.args)())
        self._diagram.on("edge", lambda event: session.handler(self._cut, event.args)())
        self._diagram.on("nothing", session.handler(self._choose, None))
        session.on_change(self._redraw)
        session.on_change(self.tree.panel.refresh)

    def _toolbar(self) -> None:
        with blocks.box("bar"):
            blocks.icon_button("Show or hide the structure", "menu_open", self._toggle_tree)
            self._kind = ui.toggle(["Failure net", "Block diagram"], value="Failure net")
            ui.space()
            self._size = ui.select(_SIZES, value=20).props('aria-label="Lines shown"')
            for name, icon, call in (
                ("Zoom out", "remove", ("zoom", 0.8)),
                ("Zoom in", "add", ("zoom", 1.25)),
                ("Show all of it", "fit_screen", ("fit", 0)),
            ):
                blocks.icon_button(name, icon, partial(self._move_view, *call))
        for control in (self._kind, self._size):
            control.on_value_change(self._session.handler(self._draw, False))

    def _toggle_tree(self) -> None:
        self._side.set_visibility(not self._side.visible)
        self._diagram.run_method("settle")

    def _move_view(self, method: str, amount: float) -> None:
        self._diagram.run_method(method, amount)

    async def centre(self, name: str | None) -> None:
        self._centre = self._chosen = name
        self._kind.value = "Failure net"
        await self._draw(False)

    async def _redraw(self) -> None:
        try:
            await self._draw(True)
        except NotFoundError:
            await self.centre(None)

    async def _draw(self, keep_view: bool) -> None:
        is_net = self._kind.value == "Failure net"
        self._size.set_visibility(is_net)
        svg = await asyncio.to_thread(self._net_svg if is_net else self._session.project.blocks_svg)
        self._diagram.run_method("draw", svg, keep_view)
        self._selection.set_visibility(is_net)
        await self._choose(self._chosen if is_net else None)

    def _net_svg(self) -> str:
        home = self._traces(self._centre)[0].start.project if self._centre else None
        project = self._session.kb.project(home) if home else self._session.project
        return project.net_svg(self._centre, max_lines=self._size.value)

    def _traces(self, name: str) -> tuple[Trace, Trace]:
        """A box may belong to another project, so an id is looked up in each project."""
        session = self._session
        others = (project["name"] for project in session.projects if name.count("-") == 2)
        first: NotFoundError | None = None
        for home in dict.fromkeys([session.project.name, *others]):
            try:
                project = session.kb.project(home)
                return project.trace_up(name), project.trace_down(name)
            except NotFoundError as error:
                first = first or error
        raise first or NotFoundError(name)

    async def _click(self, node: str) -> None:
        if self._kind.value != "Failure net":
            return
        if lower := self._linking:
            upper, _ = await asyncio.to_thread(self._traces, node)
            await self._choose(self._chosen)
            await links.link(self._session, lower, described(upper.start))
        else:
            await self._choose(node)

    async def _cut(self, arrow: Record) -> None:
        if arrow["type"] == "SHOWS_AS":
            self._session.say(
                "A line belongs to its failure mode. Change that in the worksheet.", "note"
            )
        elif arrow["type"] in ("CAUSES", "RESULTS_IN", "FEEDS"):
            ends = [await asyncio.to_thread(self._traces, arrow[end]) for end in ("from", "to")]
            await links.unlink(self._session, ends[0][0].start, ends[1][0].start)

    async def _choose(self, name: str | None) -> None:
        self._chosen, self._linking = name, None
        if name is None:
            self._diagram.run_method("light", None, [])
            with self._selection.clear():
                blocks.hint(_HELP)
            return
        up, down = await asyncio.to_thread(self._traces, name)
        if name == self._chosen:
            chain = {id_of(n) for t in (up, down) for n in (t.start, *t.failures)}
            chain.update(id_of(line) for trace in (up, down) for line in trace.lines)
            self._diagram.run_method("light", id_of(up.start), list(chain))
            with self._selection.clear():
                self._describe(up, down)

    def _describe(self, up: Trace, down: Trace) -> None:
        session, start, match = self._session, up.start, described(up.start)
        reach = [
            counted(len(trace.ends), noun)
            for trace, noun in ((down, "root cause"), (up, "end effect"))
            if trace.ends
        ]
        with blocks.box("grow"):
            ui.label(match.value).classes("strong clamp")
            blocks.hint(" · ".join([match.note, *reach]))
        if isinstance(start, TracedFailure) and start.project == session.project.name:
            blocks.icon_button("Rename", "edit", lambda: rename(session, start.id, start.name))
        blocks.quiet_button("Link", "link", lambda: self._start_link(start, match))
        pairs = links.direct_links(up, down)
        with blocks.quiet_button("Unlink", "link_off", None).set_enabled(bool(pairs)), ui.menu():
            for lower, upper in pairs[:_MOST_LINKS]:
                text = f"{described(lower).value} → {described(upper).value}"
                ui.menu_item(text, session.handler(links.unlink, session, lower, upper))
        what_if = partial(session.go, "/what-if", project=start.project, at=match.id)
        blocks.quiet_button("What-if", "tune", what_if)
        line = (
            start
            if not isinstance(start, TracedFailure)
            else next(iter([*down.lines, *up.lines]), None)
        )
        if line:
            place = {"project": line.project, "id": line.line.id}
            blocks.quiet_button("Worksheet", "table_rows", partial(session.open_line, place))

    def _start_link(self, lower: links.Node, match: Match) -> None:
        self._linking = lower
        self._diagram.run_method("light", match.id, [])
        with self._selection.clear():
            ui.label(f"Click the box that “{match.value}” leads to.").classes("strong grow")
            blocks.quiet_button(
                "Search for it", "search", lambda: links.search_upper(self._session, lower)
            )
            blocks.quiet_button("Cancel", None, self._session.handler(self._choose, self._chosen))
