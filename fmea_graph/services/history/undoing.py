"""Undo: a new change that takes an earlier one back."""

from collections.abc import Sequence

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.errors import ConflictError, NotFoundError
from fmea_graph.model.merge import stated_fields
from fmea_graph.model.nodes import Node, Project
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import REPAIR
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.scales import put_off_scale
from fmea_graph.services.history.reverting import revert
from fmea_graph.store.base import Reader
from fmea_graph.store.past import PastReader, Timeline, touched_by


def undone_by(changes: Sequence[Change]) -> dict[int, int]:
    """Each change that is undone now, with the number of the undo."""
    undone: dict[int, int] = {}
    for change in reversed(changes):
        if change.undoes is not None and change.number not in undone:
            undone.setdefault(change.undoes, change.number)
    return undone


@edit("undo")
def undo(draft: Draft, project_name: str | None, number: int | None) -> Edit:
    """Without a project's name, any change of the database may be meant."""
    project = None if project_name is None else find_project(draft, project_name)
    changes = draft.reader.changes()
    if number is None:
        change = _latest(draft.reader, changes, project)
    else:
        change = _numbered(changes, number, project)
    if change.command == REPAIR:
        raise ConflictError(f"Change {change.number} is a repair, which cannot be undone.")
    later = changes[change.number :]
    before: dict[int, Node | None] = dict.fromkeys(change.created_ids())
    before |= {past.id: past.node for past in draft.reader.past_in(change.number)}
    then = PastReader(draft.reader, change.number, Timeline(later))
    draft.many(before, Node)
    if _cancel_out(draft, then, later):
        draft.reader.rely_on_revision()
        _restore(draft, before)
    else:
        revert(draft, change, before, then.get(before))
        _require_scales(draft, change)
    draft.undoes = change.number
    draft.summary = _summary(changes, change)
    result = finish(draft)
    if not draft.has_changes():
        raise ConflictError(f"Later changes have taken back all of change {change.number}.")
    return result


def _require_scales(draft: Draft, change: Change) -> None:
    derive(draft)
    if found := next(put_off_scale(draft), None):
        project, stray = found
        raise ConflictError(
            f"Undoing change {change.number} would leave a rating off the scales of "
            f"'{project.name}': {stray}. Ratings are never converted."
        )


def _latest(reader: Reader, changes: list[Change], project: Project | None) -> Change:
    undone = undone_by(changes)
    for change in reversed(changes):
        stands = change.undoes is None and change.number not in undone and change.command != REPAIR
        if stands and (project is None or _was_made_in(reader, change, project)):
            return change
    where = f" in '{project.name}'" if project else ""
    raise NotFoundError(f"There is nothing to undo{where}.")


def _was_made_in(reader: Reader, change: Change, project: Project) -> bool:
    """A severity that the project merely inherited is the other project's to take back."""
    if project.id not in change.projects or len(change.projects) == 1:
        return project.id in change.projects
    if any(ids.project_of(first) == project.id for first, _ in change.created):
        return True
    pasts = [p for p in reader.past_in(change.number) if ids.project_of(p.id) == project.id]
    after = PastReader(reader, change.number).get([past.id for past in pasts])
    return any(
        not past.node
        or past.id not in after
        or stated_fields(past.node) != stated_fields(after[past.id])
        for past in pasts
    )


def _numbered(changes: list[Change], number: object, project: Project | None) -> Change:
    if isinstance(number, bool) or not isinstance(number, int) or not 1 <= number <= len(changes):
        raise NotFoundError(f"There is no change {number!r}. The latest is {len(changes)}.")
    change = changes[number - 1]
    if project and project.id not in change.projects:
        raise NotFoundError(f"Change {number} did not touch '{project.name}'.")
    if undo_number := undone_by(changes).get(number):
        raise ConflictError(
            f"Change {number} was undone by change {undo_number}. To redo it, undo that one."
        )
    return change


def _summary(changes: list[Change], change: Change) -> str:
    undid = True
    while change.undoes is not None:
        change, undid = changes[change.undoes - 1], not undid
    return f"{'Undid' if undid else 'Redid'} change {change.number}: {change.summary}"


def _cancel_out(draft: Draft, then: Reader, later: list[Change]) -> bool:
    """The later changes, if any, have left every node as they found it."""
    undone = undone_by(later)
    if any(change.undoes is None and change.number not in undone for change in later):
        return False
    touched = {node_id for change in later for node_id in touched_by(draft.reader, change)}
    was, now = then.get(touched), draft.many(touched, Node)
    return all(_unversioned(was.get(i)) == _unversioned(now.get(i)) for i in touched)


def _unversioned(node: Node | None) -> Node | None:
    return replace(node, version=0) if isinstance(node, Project) else node


def _restore(draft: Draft, before: dict[int, Node | None]) -> None:
    for node_id, node in before.items():
        now = draft.find(node_id, Project)
        if node is None:
            draft.remove(node_id)
        elif isinstance(node, Project) and now:
            draft.put(replace(node, version=now.version))
        else:
            draft.put(node)
    # That state was derived when it was stored, and deriving it again could only move ids.
    draft.take_underived()
