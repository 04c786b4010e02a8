"""Dialogs that write. A refused write leaves the dialog open, with all that was typed."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Self

from nicegui import ui
from nicegui.elements.mixins.value_element import ValueElement

from fmea_graph.model.errors import FmeaError
from fmea_graph.services.graph.database import StaleError
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.changes import show_changes
from fmea_graph.web.session import PageSession, Record
from fmea_graph.web.words import for_page

Then = Callable[[Any], Awaitable[None]]


class Form:
    """`write` is called off the event loop with the fields' values and the revision shown."""

    def __init__(
        self,
        session: PageSession,
        title: str,
        write: Callable[[Record, int], Any],
        *,
        verb: str = "Save",
        then: Then | None = None,
        wide: bool = False,
    ) -> None:
        self._session, self._write, self._then = session, write, then
        self._based_on, self._busy = session.revision, False
        self._fields: dict[str, ValueElement[Any]] = {}
        self._first: Record = {}
        with session.client, ui.dialog().props("no-backdrop-dismiss") as self._dialog:
            card = ui.card().classes("dialog wide" if wide else "dialog")
        with card:
            blocks.heading(title)
            self._body = blocks.box("stack dialog-body")
            self._error = blocks.error_box("").set_visibility(False)
            with blocks.box("bar end"):
                blocks.quiet_button("Cancel", None, self._dialog.close)
                self._button = ui.button(verb, on_click=session.handler(self._submit))
        self._dialog.on("hide", self._dialog.delete)

    def __enter__(self) -> Self:
        self._body.__enter__()
        return self

    def __exit__(self, *error: Any) -> None:
        self._body.__exit__(*error)
        self._dialog.open()

    def text(
        self, key: str, label: str, value: str | None = None, *, kind: str = "text"
    ) -> ui.input:
        field = ui.input(label, value=value or "")
        field.props.update({"type": kind, "autofocus": not self._fields, "stack-label": True})
        field.on("keydown.enter", self._session.handler(self._submit))
        self.add(key, field)
        return field

    def choice(
        self, key: str, label: str, options: Sequence[Any] | dict[Any, str], value: Any = None
    ) -> ui.select:
        listed = options if isinstance(options, dict) else list(options)
        field = ui.select(listed, label=label, value=value if value in listed else None)
        self.add(key, field.props("stack-label options-dense"))
        return field

    def why(self) -> None:
        self.text("why", "Reason, for the history (optional)")

    def add(self, key: str, field: ValueElement[Any]) -> None:
        self._fields[key], self._first[key] = field, field.value

    def values(self) -> Record:
        return {key: field.value for key, field in self._fields.items()}

    def edited(self) -> Record:
        """Only these are written, so that others' changes to the other fields are kept."""
        return {key: value for key, value in self.values().items() if value != self._first[key]}

    async def _submit(self) -> None:
        if self._busy:
            return
        self._busy = True
        try:
            with blocks.loading(self._button):
                result = await asyncio.to_thread(self._write, self.values(), self._based_on)
        except FmeaError as error:
            await self._refused(error)
            return
        finally:
            self._busy = False
        self._busy = True
        self._dialog.close()
        report(self._session, result)
        await (self._then(result) if self._then else self._session.catch_up())

    async def _refused(self, error: FmeaError) -> None:
        message = for_page(error)
        if isinstance(error, StaleError):
            await self._session.catch_up()
            self._based_on = self._session.revision
            message = f"{error.clash} "
            message += f"Your entries are still here; “{self._button.text}” now overrides it."
        self._error.set_text(message).set_visibility(True)


@contextmanager
def view(session: PageSession, title: str, *, wide: bool = True) -> Iterator[ui.dialog]:
    """A dialog that writes nothing."""
    with session.client, ui.dialog() as dialog, ui.card().classes("dialog" + " wide" * wide):
        blocks.heading(title)
        with blocks.box("stack dialog-body"):
            yield dialog
        with blocks.box("bar end"):
            blocks.quiet_button("Close", None, dialog.close)
    dialog.on("hide", dialog.delete).open()


def report(session: PageSession, result: object) -> None:
    """Says what an edit did."""
    if summary := getattr(result, "summary", None):
        session.say(summary)
    session.say_notes(getattr(result, "notes", ()))


async def confirm(
    session: PageSession,
    title: str,
    verb: str,
    edit: Callable[..., Any],
    *,
    then: Then | None = None,
) -> None:
    """Shows what an edit would do, then makes it. It takes `dry_run`, `why` and `based_on`."""
    preview = await asyncio.to_thread(edit, dry_run=True)

    def write(values: Record, based_on: int) -> Any:
        return edit(why=values["why"] or None, based_on=based_on)

    with Form(session, title, write, verb=verb, then=then, wide=bool(preview.changed)) as form:
        blocks.notes(preview.notes)
        if preview.changed:
            show_changes(preview.changed)
        else:
            blocks.hint("No line's texts or figures change.")
        form.why()
