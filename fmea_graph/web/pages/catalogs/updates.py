"""What the catalogues have changed since the project took its copies."""

from functools import partial
from typing import Any

from nicegui import ui

from fmea_graph.model.table import Table
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.changes import shift_column
from fmea_graph.web.parts.dialogs import confirm
from fmea_graph.web.parts.grid import Column, Grid, column
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import paragraph

_FIGURES = ("rpn", "ap")
_COLUMNS = (
    Column("line", "Line", width=72),
    Column("about", "Cause or failure mode"),
    Column("state", "State", "tag", 96),
    Column("message", "What differs"),
    *map(shift_column, _FIGURES),
    Column("take", "", "button", 100),
    Column("keep", "", "button", 92),
)
_CHOICES: dict[str, Record] = {
    "take": {"prefer": "catalog", "removed": "delete"},
    "keep": {"prefer": "local", "removed": "keep"},
}


async def show(session: PageSession) -> None:
    panel = blocks.Panel(session.project.catalog_status, partial(_draw, session), "fill")
    await panel.keep_current(session)


def _draw(session: PageSession, status: Table) -> None:
    rows = [_row(session, found) for found in status.records()]
    with blocks.box("bar"):
        blocks.heading("Updates", 1).classes("grow")
        if any(row["pending"] and row["project"] == session.project.name for row in rows):
            ui.button(
                "Take the updates", on_click=session.handler(_update, session, "Take the updates?")
            )
    if not rows:
        blocks.empty("done_all", "Nothing to review", paragraph(status.notes))
        return
    blocks.hint("Your own changes are kept. Where both sides changed a field, you decide.")
    elsewhere = any(row["project"] != session.project.name for row in rows)

    def resolve(choice: str, row: Record) -> Any:
        line = row["id"] or row["catalog_line_id"]
        question = "Take the catalogue's version?" if choice == "take" else "Keep this version?"
        work = partial(_update, session, question, lines=[line], **_CHOICES[choice])
        return session.handler(work)()

    columns = [column("project"), *_COLUMNS] if elsewhere else _COLUMNS
    Grid(columns, rows, on_row=session.open_line, on_button=resolve, fill=True)
    blocks.notes(status.notes)


def _row(session: PageSession, found: Record) -> Record:
    ours = found["project"] == session.project.name and found["catalog_line_id"]
    open_question = ours and found["state"] in ("conflict", "removed")
    return found | {
        "about": found["cause"] or found["mode"],
        "take": "Take theirs" if open_question else "Take" if ours else None,
        "keep": "Keep ours" if open_question else None,
        **{key: (found[f"{key}_before"], found[f"{key}_after"]) for key in _FIGURES},
    }


async def _update(session: PageSession, question: str, **choices: Any) -> None:
    await confirm(session, question, "Update", partial(session.project.catalog_update, **choices))
