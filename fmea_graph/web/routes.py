"""Registers each page's address, and opens its session, header and error box."""

import asyncio
from collections.abc import Awaitable, Callable

from fastapi import Request
from nicegui import ui

from fmea_graph.model.errors import FmeaError
from fmea_graph.web.pages import actions, checks, export, history, what_if
from fmea_graph.web.pages.analyses import page as analyses
from fmea_graph.web.pages.catalogs import page as catalogs
from fmea_graph.web.pages.net import page as net
from fmea_graph.web.pages.projects import page as projects
from fmea_graph.web.pages.worksheet import page as worksheet
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.header import header
from fmea_graph.web.session import Connections, PageSession

Show = Callable[[PageSession], Awaitable[None]]

HOME = "/"
OF_A_PROJECT: dict[str, tuple[str, Show]] = {
    "/worksheet": ("Worksheet", worksheet.show),
    "/net": ("Failure net", net.show),
    "/what-if": ("What-if", what_if.show),
    "/analyses": ("Analyses", analyses.show),
    "/checks": ("Checks", checks.show),
    "/actions": ("Actions", actions.show),
    "/catalogs": ("Catalogues", catalogs.show),
    "/history": ("History", history.show),
    "/export": ("Export", export.show),
}


def register(connections: Connections) -> None:
    _page(connections, HOME, "Projects", projects.show)
    for path, (title, show) in OF_A_PROJECT.items():
        _page(connections, path, title, show)


def _page(connections: Connections, path: str, title: str, show: Show) -> None:
    tabs = {path: title for path, (title, _) in OF_A_PROJECT.items()}

    @ui.page(path, title=f"{title} · fmea-graph", response_timeout=60)
    async def page(request: Request) -> None:
        session = PageSession(connections, request)
        try:
            await asyncio.to_thread(session.open, with_project=path in tabs)
        except FmeaError as error:
            header(session, path, {})
            with blocks.sheet():
                blocks.error_box(error)
                ui.link("Back to the projects", HOME)
            return
        header(session, path, tabs if path in tabs else {})
        # The frame goes out at once, and the data follows it.
        await session.client.connected()
        if session.client.has_socket_connection:
            await session.handler(show, session)()
            session.watch()
