"""One open page: its database, its project, and how it reads, writes and keeps current."""

import asyncio
import threading
from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, Literal
from urllib.parse import unquote, urlencode

from nicegui import ui
from starlette.requests import Request

from fmea_graph.api.knowledge_base import KnowledgeBase, connect_plain
from fmea_graph.api.project import Project
from fmea_graph.model.errors import FmeaError
from fmea_graph.model.table import Table
from fmea_graph.web.sign_in import AUTHOR_COOKIE, LONGEST_AUTHOR
from fmea_graph.web.words import for_page

Record = dict[str, Any]
Tone = Literal["done", "note", "error"]
_POLL_SECONDS = 1.5


class Connections:
    """One connection to the database for each author."""

    def __init__(self, location: str | None, author: str | None) -> None:
        self._location, self.author = location, author
        self._open: dict[str | None, KnowledgeBase[Table]] = {}
        self._lock = threading.Lock()
        self.notices: dict[str | None, list[str]] = defaultdict(list)
        """What the store has to tell each author, until one of their pages shows it."""

    def for_author(self, author: str | None) -> KnowledgeBase[Table]:
        with self._lock:
            if author not in self._open:
                self._open[author] = connect_plain(
                    self._location, author=author or self.author, notify=self.notices[author].append
                )
            return self._open[author]

    def close(self) -> None:
        for kb in self._open.values():
            kb.close()


class PageSession:
    """The API blocks, so pages call it through `asyncio.to_thread`."""

    kb: KnowledgeBase[Table]
    project: Project[Table]

    def __init__(self, connections: Connections, request: Request) -> None:
        self.client = ui.context.client
        self.query = dict(request.query_params)
        typed = unquote(request.cookies.get(AUTHOR_COOKIE, ""))[:LONGEST_AUTHOR]
        self._own_name = " ".join("".join(filter(str.isprintable, typed)).split()) or None
        self.author = self._own_name or connections.author
        self.projects: list[Record] = []
        self.revision = 0
        """What the page shows is no older than this."""
        self._connections = connections
        self._listeners: list[Callable[[], Awaitable[None]]] = []
        self._last_error: str | None = None
        self.lock = asyncio.Lock()
        """Held while the page catches up with the database."""
        ui.on_exception(self._on_unexpected_error)

    def open(self, *, with_project: bool) -> None:
        self.kb = self._connections.for_author(self._own_name)
        self.revision = self.kb.revision
        self.projects = self.kb.projects().records()
        if with_project:
            self.project = self.kb.project(self.query.get("project"))

    def url(self, path: str, **query: str | None) -> str:
        query["project"] = query.get("project") or self.project.name
        given = {key: query[key] for key in ("project", *query) if query[key]}
        return f"{path}?{urlencode(given)}"

    def go(self, path: str, **query: str | None) -> None:
        self.client.open(self.url(path, **query))

    def open_line(self, line: Record, column: str | None = None) -> None:
        """Shows the line of a table's row in the worksheet."""
        if name := line.get("line_id") or line.get("id") or line.get("line"):
            self.go("/worksheet", project=line.get("project"), line=name, column=column)

    def handler(
        self, work: Callable[..., Awaitable[object]], *arguments: Any
    ) -> Callable[[], Awaitable[None]]:
        """An event handler that reports our errors, and outlives the element that it is on."""

        async def handle() -> None:
            with self.client:
                try:
                    await work(*arguments)
                except FmeaError as error:
                    self.say(error, "error")

        return handle

    def say(self, text: FmeaError | str, tone: Tone = "done", seconds: int = 0) -> None:
        with self.client:
            ui.notify(
                for_page(text),
                position="bottom-right",
                multi_line=True,
                classes=f"toast {tone}",
                timeout=1000 * (seconds or {"done": 3, "note": 8, "error": 15}[tone]),
                close_button=tone != "done" and "Close",
            )

    def say_notes(self, notes: Sequence[str]) -> None:
        if notes:
            self.say("\n".join(map(for_page, notes[:5])), "note")

    def on_change(self, listener: Callable[[], Awaitable[None]]) -> None:
        self._listeners.append(listener)

    def watch(self) -> None:
        with self.client:
            ui.timer(_POLL_SECONDS, self._poll, immediate=False)

    async def _poll(self) -> None:
        # A page that was left is kept for a while, in case it was only the network.
        if self.client.has_socket_connection:
            notices = self._connections.notices[self._own_name]
            while notices:
                self.say(notices.pop(0), "note", seconds=60)
            await self.catch_up()

    async def catch_up(self) -> None:
        """Shows what has changed, whether here, in another browser or on the command line."""
        async with self.lock:
            try:
                revision = await asyncio.to_thread(lambda: self.kb.revision)
                if revision != self.revision:
                    for listener in self._listeners:
                        await listener()
                    self.revision = revision
                self._last_error = None
            except FmeaError as error:
                if str(error) != self._last_error:
                    self.say(error, "error")
                self._last_error = str(error)

    def _on_unexpected_error(self, error: Exception) -> None:
        self.say(
            f"Something went wrong in the workbench ({type(error).__name__}). "
            "The terminal that runs it has the details.",
            "error",
        )
