"""Puts the report together, all from one state of the database."""

from collections.abc import Collection
from pathlib import Path

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.files import replacing
from fmea_graph.model.nodes import HEADER_FIELDS, Project
from fmea_graph.model.wording import as_heading
from fmea_graph.services.actions import Day, as_of
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.originals import require_free
from fmea_graph.services.graph.database import Database
from fmea_graph.services.reporting import overview, records
from fmea_graph.services.reporting.analyses import analyses
from fmea_graph.services.reporting.context import ReportContext
from fmea_graph.services.reporting.summary import summary
from fmea_graph.store.past import PastStore
from fmea_graph.writing.report.document import Report, Section
from fmea_graph.writing.report.page import pieces

SECTIONS = {
    "blocks": ("Block diagram", overview.blocks),
    "risks": ("Top risks", overview.top_risks),
    "matrix": ("Risk matrix", overview.matrix),
    "chains": ("Chains behind the worst effects", overview.chains),
    "analyses": ("Analyses", analyses),
    "actions": ("Actions", records.actions),
    "findings": ("Open findings", records.findings),
    "worksheet": ("Worksheet", records.worksheet),
    "scales": ("Rating scales", records.scales),
}


def report_html(db: Database, name: str | None, without: Collection[str], today: Day) -> str:
    return "".join(pieces(_report(db, name, without, today)))


def write_report(
    db: Database,
    name: str | None,
    path: Path,
    without: Collection[str],
    today: Day,
) -> Path:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"A report is written as .html, not as '{path.name}'. "
            "For a PDF, open it in a browser and print it."
        )
    require_free(db, path)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
        stream.writelines(pieces(_report(db, name, without, today)))
    return path


def _report(db: Database, name: str | None, without: Collection[str], today: Day) -> Report:
    left_out = set(without)
    for unknown in sorted(left_out.difference(SECTIONS)):
        raise NotFoundError(f"A report has no section '{unknown}'.", SECTIONS)
    with db.view() as view:
        project = find_project(view, name)
        context = ReportContext(view.reader, project, as_of(today))
        sections = [
            Section(key, title, parts)
            for key, (title, parts_of) in SECTIONS.items()
            if key not in left_out and (parts := list(parts_of(context)))
        ]
        kind = "FMEA catalogue" if project.kind == "catalog" else f"{project.kind.title()} FMEA"
        baseline = db.store.baseline if isinstance(db.store, PastStore) else None
        state = _state(context, baseline, [SECTIONS[key][0] for key in SECTIONS if key in left_out])
        return Report(project.name, kind, _header(project), state, summary(context), sections)


def _header(project: Project) -> list[tuple[str, str]]:
    known = [name for name in HEADER_FIELDS if name in project.header]
    fields = [(as_heading(name), project.header[name]) for name in known]
    return fields + [(name, text) for name, text in project.header.items() if name not in known]


def _state(context: ReportContext, baseline: str | None, left_out: list[str]) -> str:
    """Identifies, for an auditor, the state of the database that the report shows."""
    project, changes = context.project, reversed(context.view.reader.changes())
    last = next((change for change in changes if project.id in change.projects), None)
    text = f"Report of {context.today.isoformat()}."
    if last:
        shown = "the analysis" if baseline is None else f"baseline '{baseline}', the analysis"
        text += f" It shows {shown} as of change {last.number}, made on {last.time[:10]}."
    text += f" Rating profile: {project.profile.name}."
    return text + (f" Left out of this copy: {', '.join(left_out)}." if left_out else "")
