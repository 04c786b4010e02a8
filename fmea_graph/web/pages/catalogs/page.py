"""The catalogues, as seen from one project."""

import asyncio

from fmea_graph.web.pages.catalogs import entries, updates
from fmea_graph.web.parts.views import View, show_views
from fmea_graph.web.session import PageSession

_VIEWS = {
    "updates": View("Updates", updates.show),
    "entries": View("Search and use", entries.show),
    "suggestions": View("Suggestions", entries.show_suggestions),
}


async def show(session: PageSession) -> None:
    status = await asyncio.to_thread(session.project.catalog_status)
    await show_views(session, "/catalogs", _VIEWS, "updates" if status.rows else "entries")
