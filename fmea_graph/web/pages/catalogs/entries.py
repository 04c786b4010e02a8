"""Searches the catalogues, copies from them, and publishes to them."""

import asyncio
from functools import partial

from nicegui import ui

from fmea_graph.model.paths import path_text
from fmea_graph.model.table import Table
from fmea_graph.services.catalog.report import CatalogReport
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form, confirm, report
from fmea_graph.web.parts.finder import KINDS
from fmea_graph.web.parts.grid import Column, Grid, column
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import paragraph

_USE = Column("use", "", "button", 64)
_ENTRIES = (
    Column("entry", "Entry"),
    column("catalog"),
    *(column(key, 0) for key in ("version", "lines")),
    Column("projects", "Used in"),
    _USE,
)
_MATCHES = (
    Column("name", "Failure"),
    Column("kind", "As", width=120),
    *map(column, ("item", "catalog", "severity", "occurrence", "detection")),
    _USE,
)
_SUGGESTIONS = (
    *map(column, ("item", "mode", "cause")),
    Column("source", "From", width=130),
    Column("reason", "Why"),
    Column("add", "", "button", 64),
)


async def show(session: PageSession) -> None:
    def load() -> Table:
        text = (search.value or "").strip()
        return session.kb.catalog_search(text, top=50) if text else session.kb.catalog_list()

    with blocks.box("bar"):
        blocks.heading("Catalogues", 1).classes("grow")
        search = blocks.search_field("Search the catalogues").props("debounce=250")
        blocks.quiet_button(
            "Publish from this project", "publish", session.handler(_publish, session)
        )
    await blocks.Panel(load, partial(_draw, session), "fill").keep_current(session, search)


def _draw(session: PageSession, table: Table) -> None:
    is_search = "score" in table.columns
    rows = [row | {"use": "Use", "kind": KINDS.get(row.get("kind", ""))} for row in table.records()]
    if rows:
        Grid(
            _MATCHES if is_search else _ENTRIES,
            rows,
            on_row=partial(_open, session),
            on_button=lambda _, row: session.handler(_use, session, row)(),
            fill=True,
        )
        blocks.hint("“Use” copies it into this project. A click opens the catalogue itself.")
    elif is_search:
        blocks.empty("search_off", "Nothing in the catalogues is like that")
    else:
        more = (
            "Publish a part of this project, or start with our model-written catalogue of causes."
        )
        with blocks.empty("menu_book", "There is no catalogue yet", more):
            ui.button(
                "Load the starter catalogue", on_click=session.handler(_load_starter, session)
            )


def _open(session: PageSession, row: Record) -> None:
    session.go("/worksheet", project=row["catalog"], line=next(iter(row.get("line_ids", ())), None))


async def _load_starter(session: PageSession) -> None:
    report(session, await asyncio.to_thread(session.kb.catalog_starter))
    await session.catch_up()


async def _items(session: PageSession) -> dict[str, str]:
    items = (await asyncio.to_thread(session.project.structure)).records()
    return {item["id"]: path_text(item["path"]) for item in items if item["path"]}


async def _use(session: PageSession, row: Record) -> None:
    lines = row.get("line_ids", ())

    def write(values: Record, _: int) -> CatalogReport:
        return session.kb.catalog_use(
            row["catalog"],
            session.project.name,
            row["entry"] if lines or row["entry"] is None else row["id"],
            parent=values["parent"],
            name=values["name"] or None,
            lines=lines if values.get("only") else (),
            why=values["why"] or None,
        )

    items, entry = await _items(session), row["entry"] or row["catalog"]
    with Form(session, f"Use “{entry}” in {session.project.name}", write, verb="Use") as form:
        form.text("name", "Its name in this project").props["placeholder"] = entry
        form.choice("parent", "As a part of", items).props("clearable")
        if lines:
            form.add("only", ui.checkbox(f"Only the lines with “{row['name']}”", value=True))
        form.why()


async def _publish(session: PageSession) -> None:
    def write(values: Record, _: int) -> CatalogReport:
        item, why = values["item"] or None, values["why"] or None
        return session.project.catalog_publish(values["catalog"], item, why=why)

    items = await _items(session)
    projects = (await asyncio.to_thread(session.kb.projects)).records()
    catalogs = [project["name"] for project in projects if project["kind"] == "catalog"]
    with Form(session, "Publish to a catalogue", write, verb="Publish") as form:
        field = form.text("catalog", "Catalogue, new or existing", next(iter(catalogs), None))
        field.set_autocomplete(catalogs)
        form.choice("item", "What", {"": "The whole project", **items}, "")
        form.why()


async def show_suggestions(session: PageSession) -> None:
    async def add(row: Record) -> None:
        fields = {key: row[key] for key in ("function", "effect", "cause") if row[key]}
        edit = partial(session.project.add_line, row["mode"], item=row["item_path"], **fields)
        await confirm(session, "Add this line?", "Add", edit)

    def draw(table: Table) -> None:
        if rows := [row | {"add": "Add"} for row in table.records()]:
            Grid(
                _SUGGESTIONS, rows, on_button=lambda _, row: session.handler(add, row)(), fill=True
            )
            blocks.notes(table.notes)
        else:
            blocks.empty("lightbulb", "Nothing to suggest", paragraph(table.notes))

    blocks.heading("Suggestions", 1)
    blocks.hint(
        "Failure modes and causes that similar items have in catalogues and other projects."
    )
    await blocks.Panel(session.project.catalog_suggest, draw, "fill").keep_current(session)
