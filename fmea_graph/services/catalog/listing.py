"""`catalog list`: the entries of the catalogues, and who uses each."""

from collections import Counter
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.nodes import Item, Line, Project
from fmea_graph.model.table import Table
from fmea_graph.services.catalog.entries import (
    NO_CATALOG_YET,
    catalogs,
    entry_of,
    find_catalog,
    uses_of,
)
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View

COLUMNS = ("catalog", "version", "entry", "id", "lines", "uses", "projects")


def list_entries(db: Database, name: str | None) -> Table:
    with db.view() as view:
        listed = catalogs(view) if name is None else [find_catalog(view, name)]
        rows = [row for catalog in listed for row in _rows(view, catalog)]
    return Table(COLUMNS, rows, () if rows else (NO_CATALOG_YET,))


def _rows(view: View, catalog: Project) -> list[tuple[Any, ...]]:
    tops = [item for item in view.all(catalog.id, Item) if item.parent is None]
    lines = Counter(view.path(line.item)[:1] for line in view.all(catalog.id, Line))
    users = [
        (entry, view.project_of(source).name)
        for source, copy in uses_of(view, catalog.id)
        if (entry := entry_of(view, catalog, copy))
    ]
    rows = []
    for item in tops:
        path = view.path(item.id)
        projects = [name for entry, name in users if not entry.item or entry.path[:1] == path]
        used = (len(projects), tuple(dict.fromkeys(projects)))
        rows.append(
            (catalog.name, catalog.version, item.name, ids.public(item.id), lines[path], *used)
        )
    return rows or [(catalog.name, catalog.version, None, None, 0, 0, ())]
