"""Tries new ratings, shows every line that they reach, and keeps or drops them."""

import asyncio
from functools import partial
from typing import NamedTuple

from nicegui import ui

from fmea_graph.model.errors import FmeaError
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.text import counted
from fmea_graph.services.common.outcome import Impact
from fmea_graph.services.tracing.chain import TracedFailure
from fmea_graph.services.tracing.trace import Trace
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.changes import show_changes
from fmea_graph.web.parts.finder import Finder, Match, described, failures
from fmea_graph.web.parts.grid import FIGURES, Column, Grid, column
from fmea_graph.web.parts.scales import Scales, options, read_scales
from fmea_graph.web.session import PageSession, Record


class _Trial(NamedTuple):
    revision: int
    name: str
    given: Record
    chain: Trace
    impact: Impact


async def show(session: PageSession) -> None:
    page = _WhatIf(session, await asyncio.to_thread(read_scales, session))
    await page.panel.refresh()
    if name := session.query.get("at"):
        chain = await asyncio.to_thread(session.project.trace_up, name)
        await page.pick(described(chain.start))


class _WhatIf:
    def __init__(self, session: PageSession, scales: Scales) -> None:
        self._session = session
        self._name: str | None = None
        self._shown: _Trial | None = None
        with blocks.box("full"), blocks.box("split"):
            with blocks.box("side stack card"):
                self._controls(scales)
            self.panel = blocks.Panel(self._try, self._draw, "fill scrolling")
        for field in (*self._ratings.values(), self._remove):
            field.on_value_change(self._try_again)
        session.on_change(self.panel.refresh)

    def _controls(self, scales: Scales) -> None:
        session = self._session
        blocks.heading("What if …", 1)
        field = blocks.search_field("A cause, failure or line")
        self._finder = Finder(session, field, partial(failures, session), self.pick)
        self._ratings = {
            rating: ui.select(options(scales[rating]), label=f"New {rating}", clearable=True)
            for rating in RATINGS
        }
        for select in self._ratings.values():
            select.props("options-dense")
        self._remove = ui.checkbox("… it is designed out")
        self._why = ui.input("Reason, for the history")
        with blocks.box("bar"):
            self._apply = ui.button("Apply", on_click=session.handler(self._keep))
            self._drop = blocks.quiet_button("Drop", None, self._clear)
        blocks.hint("Nothing is saved until you apply it.")

    async def pick(self, match: Match) -> None:
        self._name = match.id
        self._finder.show(match.value)
        await self._try_again()

    async def _try_again(self) -> None:
        """Only what is on the screen can be applied."""
        self._apply.disable()
        self._drop.enable()
        await self.panel.refresh()

    def _try(self) -> _Trial | None:
        if (name := self._name) is None:
            return None
        project, revision = self._session.project, self._session.kb.revision
        given: Record = {k: f.value for k, f in self._ratings.items() if f.value is not None}
        given = {"remove": True} if self._remove.value else given
        return _Trial(revision, name, given, project.trace_up(name), project.impact(name, **given))

    def _draw(self, trial: _Trial | None) -> None:
        self._shown = trial
        self._apply.set_enabled(bool(trial and trial.impact.changed))
        self._drop.set_enabled(bool(trial and trial.given))
        if trial is None:
            more = "Then give it a new rating, and see every line that follows, in every project."
            blocks.empty("tune", "Pick a cause, a failure or a line", more)
            return
        impact, start = trial.impact, described(trial.chain.start)
        with blocks.box(""):
            blocks.heading(start.value)
            blocks.hint(start.note)
        if not trial.given:
            self._present(trial.chain)
        elif impact.changed:
            self._figures(impact)
            show_changes(impact.changed, self._session.open_line)
        else:
            blocks.hint("No line changes.")
        if impact.review:
            blocks.heading("To review", 3)
            rows = [{"project": r.project, "line": r.line, "why": r.reason} for r in impact.review]
            columns = [column("project"), column("line"), Column("why", "Why")]
            Grid(columns, rows, on_row=self._session.open_line)
        blocks.listing("End effects that it reaches", impact.effects)

    def _present(self, chain: Trace) -> None:
        traced = (
            chain.lines if isinstance(chain.start, TracedFailure) else [chain.start, *chain.lines]
        )
        keys = ("line", "mode", "cause", *FIGURES)
        rows = [
            {"project": t.project, **{key: getattr(t.line, key) for key in ("id", *keys)}}
            for t in traced
        ]
        if rows:
            blocks.heading("The lines that it leads to, as they are now", 3)
            Grid([column(key) for key in ("project", *keys)], rows, on_row=self._session.open_line)

    def _figures(self, impact: Impact) -> None:
        changed = impact.changed
        before = sum(c.before.rpn or 0 for c in changed if c.before)
        after = sum(c.after.rpn or 0 for c in changed if c.after)
        moved = sum(c.before.ap != c.after.ap for c in changed if c.before and c.after)
        projects = counted(len({change.project for change in changed}), "project")
        with blocks.box("bar figures"):
            blocks.figure(
                len(changed),
                f"{'line changes' if len(changed) == 1 else 'lines change'}, in {projects}",
            )
            blocks.figure(f"{after - before:+,.0f}".replace("-", "−"), "in the sum of RPNs")
            blocks.figure(moved, "with a new Action Priority")
            blocks.figure(len(impact.review), "to review")

    async def _keep(self) -> None:
        if (trial := self._shown) is None:
            return
        self._apply.disable()
        try:
            impact = await asyncio.to_thread(
                self._session.project.impact,
                trial.name,
                apply=True,
                why=self._why.value or None,
                based_on=trial.revision,
                **trial.given,
            )
        except FmeaError:
            await self.panel.refresh()
            raise
        self._session.say(f"Applied. {counted(len(impact.changed), 'line')} changed.")
        if "remove" in trial.given:
            self._name = None
            self._finder.show("")
        self._clear()

    def _clear(self) -> None:
        self._remove.value, self._why.value = False, ""
        for field in self._ratings.values():
            field.value = None
