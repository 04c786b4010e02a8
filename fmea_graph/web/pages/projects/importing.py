"""From dropped files to an import: which project, how each is read, and the account of it."""

import asyncio
from collections.abc import Callable
from itertools import groupby

from nicegui import ui

from fmea_graph.model.text import text_key
from fmea_graph.services.importing.report import ImportReport
from fmea_graph.web.pages.projects.account import show_account
from fmea_graph.web.pages.projects.reading import FileReading
from fmea_graph.web.pages.projects.settings import KINDS, USUAL_PROFILE, profile_options
from fmea_graph.web.pages.projects.uploads import Upload
from fmea_graph.web.parts import blocks
from fmea_graph.web.visit import Record, Visit

_NEW = ""


class Import:
    def __init__(self, visit: Visit, uploads: list[Upload], leave: Callable[[], None]) -> None:
        self._visit, self._uploads, self._leave = visit, uploads, leave
        self._names = [project["name"] for project in visit.projects]
        stem = text_key(uploads[0].path.stem)
        known = next((name for name in self._names if text_key(name) == stem), _NEW)
        with blocks.box("stack") as self._body:
            blocks.heading("Check how it is read, then import", 1)
            with blocks.box("bar card sticky"):
                options = {_NEW: "A new project", **{name: name for name in self._names}}
                self._into = ui.select(options, label="Into", value=known).classes("medium")
                with blocks.box("bar") as self._new:
                    self._name = ui.input("Name", value=uploads[0].path.stem).classes("medium")
                    self._kind = ui.select(KINDS, label="Kind", value="design")
                    self._profile = ui.select({}, label="Rating scales").classes("medium")
                ui.space()
                blocks.quiet_button("Cancel", None, leave)
                self._button = ui.button("Import", on_click=visit.handler(self._import))
            self._readings = [FileReading(visit, upload, self._target) for upload in uploads]

    async def open(self) -> None:
        profiles = await asyncio.to_thread(profile_options, self._visit)
        self._profile.set_options(profiles, value=USUAL_PROFILE)
        for select in (self._into, self._kind, self._profile):
            select.on_value_change(self._refresh)
        self._name.on("change", self._refresh, [])
        await self._refresh()

    async def _refresh(self) -> None:
        self._new.set_visibility(self._into.value == _NEW)
        for reading in self._readings:
            await reading.panel.refresh()

    def _target(self) -> Record:
        if self._into.value != _NEW:
            return {"project": self._into.value}
        profile = self._profile.value or None
        return {"project": self._name.value, "kind": self._kind.value, "profile": profile}

    async def _import(self) -> None:
        name = self._name.value or ""
        if self._into.value == _NEW and text_key(name) in map(text_key, self._names):
            self._visit.say(
                f"There is a project '{name}'. Pick it under “Into”, or rename.", "fault"
            )
            return
        self._button.props("loading")
        try:
            reports = await asyncio.to_thread(self._write)
        finally:
            self._button.props(remove="loading")
        project = reports[0].project
        with self._body.clear():
            with blocks.box("bar"):
                changed = any(report.changed for report in reports)
                title = f"Imported into “{project}”" if changed else "Nothing changed"
                blocks.heading(title, 1).classes("grow")
                blocks.quiet_button("All projects", None, self._leave)
                ui.button(
                    "Open the worksheet",
                    on_click=lambda: self._visit.go("/worksheet", project=project),
                )
            with blocks.box("card stack"):
                for report in reports:
                    show_account(report)

    def _write(self) -> list[ImportReport]:
        """Files that are read alike go in as one change. All are tried before any is written."""
        kb, target = self._visit.kb, self._target()
        groups = [
            ([upload.path for upload in alike], target | options)
            for options, alike in groupby(self._uploads, lambda upload: upload.options)
        ]
        for paths, options in groups[1:]:
            kb.import_files(paths, dry_run=True, **options)
        return [kb.import_files(paths, **options) for paths, options in groups]
