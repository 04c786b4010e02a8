"""`catalog starter`: loads the catalogue of common causes that ships with us."""

from fmea_graph.model.errors import InputError
from fmea_graph.model.resources import resource
from fmea_graph.model.text import counted
from fmea_graph.reading.options import ReadOptions
from fmea_graph.services.catalog.report import CatalogReport
from fmea_graph.services.graph.database import Database
from fmea_graph.services.importing.worksheets import ImportOptions, import_sheets, read_files
from fmea_graph.services.naming import find_or_add_project
from fmea_graph.services.outcome import changed_lines

NOTE = "Model-written, without ratings. Check each cause against your own product before use."


def load_starter(db: Database, name: str, why: str | None) -> CatalogReport:
    """Like any import, loading it again brings only its differences and keeps local edits."""
    sheets = read_files([resource("catalogs") / "starter.csv"], ReadOptions(cause_list=True))
    with db.change("catalog starter", why=why, may_be_first=True) as draft:
        catalog = find_or_add_project(draft, name, "catalog")
        if catalog.kind != "catalog":
            raise InputError(f"'{catalog.name}' is a {catalog.kind} FMEA. Give another name.")
        if draft.is_new(catalog.id):
            catalog = draft.update(catalog, header={"prepared_by": "Model-written"})
        import_sheets(draft, catalog, sheets, ImportOptions())
        changed = changed_lines(draft)
        draft.summary = f"Loaded {counted(len(changed), 'starter cause')} into '{catalog.name}'"
        summary = draft.summary if changed else f"'{catalog.name}' has the starter causes already"
        return CatalogReport(catalog.name, summary, changed, [], [NOTE])
