"""`catalog status`: what an update would do, found by running it on a draft that is dropped."""

from collections.abc import Iterator, Sequence
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Line, Project
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.catalog.entries import find_catalog, uses_in, uses_of
from fmea_graph.services.catalog.report import CatalogDifference
from fmea_graph.services.catalog.sync import Choices
from fmea_graph.services.catalog.updating import Use, update_copies, without_new_ids
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.outcome import changed_lines
from fmea_graph.services.common.scored_lines import ScoredLine, scored
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View

_TEXTS = ("item", "mode", "cause")
_FIGURES = ("severity", "occurrence", "detection", "rpn", "ap")
COLUMNS = (
    *("project", "id", "line", *_TEXTS, "state", "pending", "message"),
    *("catalog", "catalog_line_id", "version", "latest"),
    *(f"{figure}_{side}" for figure in _FIGURES for side in ("before", "after")),
)


_INHERITED = ("inherited", True, "follows a line that changes", None, None, None, None)


def outdated(view: View, project: Project) -> list[CatalogDifference]:
    """What an update would bring to the project's copies, and what earlier ones flagged."""
    work = [(use, Choices()) for use in uses_in(view, project.id)]
    return without_new_ids(update_copies(Draft(view.reader), work).differences) if work else []


def status(db: Database, name: str | None, catalog: str | None) -> Table:
    """Without a project, of all projects. For a catalogue, its copies are included."""
    with db.view() as view:
        uses = _uses(view, name, catalog)
        draft = Draft(view.reader)
        updated = update_copies(draft, [(use, Choices()) for use in uses])
        rows = list(_rows(draft, updated.differences))
    notes = updated.notes
    if not uses:
        notes.append(Message("Nothing has been copied from a catalogue.", Remedy.USE_CATALOG))
    elif not rows:
        notes.append(f"Up to date: {counted(len(uses), 'copy', 'copies')}.")
    return Table(COLUMNS, rows, tuple(notes))


def _uses(view: View, name: str | None, catalog: str | None) -> list[Use]:
    if name is None:
        uses = [use for project in view.projects() for use in uses_in(view, project.id)]
    else:
        project = find_project(view, name)
        uses = uses_in(view, project.id)
        uses += uses_of(view, project.id) if project.kind == "catalog" else []
    wanted = find_catalog(view, catalog).id if catalog is not None else None
    return [use for use in uses if wanted in (None, use[1].catalog)]


def _rows(draft: Draft, differences: Sequence[CatalogDifference]) -> Iterator[tuple[Any, ...]]:
    """Each difference, then the other lines whose figures follow."""
    line_ids = {ids.parse(difference.id) for difference in differences if difference.id}
    old, new = draft.stored.many(line_ids, Line), draft.many(line_ids, Line)
    before = {row.id: row for row in scored(draft.stored, old.values())}
    after = {row.id: row for row in scored(draft, new.values())}
    for found in differences:
        line_id = ids.parse(found.id or "") or 0
        line = old.get(line_id) or new.get(line_id)
        origin = line.origin if line else None
        catalog = draft.find(ids.project_of(origin.line), Project) if origin else None
        source = (
            found.catalog,
            ids.public(origin.line) if origin else None,
            origin.version or None if origin and line_id in old else None,
            catalog.version or None if catalog else None,
        )
        details = (found.state, found.pending, found.message, *source)
        yield _row(found.project, before.get(found.id or ""), after.get(found.id or ""), details)
    for change in changed_lines(draft):
        if change.before and change.before.id not in before:
            yield _row(change.project, change.before, change.after, _INHERITED)


def _row(
    project: str, before: ScoredLine | None, after: ScoredLine | None, details: tuple[Any, ...]
) -> tuple[Any, ...]:
    return (
        project,
        *((before.id, before.line) if before else (None, None)),
        *(getattr(before or after, key, None) for key in _TEXTS),
        *details,
        *(getattr(side, figure, None) for figure in _FIGURES for side in (before, after)),
    )
