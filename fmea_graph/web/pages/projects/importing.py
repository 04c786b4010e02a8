"""The import of uploaded files: the choice of project, the preview and the summary."""

import asyncio
from collections.abc import Callable

from nicegui import ui

from fmea_graph.model.errors import FmeaError
from fmea_graph.model.text import text_key
from fmea_graph.services.importing.report import ImportReport
from fmea_graph.web.pages.projects.reading import FileCard
from fmea_graph.web.pages.projects.settings import KINDS, USUAL, follow_kind, profile_options
from fmea_graph.web.pages.projects.summary import show_findings, show_sheets
from fmea_graph.web.pages.projects.uploads import Reading, Upload, import_group, read_alike, try_out
from fmea_graph.web.parts import blocks
from fmea_graph.web.session import PageSession, Record

_NEW = ""


class Import:
    def __init__(
        self, session: PageSession, uploads: list[Upload], leave: Callable[[], None]
    ) -> None:
        self._session, self._uploads, self._leave = session, uploads, leave
        self._names = [project["name"] for project in session.projects]
        stem = text_key(uploads[0].path.stem)
        known = next((name for name in self._names if text_key(name) == stem), _NEW)
        with blocks.box("stack") as self._body:
            blocks.heading("Check how it is read, then import", 1)
            with blocks.box("bar card sticky"):
                options = {_NEW: "A new project", **{name: name for name in self._names}}
                self._into = ui.select(options, label="Into", value=known).classes("medium")
                with blocks.box("bar") as self._new:
                    self._name = ui.input("Name", value=uploads[0].path.stem).classes("medium")
                    self._name.on("change", self._refresh, [])
                    self._kind = ui.select(KINDS, label="Kind", value=USUAL)
                    self._profile = ui.select({}, label="Rating scales").classes("medium")
                ui.space()
                blocks.quiet_button("Cancel", None, leave)
                self._button = ui.button("Import", on_click=session.handler(self._import))
            self._panel = blocks.Panel(
                lambda: try_out(session.kb, uploads, self._target()), self._draw
            )

    async def open(self) -> None:
        profiles = await asyncio.to_thread(profile_options, self._session)
        self._profile.set_options(profiles, value=USUAL)
        follow_kind(self._kind, self._profile)
        for select in (self._into, self._kind, self._profile):
            select.on_value_change(self._refresh)
        await self._refresh()

    async def _refresh(self) -> None:
        self._new.set_visibility(self._into.value == _NEW)
        await self._panel.refresh()

    def _draw(self, trial: tuple[list[Reading], list[ImportReport | FmeaError]]) -> None:
        readings, outcomes = trial
        for outcome in outcomes:
            if isinstance(outcome, FmeaError):
                blocks.error_box(outcome)
            else:
                show_findings(outcome)
        if len(outcomes) > 1:
            blocks.hint("These files are read in different ways, so they join only when imported.")
        for reading in sorted(readings, key=lambda reading: reading.error is None):
            FileCard(reading, self._refresh)

    def _target(self) -> Record:
        if self._into.value != _NEW:
            return {"project": self._into.value}
        # Defaults are not passed on, so that an export's own kind and profile apply.
        chosen = {"kind": self._kind.value, "profile": self._profile.value}
        return {"project": self._name.value, **{k: v for k, v in chosen.items() if v != USUAL}}

    async def _import(self) -> None:
        name = self._name.value or ""
        if self._into.value == _NEW and text_key(name) in map(text_key, self._names):
            self._session.say(
                f"There is a project '{name}'. Pick it under “Into”, or use another name.", "error"
            )
            return
        with blocks.loading(self._button):
            reports = await asyncio.to_thread(self._write)
        project = reports[0].project
        with self._body.clear():
            with blocks.box("bar"):
                changed = any(report.changed for report in reports)
                title = f"Imported into “{project}”" if changed else "Nothing changed"
                blocks.heading(title, 1).classes("grow")
                blocks.quiet_button("All projects", None, self._leave)
                ui.button(
                    "Open the worksheet",
                    on_click=lambda: self._session.go("/worksheet", project=project),
                )
            with blocks.box("card stack"):
                for report in reports:
                    show_sheets(report.sheets)
                    show_findings(report)

    def _write(self) -> list[ImportReport]:
        """Files that are read alike go in as one change. All are tried before any is written."""
        kb, target = self._session.kb, self._target()
        groups = list(read_alike(self._uploads))
        for group in groups[1:]:
            import_group(kb, group, target | {"dry_run": True})
        return [import_group(kb, group, target) for group in groups]
