"""Who changed what, when and why."""

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.errors import NotFoundError
from fmea_graph.model.nodes import Action, Line, Project
from fmea_graph.model.table import Table
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.common.differences import between
from fmea_graph.services.common.lookup import find_line, find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.services.history.undoing import undone_by
from fmea_graph.store.past import PastReader, Timeline, touched_by

_COLUMNS = (
    *("change", "time", "author", "command", "summary", "why"),
    *("projects", "undoes", "undone_by"),
)


def log(
    db: Database, project_name: str | None, line: str | None, *, details: bool, top: int | None
) -> Table:
    """Latest first. Without a project's name, the changes of the whole database."""
    require_count("top", top)
    with db.view() as view:
        everything = view.reader.changes()
        project = None if project_name is None else find_project(view, project_name)
        changes = [c for c in reversed(everything) if not project or project.id in c.projects]
        about = None
        if project and line is not None:
            about = _line_and_actions(view, project, _line_id(view, project, line, changes))
            numbers = {past.change for past in view.reader.past_of(about)}
            changes = [c for c in changes if c.number in numbers or any(map(c.has_created, about))]
        names, undone = _project_names(view), undone_by(everything)
        timeline = Timeline(everything)
        rows: list[tuple[object, ...]] = []
        for c in changes:
            projects = tuple(names[number] for number in c.projects)
            row = (c.number, c.time, c.user, c.command, c.summary, c.why, projects, c.undoes)
            if details or about:
                found = _differences(view, timeline, c, about, project)
                # A change that only moves the line on its sheet is not listed.
                rows += [(*row, undone.get(c.number), found)] if found or not about else []
            else:
                rows.append((*row, undone.get(c.number)))
            if len(rows) == top:
                break
    notes = () if everything else (f"{db.store.location} has no history yet.",)
    return Table((*_COLUMNS, "differences") if details or about else _COLUMNS, rows, notes)


def _differences(
    view: View,
    timeline: Timeline,
    change: Change,
    about: list[int] | None,
    project: Project | None,
) -> object:
    touched = about or touched_by(view.reader, change)
    before, after = (
        View(PastReader(view.reader, number, timeline))
        for number in (change.number - 1, change.number)
    )
    wanted = [i for i in touched if project is None or ids.project_of(i) == project.id]
    return msgspec.to_builtins(between(before, after, wanted))


def _project_names(view: View) -> dict[int, str]:
    """The latest name of every project that there ever was."""
    names = {project.id: project.name for project in view.projects()}
    removed = [number for number in range(1, view.reader.last_id(0) + 1) if number not in names]
    pasts = view.reader.past_of(removed) if removed else []
    return names | {past.id: past.node.name for past in pasts if isinstance(past.node, Project)}


def _line_id(view: View, project: Project, name: str, latest_first: list[Change]) -> int:
    """A line of today, else the last that had this label or id."""
    try:
        return find_line(view, project, name).id
    except NotFoundError:
        key = text_key(name)
        for change in latest_first:
            for past in view.reader.past_in(change.number):
                line = past.node
                ours = isinstance(line, Line) and line.project == project.id
                if ours and key in (text_key(getattr(line, "label", "")), ids.public(past.id)):
                    return past.id
        raise


def _line_and_actions(view: View, project: Project, line: int) -> list[int]:
    """With the actions that it had once."""
    base = ids.base(project.id, Action.KIND)
    actions = view.all(project.id, Action)
    removed = set(range(base + 1, view.reader.last_id(base) + 1)) - {a.id for a in actions}
    pasts = view.reader.past_of(removed) if removed else []
    actions += [past.node for past in pasts if isinstance(past.node, Action)]
    return [line, *sorted({action.id for action in actions if action.line == line})]
