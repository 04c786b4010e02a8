"""The grid in the browser, kept equal to the database by sending it only the rows that differ."""

import asyncio
from collections.abc import Collection
from typing import NamedTuple

from nicegui import ui

from fmea_graph.web.pages.worksheet.columns import filled_cells, grid_columns, grid_rows
from fmea_graph.web.parts.grid import Column, encoded
from fmea_graph.web.parts.scales import Scales, read_scales
from fmea_graph.web.session import PageSession, Record


class Reading(NamedTuple):
    revision: int
    keys: tuple[str, ...]
    rows: dict[str, Record]
    scales: Scales


def read(session: PageSession) -> Reading:
    # The revision comes first: one that is too old refuses an edit, one too new would let it pass.
    revision, lines = session.kb.revision, session.project.lines(details=True)
    return Reading(revision, lines.columns, grid_rows(lines), read_scales(session))


class WorksheetGrid(ui.element, component="../../static/worksheet.js"):
    def __init__(self, session: PageSession, reading: Reading, start: str | None) -> None:
        super().__init__()
        self._session, self._keys = session, reading.keys
        self.rows, self.revision, self.scales = reading.rows, reading.revision, reading.scales
        self._filled = filled_cells(self.rows.values())
        wanted = session.query.get("column")
        self._chosen: dict[str, bool] = {wanted: True} if wanted else {}
        self.columns = grid_columns(self._keys, self._filled, self._chosen)
        self.classes("worksheet")
        self.props["table"] = encoded(
            {
                "columns": self.columns,
                "rows": list(self.rows.values()),
                "scales": self.scales,
                "revision": self.revision,
                "start": start,
                "startColumn": wanted if any(c.key == wanted for c in self.columns) else None,
            }
        )
        session.on_change(self._read_all)

    def show_column(self, column: Column, shown: bool) -> None:
        self._chosen[column.key] = shown
        self._send({}, ())

    async def read_some(self, ids: Collection[str], cell: tuple[str, str], revision: int) -> None:
        """Ends the wait of an edited `cell`. `revision` is what the grid is at afterwards."""
        lines = await asyncio.to_thread(self._session.project.lines, details=True, only=ids)
        fresh = {key: row for key, row in grid_rows(lines).items() if key in self.rows}
        self.revision = revision
        self.rows |= fresh
        self._send(fresh, (), settled=cell)

    async def _read_all(self) -> None:
        if await asyncio.to_thread(lambda: self._session.kb.revision) == self.revision:
            return
        old, reading = self.rows, await asyncio.to_thread(read, self._session)
        self.rows, self.revision, self.scales = reading.rows, reading.revision, reading.scales
        changed = {key: row for key, row in self.rows.items() if old.get(key, row) != row}
        added: list[tuple[int, list[Record]]] = []
        for place, (key, row) in enumerate(self.rows.items()):
            if key not in old:
                if not added or added[-1][0] + len(added[-1][1]) != place:
                    added.append((place, []))
                added[-1][1].append(row)
        self._send(changed, added, remove=list(old.keys() - self.rows.keys()), scales=self.scales)

    def _send(
        self,
        changed: dict[str, Record],
        added: Collection[tuple[int, list[Record]]],
        **more: object,
    ) -> None:
        # Columns come with their first value, and stay, so that the sheet does not jump about.
        self._chosen = {c.key: True for c in self.columns if not c.hidden} | self._chosen
        self._filled |= filled_cells([*changed.values(), *(r for _, run in added for r in run)])
        columns = grid_columns(self._keys, self._filled, self._chosen)
        patch = {"update": list(changed.values()), "add": added, "remove": [], **more}
        if columns != self.columns:
            patch["columns"] = self.columns = columns
        self.run_method("patch", encoded(patch | {"revision": self.revision}))
