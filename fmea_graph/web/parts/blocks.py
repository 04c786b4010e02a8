"""The plain building blocks of a page. Users' text goes only into labels, never into markup."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from nicegui import ui
from nicegui.elements.mixins.value_element import ValueElement

from fmea_graph.model.errors import FmeaError, Problem
from fmea_graph.web.session import PageSession
from fmea_graph.web.words import for_page

D = TypeVar("D")
_MOST_ENTRIES = 12


def box(classes: str) -> ui.element:
    return ui.element("div").classes(classes)


def sheet(classes: str = "") -> ui.element:
    """A page's scrolling body."""
    with box("scroller"):
        return box(f"sheet {classes}")


def heading(text: str, level: int = 2) -> ui.element:
    return ui.label(text).classes(f"heading-{level}").props(f"role=heading aria-level={level}")


def hint(text: str) -> ui.label:
    return ui.label(for_page(text)).classes("hint")


def notes(texts: Iterable[str]) -> None:
    for text in texts:
        hint(text)


def listing(title: str, entries: Iterable[Problem | str]) -> None:
    """A title and the first entries of a list, with the others a click away."""
    listed = list(map(for_page, entries))
    if not listed:
        return
    with box("listing"):
        ui.label(title).classes("strong")
        ui.label("\n".join(listed[:_MOST_ENTRIES])).classes("lines")
        if rest := listed[_MOST_ENTRIES:]:
            with ui.expansion(f"{len(rest):,} more").props("dense switch-toggle-side"):
                ui.label("\n".join(rest)).classes("lines")


def error_box(error: FmeaError | str) -> ui.label:
    return ui.label(for_page(error)).classes("error-box").props("role=alert")


def empty(icon: str, text: str, more: str = "") -> ui.element:
    with box("empty") as element:
        ui.icon(icon)
        ui.label(text).classes("strong")
        if more:
            hint(more)
    return element


def figure(value: object, caption: str) -> None:
    with box("figure"):
        ui.label(f"{value:,}" if isinstance(value, int) else str(value)).classes("value")
        hint(caption)


def quiet_button(text: str, icon: str | None, on_click: Callable[[], object] | None) -> ui.button:
    return ui.button(text, icon=icon, on_click=on_click).props("flat").classes("quiet")


def icon_button(name: str, icon: str, on_click: Callable[[], object] | None) -> ui.button:
    button = ui.button(icon=icon, on_click=on_click).props("flat dense round").tooltip(name)
    button.props["aria-label"] = name
    return button


@contextmanager
def loading(button: ui.button) -> Iterator[None]:
    button.props("loading")
    try:
        yield
    finally:
        button.props(remove="loading")


def side_entry(on_click: Callable[[], object], *, current: bool) -> ui.element:
    entry = ui.element("button").classes("entry").on("click", on_click, [])
    return entry.props("aria-current=true") if current else entry


def search_field(name: str) -> ui.input:
    field = ui.input(placeholder=name).props("clearable").classes("search")
    field.props["aria-label"] = name
    with field.add_slot("prepend"):
        ui.icon("search")
    return field


class Panel(Generic[D]):
    """A part of a page that is redrawn from what `load` gives, off the event loop."""

    def __init__(
        self, load: Callable[[], D], draw: Callable[[D], object], classes: str = ""
    ) -> None:
        self._load, self._draw, self._latest = load, draw, 0
        with box(f"stack {classes}") as self.element:
            ui.spinner(size="md").classes("waiting")

    async def keep_current(self, session: PageSession, *fields: ValueElement[Any]) -> None:
        """Draws it now, and again whenever one of the fields or the database changes."""
        for field in fields:
            field.on_value_change(self.refresh)
        session.on_change(self.refresh)
        await self.refresh()

    async def refresh(self) -> None:
        self._latest = ticket = self._latest + 1
        self.element.classes(add="busy")
        found: D | FmeaError
        try:
            found = await asyncio.to_thread(self._load)
        except FmeaError as error:
            found = error
        except Exception:
            # Do not leave a spinner or outdated figures on the page.
            self.element.classes(remove="busy").clear()
            raise
        if ticket != self._latest or self.element.is_deleted:
            return
        self.element.classes(remove="busy").clear()
        with self.element:
            if isinstance(found, FmeaError):
                error_box(found)
            else:
                self._draw(found)
