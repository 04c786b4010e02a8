"""The projects of the database, and the ways to get a new one."""

import asyncio
from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from nicegui import ui

from fmea_graph.api.examples import EXAMPLES, Example
from fmea_graph.model.text import counted
from fmea_graph.web.pages.projects import settings
from fmea_graph.web.pages.projects.importing import Import
from fmea_graph.web.pages.projects.uploads import Upload
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import confirm
from fmea_graph.web.parts.files import FilePicker
from fmea_graph.web.session import PageSession, Record


async def show(session: PageSession) -> None:
    async def review(paths: list[Path]) -> None:
        start.set_visibility(False)
        with importing.clear():
            page = Import(session, list(map(Upload, paths)), leave)
        await page.open()

    def leave() -> None:
        importing.clear()
        start.set_visibility(True)

    def load() -> tuple[list[Record], list[Record]]:
        session.projects = session.kb.projects().records()
        return session.projects, session.kb.log(top=1).records()

    with blocks.sheet():
        with blocks.box("stack") as start:
            with blocks.box("bar"):
                blocks.heading("Projects", 1).classes("grow")
                new = session.handler(settings.ask_for_project, session)
                ui.button("New project", icon="add", on_click=new)
            _drop_zone(FilePicker(session, review))
            panel = blocks.Panel(load, lambda found: _list(session, *found))
        importing = blocks.box("stack")
    await panel.keep_current(session)


def _drop_zone(picker: FilePicker) -> None:
    with picker.opened_by(ui.element("button").classes("drop")):
        ui.icon("upload_file")
        ui.label("Drop worksheets here, or click to choose them").classes("strong")
        blocks.hint("Excel, OpenDocument, CSV or MSR XML. You see first how they are read.")
    picker.take_drops()


def _list(session: PageSession, projects: list[Record], latest: list[Record]) -> None:
    names = {project["name"] for project in projects}
    # A removed project has no history page of its own to be brought back from.
    if latest and not names.issuperset(latest[0]["projects"]):
        with blocks.box("bar"):
            blocks.hint(latest[0]["summary"])
            edit = partial(session.kb.undo, latest[0]["change"])
            undo = session.handler(confirm, session, "Bring it back?", "Undo", edit)
            blocks.quiet_button("Undo", "undo", undo)
    for title, wanted in (("", False), ("Catalogues", True)):
        if listed := [p for p in projects if (p["kind"] == "catalog") == wanted]:
            if title:
                blocks.heading(title)
            with blocks.box("cards"):
                for project in listed:
                    _card(session, project)
    if examples := [example for example in EXAMPLES if example.name not in names]:
        if not projects:
            blocks.heading("Or start with an example")
        folded = ui.expansion("Examples").props("switch-toggle-side dense") if projects else None
        with folded or blocks.box(""), blocks.box("cards"):
            for example in examples:
                _example_card(session, example)


def _card(session: PageSession, project: Record) -> None:
    name, is_catalog = project["name"], project["kind"] == "catalog"
    kind = f"Version {project['version']}" if is_catalog else f"{project['kind'].title()} FMEA"
    with blocks.box("card tile"):
        with ui.link(target=f"/worksheet?{urlencode({'project': name})}").classes("grow"):
            ui.label(name).classes("strong clamp")
            blocks.hint(f"{kind} · {counted(project['lines'], 'line')}")
        with blocks.icon_button(f"More for {name}", "more_vert", None), ui.menu():
            ui.menu_item(
                "Header and settings", session.handler(settings.edit_project, session, project)
            )
            edit = partial(session.kb.remove_project, name)
            remove = session.handler(confirm, session, f"Remove “{name}”?", "Remove", edit)
            ui.menu_item("Remove", remove)


def _example_card(session: PageSession, example: Example) -> None:
    async def load() -> None:
        await asyncio.to_thread(example.load, session.kb)
        session.go("/worksheet", project=example.name)

    with ui.element("button").classes("card tile example").on("click", session.handler(load), []):
        ui.label(example.name.replace("-", " ").capitalize()).classes("strong")
        ui.label(example.summary)
        blocks.hint(f"After {example.credit}")
