"""Lists the projects of a database, and the failures of a project."""

from fmea_graph.model import ids
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.table import Table
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import Database

_COLUMNS = ("name", "kind", "lines", "failures", "profile", "version", "header")


def list_projects(db: Database) -> Table:
    with db.view() as view:
        rows = [
            (
                project.name,
                project.kind,
                view.reader.count(project.id, Line),
                view.reader.count(project.id, Failure),
                project.profile.name,
                project.version if project.kind == "catalog" else None,
                project.header,
            )
            for project in view.projects()
        ]
    return Table(_COLUMNS, rows, () if rows else (f"{db.store.location} has no projects yet.",))


def project_name(db: Database, name: str | None) -> str:
    """The stored name of the project that `name` identifies."""
    with db.view() as view:
        return find_project(view, name).name


def revision(db: Database) -> int:
    with db.view() as view:
        return view.reader.revision()


def list_failures(db: Database, name: str | None, text: str, top: int | None) -> Table:
    require_count("top", top)
    part = text_key(text)
    with db.view() as view:
        found = [f for f in view.all(find_project(view, name).id, Failure) if part in f.key]
        found.sort(key=lambda failure: (not failure.key.startswith(part), -(failure.severity or 0)))
        items = view.item_names(found[:top])
    rows = [(ids.public(f.id), f.name, f.kind, items[f.id], f.severity) for f in found[:top]]
    return Table(("id", "name", "kind", "item", "severity"), rows)
