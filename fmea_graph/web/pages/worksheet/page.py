"""The worksheet's page: its buttons, its grid and its status line."""

import asyncio
from functools import partial

from nicegui import events, ui

from fmea_graph.model.text import counted
from fmea_graph.services.common.edit import Edit
from fmea_graph.web.pages.worksheet.editing import CellEditor
from fmea_graph.web.pages.worksheet.new_line import ask_for_line
from fmea_graph.web.pages.worksheet.sheet import Reading, WorksheetGrid, read
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.action_forms import ask_for_action
from fmea_graph.web.parts.dialogs import confirm
from fmea_graph.web.parts.finder import catalog_causes
from fmea_graph.web.parts.grid import Column
from fmea_graph.web.session import PageSession, Record

_KEYS = "Type to edit · Enter saves · Esc cancels · Insert adds a line · Ctrl+Z undoes"


async def show(session: PageSession) -> None:
    with blocks.box("full") as body:
        waiting = ui.spinner(size="md").classes("waiting")
    try:
        reading = await asyncio.to_thread(read, session)
    finally:
        waiting.delete()
    with body:
        _Worksheet(session, reading)


class _Worksheet:
    def __init__(self, session: PageSession, reading: Reading) -> None:
        self._session = session
        self._chosen: list[str] = []
        self._for_a_line: list[ui.button] = []
        self._toolbar()
        self._sheet = sheet = WorksheetGrid(session, reading, self._start(reading))
        with blocks.box("bar status"):
            self._status = blocks.hint(_KEYS).classes("grow").props("role=status")
            ui.label("9").classes("inherited")
            blocks.hint("inherited severity")
        self._editor = editor = CellEditor(session, sheet, self._show_saved)
        commands = {
            "add": self._add,
            "remove": self._remove,
            "undo": editor.undo,
            "paste-block": self._refuse_block,
        }
        sheet.on("edit", lambda event: session.handler(partial(editor.edit, **event.args))())
        sheet.on("command", lambda event: session.handler(commands[event.args])())
        sheet.on("suggest", self._suggest)
        sheet.on("chosen", self._choose)

    def _start(self, reading: Reading) -> str | None:
        wanted = self._session.query.get("line")
        if not wanted or wanted in reading.rows:
            return wanted
        found = next((key for key, row in reading.rows.items() if row["line"] == wanted), None)
        if found is None:
            self._session.say(f"There is no line '{wanted}'. It may have been removed.", "note")
        return found

    def _toolbar(self) -> None:
        session = self._session
        with blocks.box("bar"):
            self._search = blocks.search_field("Filter the lines").props("debounce=200")
            self._search.on_value_change(lambda e: self._sheet.run_method("search", e.value or ""))
            ui.button("Add line", icon="add", on_click=session.handler(self._add))
            self._for_a_line = [
                blocks.quiet_button(text, icon, on_click).set_enabled(False)
                for text, icon, on_click in (
                    ("Remove", "delete_outline", session.handler(self._remove)),
                    ("Trace", "account_tree", lambda: self._open("/net", "at")),
                    ("What-if", "tune", lambda: self._open("/what-if", "at")),
                    ("Add action", "add_task", self._add_action),
                    ("History", "history", lambda: self._open("/history", "line")),
                )
            ]
            ui.space()
            blocks.quiet_button("Undo", "undo", session.handler(lambda: self._editor.undo()))
            with blocks.quiet_button("Columns", "view_column", None):
                menu = ui.menu().classes("checklist")
                menu.on("before-show", lambda: self._list_columns(menu))

    def _list_columns(self, menu: ui.menu) -> None:
        def switch(column: Column, event: events.ValueChangeEventArguments[bool | None]) -> None:
            self._sheet.show_column(column, bool(event.value))

        with menu.clear():
            for column in sorted(self._sheet.columns, key=lambda column: column.hidden):
                name = column.hint or column.title
                ui.checkbox(name, value=not column.hidden, on_change=partial(switch, column))

    @property
    def _line(self) -> Record:
        return self._sheet.rows.get(self._chosen[0], {}) if self._chosen else {}

    def _choose(self, event: events.GenericEventArguments) -> None:
        self._chosen = event.args["ids"]
        for button in self._for_a_line:
            button.set_enabled(bool(self._chosen))

    def _open(self, path: str, parameter: str) -> None:
        self._session.go(path, **{parameter: self._line.get("id")})

    def _add_action(self) -> None:
        ask_for_action(self._session, self._line.get("line"), self._done)

    async def _suggest(self, event: events.GenericEventArguments) -> None:
        matches = await asyncio.to_thread(catalog_causes, self._session, event.args)
        self._sheet.run_method("offer", event.args, [match._asdict() for match in matches])

    async def _add(self) -> None:
        async def added(edit: Edit) -> None:
            await self._done(edit)
            self._search.value = ""
            self._sheet.run_method("reveal", edit.id)

        ask_for_line(self._session, self._line, self._sheet.scales, added)

    async def _remove(self) -> None:
        if self._chosen:
            question = f"Remove {counted(len(self._chosen), 'line')}?"
            edit = partial(self._session.project.remove, self._chosen)
            await confirm(self._session, question, "Remove", edit, then=self._done)

    async def _refuse_block(self) -> None:
        advice = "For many, export the workbook, edit it, and drop it on the first page."
        self._session.say(f"One cell can be pasted at a time. {advice}", "note")

    async def _done(self, edit: Edit) -> None:
        self._editor.record(edit)
        await self._session.catch_up()

    def _show_saved(self, edit: Edit) -> None:
        reach = f" · {len(edit.changed):,} lines changed" if len(edit.changed) > 1 else ""
        self._status.set_text(f"Saved. {edit.summary}{reach}")
