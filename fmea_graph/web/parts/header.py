"""The bar on top of every page."""

import json
from urllib.parse import quote

from nicegui import ui

from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import Form
from fmea_graph.web.session import PageSession
from fmea_graph.web.sign_in import AUTHOR_COOKIE, LONGEST_AUTHOR, YEAR


def header(session: PageSession, current: str, tabs: dict[str, str]) -> None:
    with ui.element("header").classes("top"):
        with ui.link(target="/").classes("brand").props('aria-label="All projects"'):
            ui.icon("account_tree")
            ui.label("fmea-graph")
        if tabs:
            _project_menu(session, current)
        with ui.element("nav"):
            for path, title in tabs.items():
                link = ui.link(title, session.url(path))
                if path == current:
                    link.props("aria-current=page")
        name = blocks.quiet_button(
            session.author or "Your name", "person", lambda: _ask_name(session)
        )
        name.classes("author").props('aria-label="Your name"')


def _project_menu(session: PageSession, current: str) -> None:
    button = ui.button(session.project.name).props("flat icon-right=expand_more")
    with button.classes("project"), ui.menu():
        for project in session.projects:
            item = ui.menu_item(project["name"])
            item.props["href"] = session.url(current, project=project["name"])
        ui.separator()
        ui.menu_item("All projects").props('href="/"')


def _ask_name(session: PageSession) -> None:
    async def remember(_: object) -> None:
        name = quote(form.values()["name"][:LONGEST_AUTHOR], safe="")
        cookie = f"{AUTHOR_COOKIE}={name}; path=/; max-age={YEAR}; samesite=lax"
        session.client.run_javascript(f"document.cookie = {json.dumps(cookie)}; location.reload()")

    with Form(session, "Your name", lambda *_: None, then=remember) as form:
        blocks.hint("The history names you for the changes that you make in this browser.")
        form.text("name", "Name", session.author)
