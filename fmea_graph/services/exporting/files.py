"""Writes a project in the format that a file's ending names, whole or not at all."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TextIO

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.exchange.document import Document, EmbeddedData
from fmea_graph.model.files import replacing
from fmea_graph.model.forms import export_layouts
from fmea_graph.model.nodes import Line, Project
from fmea_graph.model.text import counted
from fmea_graph.reading import limits
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.originals import require_free
from fmea_graph.services.exporting.document import document_of, stamp_of
from fmea_graph.services.exporting.page import page_of, usual_form
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.writing.exchange.packing import packed


class _Job(NamedTuple):
    view: View
    project: Project
    lines: Sequence[Line]
    form: str | None
    plain: bool

    def document(self) -> Document:
        return document_of(self.view, self.project, self.lines)


def export(
    db: Database, name: str | None, target: Path, form: str | None, plain: bool, *, overwrite: bool
) -> Path:
    ending = target.suffix.lower()
    if ending not in _WRITERS:
        endings = ", ".join(_WRITERS)
        raise InputError(f"The ending of {target.name} must name the format: {endings}.")
    if form is not None and form not in export_layouts():
        raise InputError(f"There is no form {form!r}. There are: {', '.join(export_layouts())}.")
    if form and ending != ".xlsx":
        raise InputError(f"A form lays out a workbook. Leave it out for {ending}.")
    if plain and ending in (".yaml", ".yml"):
        raise InputError("YAML hides nothing, so it has no plain version.")
    require_free(db, target, kind="export", overwrite=overwrite)
    with db.view() as view:
        project = find_project(view, name)
        with replacing(target) as scratch:
            _WRITERS[ending](scratch, _Job(view, project, view.lines(project.id), form, plain))
    return target


def _xlsx(path: Path, job: _Job) -> None:
    from fmea_graph.writing.worksheet.workbook import write_workbook

    document, stamp = job.document(), stamp_of(job.view, job.project)
    form = job.form or usual_form(job.lines)
    page, shown = page_of(job.view, document, job.lines, stamp, form, job.plain)
    if len(page.rows) > limits.ROWS:
        raise InputError(f"{counted(len(page.rows), 'row')} are too many for Excel. Export CSV.")
    for row in page.rows:
        if max(map(len, row.cells.values())) > limits.CELL_CHARACTERS:
            label = job.view.one(ids.base(job.project.id, Line.KIND) + row.serial, Line).label
            raise InputError(f"A text of line {label} is too long for a cell in Excel.")
    columns = {heading.title: heading.field for heading in page.headings}
    write_workbook(
        path, page, None if job.plain else packed(EmbeddedData(document, stamp, columns, shown))
    )


def _csv(path: Path, job: _Job) -> None:
    from fmea_graph.services.exporting.embedded_data import csv_data
    from fmea_graph.writing.worksheet.delimited import write_page

    document, stamp = job.document(), stamp_of(job.view, job.project)
    page, shown = page_of(job.view, document, job.lines, stamp, None, job.plain)
    whole = EmbeddedData(document, stamp, shown=shown)
    # Excel takes a CSV file for UTF-8 only if it has a byte-order mark.
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        write_page(stream, page, {} if job.plain else csv_data(job.view, job.lines, whole))


def _yaml(path: Path, job: _Job) -> None:
    from fmea_graph.writing.exchange.yaml_text import write_yaml

    with _text_file(path) as stream:
        write_yaml(stream, job.document())


def _msr(path: Path, job: _Job) -> None:
    from fmea_graph.services.exporting.embedded_data import xml_data
    from fmea_graph.services.exporting.net import net_of
    from fmea_graph.writing.exchange.msr import write_msr

    document = job.document()
    net, keys = net_of(job.view, job.project, document, job.lines)
    if not job.plain:
        net.data = packed(xml_data(net, keys, document, stamp_of(job.view, job.project)))
    with _text_file(path) as stream:
        write_msr(stream, net)


def _graphml(path: Path, job: _Job) -> None:
    from fmea_graph.services.exporting.graph import Graph
    from fmea_graph.writing.exchange.graphml import write_graphml

    graph = Graph(job.view, job.project, job.lines)
    with _text_file(path) as stream:
        write_graphml(stream, graph.nodes(), graph.edges())


def _text_file(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", newline="\n")


_WRITERS: dict[str, Callable[[Path, _Job], None]] = {
    ".xlsx": _xlsx,
    ".csv": _csv,
    ".xml": _msr,
    ".graphml": _graphml,
    ".yaml": _yaml,
    ".yml": _yaml,
}
