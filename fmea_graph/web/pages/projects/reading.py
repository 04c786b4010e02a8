"""How one file is read: its columns, the corrections to that, and its first lines."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

import msgspec
from nicegui import events, ui

from fmea_graph.reading.roles import RATINGS, REPEATABLE, ROLES
from fmea_graph.web.pages.projects.summary import show_sheets
from fmea_graph.web.pages.projects.uploads import Reading
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.grid import FIGURES, Grid, columns_of
from fmea_graph.web.session import Record
from fmea_graph.web.words import title

_USUAL = ("extra", "label", "item", "function", "mode", "effect", "cause", *RATINGS)
_ROLES = {role: title(role) for role in dict.fromkeys([*_USUAL, *ROLES])}
_PREVIEW = ("line", "item", "mode", "effect", "cause", *FIGURES)
_PREFER = {"file": "Take the file's value", "local": "Keep the project's value"}


class FileCard:
    def __init__(self, reading: Reading, refresh: Callable[[], Awaitable[None]]) -> None:
        self._upload, self._refresh = reading.upload, refresh
        with blocks.box("card stack"):
            self._draw(reading)

    def _draw(self, reading: Reading) -> None:
        settings, columns = self._upload.settings, reading.columns
        sheets = list(dict.fromkeys(column["sheet"] for column in columns))
        read = [sheet.sheet for sheet in reading.sheets if sheet.sheet in sheets]
        chosen = read or settings.get("sheets") or sheets
        with blocks.box("bar"):
            blocks.heading(self._upload.path.name).classes("grow")
            if len(sheets) > 1:
                select = ui.select(sheets, label="Sheets", value=chosen, multiple=True)
                select.classes("broad").on_value_change(partial(self._set, "sheets", None))
        if reading.error:
            blocks.error_box(reading.error)
        show_sheets(reading.sheets)
        if reading.error or "skip_bad_rows" in settings:
            self._tick("skip_bad_rows", "Leave out bad rows", False)
        for sheet in chosen:
            blocks.heading(f"Columns of “{sheet}”" if len(sheets) > 1 else "Columns", 3)
            self._columns([column for column in columns if column["sheet"] == sheet])
        self._more(refused=reading.error is not None)
        lines = [line for sheet in reading.sheets for line in sheet.first_lines]
        if rows := list(map(msgspec.structs.asdict, lines)):
            blocks.heading("The first lines, as understood", 3)
            Grid(columns_of(_PREVIEW, rows), rows)

    def _columns(self, columns: list[Record]) -> None:
        with blocks.box("columns"):
            for column in columns:
                role = column["role"] or "extra"
                with blocks.box("read-column" + " kept" * (role == "extra")):
                    with blocks.box("bar"):
                        ui.label(column["letter"]).classes("letter")
                        header = ui.label(column["header"]).classes("strong one-line")
                        header.props["title"] = column["header"]
                    select = ui.select({role: title(role)} | _ROLES, value=role, label="Read as")
                    select.props("options-dense")
                    select.on_value_change(partial(self._correct, column, columns))
                    ui.label("\n".join(" ".join(s.split()) for s in column["samples"])).classes(
                        "samples"
                    )

    async def _correct(
        self, column: Record, columns: list[Record], event: events.ValueChangeEventArguments[str]
    ) -> None:
        roles, role = self._upload.roles, event.value
        for name in [name for name in roles if roles[name] == role and role != "extra"]:
            del roles[name]
        # A role that several columns share is stated for all of them, from left to right.
        shared = role in REPEATABLE and role != "extra"
        for other in columns:
            if other is column or (shared and other["role"] == role):
                name = _name(other, columns)
                roles.pop(name, None)
                roles[name] = role
        await self._refresh()

    def _more(self, *, refused: bool) -> None:
        given = self._upload.settings
        more = ui.expansion("More options", value=refused or self._upload.shows_options)
        more.on_value_change(lambda event: setattr(self._upload, "shows_options", event.value))
        with more.props("dense switch-toggle-side"):
            self._tick("continue_blanks", "Continue blank causes and effects", True)
            with blocks.box("fields four"):
                self._typed("header_row", ui.number("Header row", min=1, precision=0))
                self._typed("encoding", ui.input("Encoding", placeholder="cp1252"))
                self._typed("replaces", ui.input("Replaces the file"))
                for key, label, options in (
                    ("decimal", "Decimal mark", {".": "Point", ",": "Comma"}),
                    ("prefer", "Where both changed", _PREFER),
                ):
                    select = ui.select(options, label=label, value=given.get(key), clearable=True)
                    select.on_value_change(partial(self._set, key, None))
                for role in dict.fromkeys([*RATINGS, "failure_rate", "mtbf", *self._upload.scales]):
                    field = ui.input(f"Scale of {role}", value=self._upload.scales.get(role, ""))
                    field.props["placeholder"] = (
                        "5..1, or H:9,M:5,L:2" if role in RATINGS else "A unit"
                    )
                    field.on("change", partial(self._scale, role, field), [])

    def _tick(self, key: str, label: str, usual: bool) -> None:
        tick = ui.checkbox(label, value=self._upload.settings.get(key, usual))
        tick.on_value_change(partial(self._set, key, usual))

    def _typed(self, key: str, field: ui.input | ui.number) -> None:
        async def take() -> None:
            value = int(field.value) if isinstance(field.value, float) else field.value
            await self._store(key, value or None, None)

        field.value = self._upload.settings.get(key)
        field.on("change", take, [])

    async def _scale(self, role: str, field: ui.input) -> None:
        self._upload.scales.pop(role, None)
        if text := (field.value or "").strip():
            self._upload.scales[role] = text
        await self._refresh()

    async def _set(
        self, key: str, usual: Any, event: events.ValueChangeEventArguments[Any]
    ) -> None:
        await self._store(key, event.value, usual)

    async def _store(self, key: str, value: Any, usual: Any) -> None:
        self._upload.settings.pop(key, None)
        if value not in (usual, []):
            self._upload.settings[key] = value
        await self._refresh()


def _name(column: Record, columns: list[Record]) -> str:
    """The header if it is unique, since a letter would match other columns on other sheets."""
    header: str = column["header"]
    is_unique = header and sum(other["header"] == header for other in columns) == 1
    return header if is_unique else f"{column['letter']}:{column['letter']}"
