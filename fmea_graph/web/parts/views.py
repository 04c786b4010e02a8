"""A page with several views, which `?view=` names."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from nicegui import ui

from fmea_graph.web.parts import blocks
from fmea_graph.web.session import PageSession


class View(NamedTuple):
    title: str
    show: Callable[[PageSession], Awaitable[None]]


async def show_views(session: PageSession, path: str, views: dict[str, View], usual: str) -> None:
    wanted = session.query.get("view", "")
    current = wanted if wanted in views else usual
    with blocks.box("full"), blocks.box("split"):
        with blocks.box("side slim"):
            for key, view in views.items():
                link = ui.link(view.title, session.url(path, view=key)).classes("entry")
                if key == current:
                    link.props("aria-current=true")
        with blocks.box("stack fill scrolling"):
            await views[current].show(session)
