"""Marks and lists baselines, and opens a project as it was at one."""

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.nodes import Project
from fmea_graph.model.table import Table
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import name_text
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View
from fmea_graph.store.past import PastReader, PastStore

Revision = str | int
"""A baseline's name, or the number of a change."""


@edit("baseline")
def mark(draft: Draft, project_name: str, name: str, *, remove: bool) -> Edit:
    name = name_text("A baseline's name", name)
    project = find_project(draft, project_name)
    baselines, known = dict(project.baselines), _baseline(project, name)
    if remove and known is None:
        raise _unknown(project, name)
    if known is None:
        baselines[name] = draft.reader.revision()
        draft.summary = f"Marked baseline '{name}' of '{project.name}'"
    elif remove:
        del baselines[known]
        draft.summary = f"Removed baseline '{known}' of '{project.name}'"
    else:
        raise InputError(
            f"'{project.name}' has a baseline '{known}' already, at change "
            f"{baselines[known]}. A baseline never moves: choose another name."
        )
    draft.update(project, baselines=baselines)
    return finish(draft)


def list_baselines(db: Database, project_name: str) -> Table:
    with db.view() as view:
        project = find_project(view, project_name)
        marks = sorted(project.baselines.items(), key=lambda entry: entry[1])
        later = view.reader.changes(marks[0][1]) if marks else []
    # The change that made a baseline is the project's next one.
    made = {
        n: next(c for c in later if c.number > n and project.id in c.projects) for _, n in marks
    }
    rows = [(name, n, made[n].time, made[n].user, made[n].why) for name, n in marks]
    notes = () if rows else (f"'{project_name}' has no baselines yet.",)
    return Table(("name", "change", "time", "author", "why"), rows, notes)


def number_of(view: View, project: Project, revision: Revision) -> int:
    """A text is a baseline's name first, so that a baseline may be called `2`; `#2` is a change."""
    if isinstance(revision, str):
        if (name := _baseline(project, revision)) is not None:
            return project.baselines[name]
        digits = revision.strip().removeprefix("#")
        if not digits.isdecimal() or len(digits) > 18:
            raise _unknown(project, revision)
        revision = int(digits)
    latest = view.reader.revision()
    if isinstance(revision, bool) or not isinstance(revision, int) or not 0 <= revision <= latest:
        raise NotFoundError(f"There is no change {revision!r}. The latest is {latest}.")
    return revision


def as_it_was(db: Database, project_name: str, revision: Revision) -> tuple[Database, str]:
    """The database at that revision, and the name that the project had then."""
    with db.view() as view:
        project = find_project(view, project_name)
        number = number_of(view, project, revision)
        then = View(PastReader(view.reader, number)).find(project.id, Project)
    if then is None:
        raise NotFoundError(f"'{project.name}' did not exist after change {number}.")
    baseline = _baseline(project, revision) if isinstance(revision, str) else None
    return Database(PastStore(db.store, number, baseline), db.author), then.name


def _baseline(project: Project, name: str) -> str | None:
    return next((known for known in project.baselines if text_key(known) == text_key(name)), None)


def _unknown(project: Project, name: str) -> NotFoundError:
    return NotFoundError(f"'{project.name}' has no baseline {name!r}.", project.baselines)
