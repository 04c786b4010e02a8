"""Compares two revisions of a project, or two projects."""

from collections.abc import Callable, Hashable

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, N, Node, Project
from fmea_graph.model.table import Table
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.differences import Difference, Pair, between, differences, table_of
from fmea_graph.services.common.lookup import find_project, name_of
from fmea_graph.services.common.row_matching import match_rows
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.services.history.baselines import Revision, number_of
from fmea_graph.store.past import PastReader, touched_by

_OF_ONE_PROJECT = ("name", "version", "baselines")


def diff(
    db: Database, project_name: str, old: Revision | None, new: Revision | None, other: str | None
) -> Table:
    """From `old` to `new`, which is a revision of the `other` project if one is named."""
    with db.view() as view:
        project = find_project(view, project_name)
        second = project if other is None else find_project(view, other)
        latest = view.reader.revision()
        if old is None and other is None:
            if not project.baselines:
                raise InputError(
                    f"'{project.name}' has no baseline to compare with. "
                    "Name the number of a change, or another project."
                )
            old = max(project.baselines, key=project.baselines.__getitem__)
        start = latest if old is None else number_of(view, project, old)
        end = latest if new is None else number_of(view, second, new)
        before, after = (
            view if number == latest else View(PastReader(view.reader, number))
            for number in (start, end)
        )
        if second.id == project.id:
            found = _revisions(view, project, before, after)
        else:
            found = _projects(before, after, _then(before, project), _then(after, second))
    sides = _side(project, old), _side(second, new)
    outcome = "" if found else ": no differences"
    return table_of(found, f"From {sides[0]} to {sides[1]}{outcome}.")


def _side(project: Project, revision: Revision | None) -> str:
    if revision is None:
        return f"'{project.name}' as it is now"
    if isinstance(revision, str) and text_key(revision) in map(text_key, project.baselines):
        return f"'{project.name}' at baseline '{revision}'"
    return f"'{project.name}' after change {str(revision).removeprefix('#')}"


def _then(view: View, project: Project) -> Project:
    if then := view.find(project.id, Project):
        return then
    raise NotFoundError(f"'{project.name}' did not exist after change {view.reader.revision()}.")


def _revisions(view: View, project: Project, before: View, after: View) -> list[Difference]:
    first, last = sorted(side.reader.revision() for side in (before, after))
    touched = {
        node_id
        for change in view.reader.changes(after=first)
        if change.number <= last and project.id in change.projects
        for node_id in touched_by(view.reader, change)
        if ids.project_of(node_id) == project.id
    }
    old, new = (side.find(project.id, Project) for side in (before, after))
    if old and new and old.profile != new.profile:
        # Another formula or table gives other figures without touching a line.
        touched.update(line.id for line in after.all(project.id, Line))
    found = between(before, after, touched)
    return [row for row in found if not (row.field or "").startswith("baselines.")]


def _projects(before: View, after: View, old: Project, new: Project) -> list[Difference]:
    """No id is shared, so things are paired by what they say."""

    def by_name(kind: type[Node]) -> list[Pair]:
        def name(view: View, node: Node) -> Hashable:
            return text_key(name_of(view, node))

        return _paired(before, after, before.all(old.id, kind), after.all(new.id, kind), name)

    def mode(view: View, failure: Failure) -> Hashable:
        return text_key(name_of(view, view.one(failure.function or 0, Function))), failure.key

    lines = _paired_lines(before, after, before.lines(old.id), after.lines(new.id))
    partner = {first.id: second.id for first, second in lines if first and second}
    actions = _paired(
        before,
        after,
        before.all(old.id, Action),
        after.all(new.id, Action),
        lambda _, action: (partner.get(action.line, action.line), text_key(action.said.text or "")),
    )
    structure = [*by_name(Item), *by_name(Function)]
    old_modes, new_modes = (
        [failure for failure in side.all(project.id, Failure) if failure.kind == "mode"]
        for side, project in ((before, old), (after, new))
    )
    modes = _paired(before, after, old_modes, new_modes, mode)
    return [
        row
        for row in differences(before, after, [(old, new), *structure, *modes, *lines, *actions])
        if row.kind != "project" or (row.field or "").partition(".")[0] not in _OF_ONE_PROJECT
    ]


def _paired(
    before: View, after: View, old: list[N], new: list[N], key: Callable[[View, N], Hashable]
) -> list[Pair]:
    free: dict[Hashable, list[N]] = {}
    for node in old:
        free.setdefault(key(before, node), []).append(node)
    pairs: list[Pair] = []
    for node in new:
        alike = free.get(key(after, node))
        pairs.append((alike.pop(0) if alike else None, node))
    return pairs + [(node, None) for nodes in free.values() for node in nodes]


def _paired_lines(before: View, after: View, old: list[Line], new: list[Line]) -> list[Pair]:
    def texts(view: View, lines: list[Line]) -> list[LineValues]:
        # Two projects both have a line 1, and the two need have nothing in common.
        return [replace(n.said, label=None, item_path=view.path(n.item)) for n in lines]

    matches = match_rows(texts(before, old), texts(after, new))
    taken = set(matches.values())
    pairs: list[Pair] = [(old[matches[i]] if i in matches else None, n) for i, n in enumerate(new)]
    return pairs + [(line, None) for index, line in enumerate(old) if index not in taken]
