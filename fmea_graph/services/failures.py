"""Lists a project's failures."""

from fmea_graph.model import ids
from fmea_graph.model.nodes import Failure
from fmea_graph.model.table import Table
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.typed_values import require_count
from fmea_graph.services.graph.database import Database


def list_failures(db: Database, name: str | None, text: str, top: int | None) -> Table:
    require_count("top", top)
    part = text_key(text)
    with db.view() as view:
        found = [f for f in view.all(find_project(view, name).id, Failure) if part in f.key]
        found.sort(key=lambda failure: (not failure.key.startswith(part), -(failure.severity or 0)))
        items = view.item_names(found[:top])
    rows = [(ids.public(f.id), f.name, f.kind, items[f.id], f.severity) for f in found[:top]]
    return Table(("id", "name", "kind", "item", "severity"), rows)
