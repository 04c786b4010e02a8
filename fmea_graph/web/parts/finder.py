"""A text field that offers matches while one types."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import NamedTuple

from nicegui import ui

from fmea_graph.model.errors import FmeaError
from fmea_graph.services.tracing.chain import TracedFailure, TracedLine, id_of
from fmea_graph.web.session import PageSession

KINDS = {
    "mode": "Failure mode",
    "cause": "Cause",
    "effect": "End effect",
    "next-effect": "Next-higher effect",
}
_MOST = 8


class Match(NamedTuple):
    id: str
    value: str
    note: str


class Finder:
    def __init__(
        self,
        session: PageSession,
        field: ui.input,
        search: Callable[[str], list[Match]],
        on_pick: Callable[[Match], Awaitable[None]] | None = None,
    ) -> None:
        """With `on_pick`, Enter takes the first match."""
        self._session, self._field, self._search, self._on_pick = session, field, search, on_pick
        self._shown = ""
        with field.props("autocomplete=off debounce=150"):
            self._menu = ui.menu().props("no-focus no-refocus no-parent-event fit")
        field.on_value_change(session.handler(self._offer))
        if on_pick:
            field.on("click", session.handler(self._offer))
            field.on("keyup.enter", session.handler(self._take_first))

    def show(self, text: str) -> None:
        self._shown = text
        self._field.value = text
        self._menu.close()

    async def _offer(self) -> None:
        text = self._field.value or ""
        if text and text == self._shown:
            return
        matches = await asyncio.to_thread(self._search, text)
        if text != (self._field.value or "") or (text and text == self._shown):
            return
        with self._menu.clear():
            for match in matches:
                item = ui.item(on_click=self._session.handler(self._pick, match))
                with item.props("dense role=option").classes("match"), ui.item_section():
                    ui.item_label(match.value)
                    ui.item_label(match.note).props("caption")
        self._menu.set_value(bool(matches))

    async def _take_first(self) -> None:
        text = self._field.value or ""
        if matches := await asyncio.to_thread(self._search, text):
            await self._pick(matches[0])
        else:
            self._session.say(f"Nothing here is called '{text}'.", "note")

    async def _pick(self, match: Match) -> None:
        self.show(match.value)
        if self._on_pick:
            await self._on_pick(match)


def failures(session: PageSession, text: str, project: str | None = None) -> list[Match]:
    """The line with this label, if any, then the failures whose text contains `text`."""
    searched = session.kb.project(project) if project else session.project
    found = [
        Match(row["id"], row["name"], _place(KINDS[row["kind"]], row["item"], row["severity"]))
        for row in searched.failures(text, top=_MOST).records()
    ]
    if text.strip() and len(found) < _MOST:
        with suppress(FmeaError):
            if isinstance(start := searched.trace_up(text).start, TracedLine):
                found.insert(0, described(start))
    return found


def described(node: TracedFailure | TracedLine) -> Match:
    if isinstance(node, TracedFailure):
        return Match(node.id, node.name, _place(KINDS[node.kind], node.item, node.severity))
    line = node.line
    return Match(id_of(node), f"{line.line}: {line.mode}", _place("Line", line.item, line.severity))


def catalog_causes(session: PageSession, text: str) -> list[Match]:
    """A failure mode counts too, since it is the cause on the level above."""
    if not any(map(str.isalnum, text)):
        return []
    with suppress(FmeaError):
        rows = session.kb.catalog_search(text, top=3 * _MOST).records()
        by_text = {
            row["name"]: Match(
                row["id"], row["name"], " · ".join(filter(None, (row["catalog"], row["item"])))
            )
            for row in reversed(rows)
            if row["kind"] in ("cause", "mode")
        }
        ordered = dict.fromkeys(row["name"] for row in rows if row["name"] in by_text)
        return [by_text[name] for name in ordered][:_MOST]
    return []


def _place(kind: str, item: str | None, severity: int | None) -> str:
    return " · ".join(filter(None, (kind, item, f"severity {severity}" if severity else None)))
