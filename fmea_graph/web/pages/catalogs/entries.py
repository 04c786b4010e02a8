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
from fmea_graph.web.visit import Record, Visit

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


async def show(visit: Visit) -> None:
    def load() -> Table:
        text = (search.value or "").strip()
        return visit.kb.catalog_search(text, top=50) if text else visit.kb.catalog_list()

    with blocks.box("bar"):
        blocks.heading("Catalogues", 1).classes("grow")
        search = blocks.search_field("Search the catalogues").props("debounce=250")
        blocks.quiet_button("Publish from this project", "publish", visit.handler(_publish, visit))
    panel = blocks.Panel(load, partial(_draw, visit), "fill")
    search.on_value_change(panel.refresh)
    visit.on_change(panel.refresh)
    await panel.refresh()


def _draw(visit: Visit, table: Table) -> None:
    is_search = "score" in table.columns
    rows = [row | {"use": "Use", "kind": KINDS.get(row.get("kind", ""))} for row in table.records()]
    if rows:
        Grid(
            _MATCHES if is_search else _ENTRIES,
            rows,
            on_row=partial(_open, visit),
            on_button=lambda _, row: visit.handler(_use, visit, row)(),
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
            ui.button("Load the starter catalogue", on_click=visit.handler(_load_starter, visit))


def _open(visit: Visit, row: Record) -> None:
    visit.go("/worksheet", project=row["catalog"], line=next(iter(row.get("line_ids", ())), None))


async def _load_starter(visit: Visit) -> None:
    report(visit, await asyncio.to_thread(visit.kb.catalog_starter))
    await visit.catch_up()


async def _items(visit: Visit) -> dict[str, str]:
    items = (await asyncio.to_thread(visit.project.structure)).records()
    return {item["id"]: path_text(item["path"]) for item in items if item["path"]}


async def _use(visit: Visit, row: Record) -> None:
    lines = row.get("line_ids", ())

    def write(values: Record, _: int) -> CatalogReport:
        return visit.kb.catalog_use(
            row["catalog"],
            visit.project.name,
            row["entry"] if lines or row["entry"] is None else row["id"],
            parent=values["parent"],
            name=values["name"] or None,
            lines=lines if values.get("only") else (),
            why=values["why"] or None,
        )

    items, entry = await _items(visit), row["entry"] or row["catalog"]
    with Form(visit, f"Use “{entry}” in {visit.project.name}", write, verb="Use") as form:
        form.text("name", "Its name here").props["placeholder"] = entry
        form.choice("parent", "As a part of", items).props("clearable")
        if lines:
            form.add("only", ui.checkbox(f"Only the lines with “{row['name']}”", value=True))
        form.why()


async def _publish(visit: Visit) -> None:
    def write(values: Record, _: int) -> CatalogReport:
        item, why = values["item"] or None, values["why"] or None
        return visit.project.catalog_publish(values["catalog"], item, why=why)

    items = await _items(visit)
    projects = (await asyncio.to_thread(visit.kb.projects)).records()
    catalogs = [project["name"] for project in projects if project["kind"] == "catalog"]
    with Form(visit, "Publish to a catalogue", write, verb="Publish") as form:
        field = form.text("catalog", "Catalogue, new or existing", next(iter(catalogs), None))
        field.set_autocomplete(catalogs)
        form.choice("item", "What", {"": "The whole project", **items}, "")
        form.why()


async def show_suggestions(visit: Visit) -> None:
    async def add(row: Record) -> None:
        fields = {key: row[key] for key in ("function", "effect", "cause") if row[key]}
        edit = partial(visit.project.add_line, row["mode"], item=row["item_path"], **fields)
        await confirm(visit, "Add this line?", "Add", edit)

    def draw(table: Table) -> None:
        if rows := [row | {"add": "Add"} for row in table.records()]:
            Grid(_SUGGESTIONS, rows, on_button=lambda _, row: visit.handler(add, row)(), fill=True)
            blocks.notes(table.notes)
        else:
            blocks.empty("lightbulb", "Nothing to suggest", " ".join(table.notes))

    blocks.heading("Suggestions", 1)
    blocks.hint(
        "Failure modes and causes that similar items have in catalogues and other projects."
    )
    panel = blocks.Panel(visit.project.catalog_suggest, draw, "fill")
    visit.on_change(panel.refresh)
    await panel.refresh()
