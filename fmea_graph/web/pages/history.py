"""Who changed what, with undo and baselines."""

import asyncio
from functools import partial

from nicegui import ui

from fmea_graph.model.table import Table
from fmea_graph.model.times import local_time
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form, confirm, view
from fmea_graph.web.parts.grid import Column, Grid
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import title

_COLUMNS = (
    Column("change", "No.", "number", 70),
    Column("time", "When", width=146),
    Column("author", "Who", width=130),
    Column("summary", "What"),
    Column("why", "Why"),
    Column("state", "", "tag", 100),
    Column("undo", "", "button", 70),
)
_DIFFERENCES = (
    Column("what", "What"),
    Column("field", "Field", width=190),
    Column("before", "Before"),
    Column("after", "After"),
)


async def show(session: PageSession) -> None:
    line = session.query.get("line")

    def load() -> tuple[Table, Table, list[Record]]:
        about = session.project.lines(only=[line]).records() if line else []
        return session.project.log(line), session.project.baselines(), about

    def draw(found: tuple[Table, Table, list[Record]]) -> None:
        log, baselines, about = found
        with blocks.box("bar"):
            blocks.heading(
                f"History of {about[0]['line'] if about else line}" if line else "History", 1
            )
            if line:
                ui.link("All changes", session.url("/history"))
            ui.space()
            _baselines(session, baselines.records())
        Grid(
            _COLUMNS,
            [_row(change) for change in log.records()],
            on_row=lambda change: session.handler(_show_change, session, change)(),
            on_button=lambda _, change: session.handler(_undo, session, change)(),
            fill=True,
        )
        blocks.hint("Click a change to see it field by field. An undo is a change of its own.")

    with blocks.box("full"):
        panel = blocks.Panel(load, draw, "fill")
    await panel.keep_current(session)


def _row(change: Record) -> Record:
    undone = change["undone_by"] is not None
    return change | {
        "time": local_time(change["time"]),
        "state": "undone" if undone else None,
        "undo": None if undone else "Undo",
    }


def _baselines(session: PageSession, baselines: list[Record]) -> None:
    def write(values: Record, _: int) -> Edit:
        return session.project.baseline(values["name"], why=values["why"] or None)

    def ask() -> None:
        with Form(session, "Name the present state", write) as form:
            form.text("name", "Baseline").props('placeholder="Design freeze"')
            form.why()

    async def compare(name: str) -> None:
        found = await asyncio.to_thread(session.project.diff, name)
        _show_differences(session, f"Since “{name}”", found.records())

    if baselines:
        with blocks.quiet_button("Compare with a baseline", "compare_arrows", None), ui.menu():
            for baseline in reversed(baselines):
                text = f"{baseline['name']} · {local_time(baseline['time'])}"
                ui.menu_item(text, session.handler(compare, baseline["name"]))
    blocks.quiet_button("Set a baseline", "flag", ask)


async def _undo(session: PageSession, change: Record) -> None:
    edit = partial(session.project.undo, change["change"])
    await confirm(session, f"Undo “{change['summary']}”?", "Undo", edit)


async def _show_change(session: PageSession, change: Record) -> None:
    found, number = change.get("differences"), change["change"]
    if found is None:
        changes = await asyncio.to_thread(session.project.log)
        # Before its first change there is no project to compare with.
        if number == changes.records()[-1]["change"]:
            session.say("This change made the project.", "note")
            return
        found = (await asyncio.to_thread(session.project.diff, number - 1, number)).records()
    _show_differences(session, f"Change {number}: {change['summary']}", found)


def _show_differences(session: PageSession, heading: str, differences: list[Record]) -> None:
    rows = [
        {
            "what": f"{title(found['kind'])} {found['name']}",
            "field": title(found["field"] or found["state"]) + " (inherited)" * found["inherited"],
            **{
                key: None if found[key] is None else _text(found[key])
                for key in ("before", "after")
            },
        }
        for found in differences
    ]
    with view(session, heading):
        if rows:
            Grid(_DIFFERENCES, rows)
        else:
            blocks.hint("Nothing differs.")


def _text(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_text(part)}" for key, part in value.items())
    return ", ".join(map(_text, value)) if isinstance(value, list | tuple) else str(value)
