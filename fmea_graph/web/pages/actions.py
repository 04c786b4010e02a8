"""Recommended actions, by owner and date."""

from collections import Counter
from functools import partial

from nicegui import ui

from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.action_forms import ask_for_action, close_action, edit_action
from fmea_graph.web.parts.changes import shift_column
from fmea_graph.web.parts.dialogs import confirm
from fmea_graph.web.parts.grid import Column, Grid, column
from fmea_graph.web.session import PageSession, Record

_PENDING = ("open", "in-progress")
_NOBODY = "(no owner)"
_COLUMNS = (
    Column("action", "No.", width=62),
    Column("text", "Action"),
    column("owner"),
    column("due"),
    Column("state", "Status", "tag", 108),
    Column("line", "Line", "button", 84),
    Column("about", "Cause or failure mode"),
    shift_column("rpn"),
    shift_column("ap"),
    Column("close", "", "button", 66),
    Column("remove", "", "button", 80),
)


async def show(session: PageSession) -> None:
    with blocks.box("full"):
        with blocks.box("bar"):
            blocks.heading("Actions", 1)
            ui.space()
            which = ui.toggle(["All", "Open", "Overdue"], value="All")
            owner = ui.select({}, label="Owner", clearable=True).classes("medium")
            ui.button("Add action", icon="add", on_click=lambda: ask_for_action(session))

        def draw(actions: list[Record]) -> None:
            owners = Counter(action["owner"] or _NOBODY for action in actions)
            owners.update(dict.fromkeys([owner.value] if owner.value else [], 0))
            owner.set_options({name: f"{name} ({owners[name]})" for name in sorted(owners)})
            _table(session, [a for a in actions if owner.value in (None, a["owner"] or _NOBODY)])

        def load() -> list[Record]:
            only = which.value
            return session.project.actions(open=only == "Open", overdue=only == "Overdue").records()

        panel = blocks.Panel(load, draw, "fill")
    await panel.keep_current(session, which, owner)


def _table(session: PageSession, actions: list[Record]) -> None:
    if not actions:
        blocks.empty("task_alt", "No actions here", "Add one here, or for a line in the worksheet.")
        return

    async def press(key: str, action: Record) -> None:
        if key == "line":
            session.open_line(action)
        elif key == "close":
            await close_action(session, action["stored"])
        else:
            edit = partial(session.project.remove, action["id"])
            await confirm(session, f"Remove action {action['action']}?", "Remove", edit)

    Grid(
        _COLUMNS,
        [_row(action) for action in actions],
        on_row=lambda action: edit_action(session, action["stored"]),
        on_button=lambda key, action: session.handler(press, key, action)(),
        fill=True,
    )
    pending = sum(action["status"] in _PENDING for action in actions)
    overdue = sum(action["overdue"] for action in actions)
    blocks.hint(f"{pending:,} open, {overdue:,} overdue. Click an action to change it.")


def _row(action: Record) -> Record:
    return action | {
        "stored": action,
        "state": "overdue" if action["overdue"] else action["status"].replace("-", " "),
        "about": action["cause"] or action["mode"],
        "close": "Close" if action["status"] in _PENDING else None,
        "remove": "Remove",
        **{key: (action[key], action[f"revised_{key}"] or action[key]) for key in ("rpn", "ap")},
    }
