"""`catalog starter`: loads the catalogue of common causes that ships with us."""

from fmea_graph.model.errors import InputError
from fmea_graph.model.resources import resource
from fmea_graph.reading.options import ReadOptions
from fmea_graph.services.common.lookup import project_named
from fmea_graph.services.graph.database import Database
from fmea_graph.services.importing.report import ImportReport
from fmea_graph.services.importing.worksheets import ImportOptions, import_files


def load_starter(db: Database, name: str, *, why: str | None, dry_run: bool) -> ImportReport:
    """Like any import, loading it again brings only its differences and keeps local edits."""
    with db.view() as view:
        if (project := project_named(view, name)) and project.kind != "catalog":
            raise InputError(f"'{project.name}' is a {project.kind} FMEA. Give another name.")
    file = resource("catalogs") / "starter.csv"
    options = ImportOptions(kind="catalog", why=why, dry_run=dry_run)
    return import_files(db, [file], name, ReadOptions(), options)
