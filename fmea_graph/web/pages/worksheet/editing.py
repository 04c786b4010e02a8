"""Writes what is typed into cells."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui

from fmea_graph.model.errors import ConflictError, FmeaError
from fmea_graph.services.common.edit import Edit
from fmea_graph.services.graph.database import StaleError
from fmea_graph.web.pages.worksheet.columns import fields_for
from fmea_graph.web.pages.worksheet.sheet import WorksheetGrid
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import title

# These change no link and no severity, so an edit of one affects only the lines that it reports.
_OWN_TO_A_LINE = ("occurrence", "detection", "prevention_control", "revised_", "extra.")


class CellEditor:
    def __init__(
        self, session: PageSession, sheet: WorksheetGrid, on_done: Callable[[Edit], None]
    ) -> None:
        self._session, self._sheet, self._on_done = session, sheet, on_done
        self._own: set[int] = set()
        self.undoable: list[int] = []

    async def edit(self, id: str, key: str, text: str, based_on: int) -> None:
        session, sheet = self._session, self._sheet
        async with session.lock:
            # Typing can be faster than the replies, and one's own edits are no conflict.
            while based_on + 1 in self._own:
                based_on += 1
            write = partial(session.project.set, id, based_on=based_on, **fields_for(key, text))
            try:
                outcome: Edit | FmeaError = await asyncio.to_thread(write)
            except FmeaError as error:
                outcome = error
            ids, revision = {id}, sheet.revision
            if isinstance(outcome, Edit):
                self.record(outcome)
                ids.update(found.id for found in outcome.differences if found.kind == "line")
                if outcome.change == revision + 1 and key.startswith(_OWN_TO_A_LINE):
                    revision += 1
            try:
                await sheet.read_some(ids, (id, key), revision)
            except FmeaError:
                if isinstance(outcome, Edit):
                    raise
        await session.catch_up()
        if isinstance(outcome, FmeaError):
            self._offer_again(id, key, text, outcome)
        else:
            session.say_notes(outcome.notes)

    def record(self, edit: Edit) -> None:
        if edit.change:
            self._own.add(edit.change)
            self.undoable.append(edit.change)
            self._on_done(edit)

    async def undo(self) -> None:
        """Undoes this page's latest change, never a colleague's."""
        if not self.undoable:
            self._session.say("Nothing to undo here. The history has all earlier changes.", "note")
            return
        edit = await asyncio.to_thread(self._session.project.undo, self.undoable.pop())
        self._own.add(edit.change or 0)
        self._on_done(edit)
        await self._session.catch_up()

    def _offer_again(self, id: str, key: str, text: str, error: FmeaError) -> None:
        """Shows what was typed, so that a refused edit is not lost."""

        def write(values: Record, based_on: int) -> Edit:
            return self._session.project.set(
                id, based_on=based_on, **fields_for(key, values["text"])
            )

        async def done(edit: Edit) -> None:
            self.record(edit)
            await self._session.catch_up()

        stale, line = isinstance(error, ConflictError), self._sheet.rows.get(id)
        heading = "Someone changed this meanwhile" if stale else "This was not saved"
        with Form(
            self._session, heading, write, verb="Save mine" if stale else "Save", then=done
        ) as f:
            if line is None:
                blocks.error_box("The line was removed meanwhile. The history can bring it back.")
            else:
                blocks.error_box(error.clash if isinstance(error, StaleError) else error)
                blocks.hint(f"{title(key)} of {line['line']} is now: {line.get(key, 'blank')}")
            f.add("text", ui.textarea("What you typed", value=text).props("autogrow autofocus"))
