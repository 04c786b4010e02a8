"""Lists, adds and edits recommended actions: who does what by when, and the revised ratings."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any, get_args

from msgspec.structs import asdict

from fmea_graph.model import ids, typed_values
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.kinds import Link
from fmea_graph.model.merge import with_fields
from fmea_graph.model.nodes import Action, Line
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.values import ActionStatus, ActionValues
from fmea_graph.model.wording import field_name
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import (
    action_label,
    called,
    find_action,
    find_line,
    find_project,
)
from fmea_graph.services.common.scored_lines import scored
from fmea_graph.services.editing import fields
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_action, edit_line
from fmea_graph.services.graph.view import View

STATUSES: tuple[ActionStatus, ...] = get_args(ActionStatus)
KINDS = ("prevention", "detection", "correction")
PENDING = ("open", "in-progress")
ACTION_FIELDS = ("text", "kind", "owner", "due", "status", "evidence", "closed")
_OF_LINE = ("item", "mode", "cause", *RATINGS, "rpn", "ap")
_REVISED = (*RATINGS, "rpn", "ap")
_COLUMNS = (
    *("id", "action", "line", "line_id", *ACTION_FIELDS, "overdue", *_OF_LINE),
    *(f"revised_{name}" for name in _REVISED),
)
Day = date | str | None


def due_date(said: ActionValues) -> date | None:
    """None too where a sheet gave words, such as `next sprint`."""
    with suppress(ValueError):
        return date.fromisoformat(said.due) if said.due and len(said.due) == 10 else None
    return None


def as_of(today: Day) -> date:
    """The day that is given, else today."""
    if today is None:
        return date.today()
    return date.fromisoformat(typed_values.iso_date("Today", today))


def is_overdue(said: ActionValues, today: date) -> bool:
    return said.status in PENDING and (due_date(said) or today) < today


def is_revised(line: Line) -> bool:
    return any(getattr(line.said, f"revised_{name}") is not None for name in RATINGS)


def list_actions(
    db: Database,
    project_name: str,
    *,
    line: str | None,
    owner: str | None,
    open_only: bool,
    overdue: bool,
    today: Day,
) -> Table:
    """What is pending comes first, by due date."""
    day = as_of(today)
    with db.view() as view:
        project = find_project(view, project_name)
        if line is None:
            actions = view.all(project.id, Action)
        else:
            actions = view.linking_to(
                [Link.HAS_ACTION], [find_line(view, project, line).id], Action
            )
        if owner is not None:
            actions = [a for a in actions if text_key(owner) in text_key(a.said.owner or "")]
        if open_only or overdue:
            actions = [action for action in actions if action.said.status in PENDING]
        notes = []
        if overdue:
            if undated := sum(due_date(action.said) is None for action in actions):
                notes.append(f"Left out {counted(undated, 'open action')} without a due date.")
            actions = [action for action in actions if is_overdue(action.said, day)]
        actions.sort(key=lambda a: (a.said.status not in PENDING, due_date(a.said) or date.max))
        return Table(_COLUMNS, _rows(view, actions, day), tuple(notes))


@edit("action")
def add_action(
    draft: Draft, project_name: str, line_name: str, given: Mapping[str, object]
) -> Edit:
    project = find_project(draft, project_name)
    line = find_line(draft, project, line_name)
    said = with_fields(ActionValues(), _checked(ActionValues(), given))
    action = draft.put(Action(draft.new_id(project.id, Action), line.id, said))
    draft.summary = f"Added {called(draft, action)}: {said.text}"
    reason = line.said.no_action_reason
    notes = [f"{line.label} also gives a reason for no action: {reason}"] if reason else []
    return finish(draft, added=action, notes=notes)


@edit("action")
def set_action(
    draft: Draft,
    project_name: str,
    name: str,
    given: Mapping[str, object],
    revised: Mapping[str, object],
) -> Edit:
    """`revised` ratings go to the action's line, beside its first ones."""
    if not given:
        raise InputError("Give at least one field of the action to set.")
    project = find_project(draft, project_name)
    action = find_action(draft, project, name)
    said = edit_action(draft, action, _checked(action.said, given)).said
    ratings = fields.checked(project, {f"revised_{k}": v for k, v in revised.items()})
    edit_line(draft, draft.one(action.line, Line), ratings)
    closes = said.status == "done" and action.said.status != "done"
    changes = [f"{field_name(field)} {value}" for field, value in ratings.items()]
    changes = changes if closes else [*given, *changes]
    subject = f"{'Closed' if closes else 'Set'} {called(draft, action)}"
    draft.summary = f"{subject}: {', '.join(changes)}" if changes else subject
    notes = ["It has no evidence yet."] if closes and not said.evidence else []
    return finish(draft, notes=notes)


def _checked(present: ActionValues, given: Mapping[str, object]) -> dict[str, Any]:
    typed: dict[str, Any] = {}
    for field, value in given.items():
        if field not in ACTION_FIELDS:
            raise NotFoundError(f"An action has no field {field!r}.", ACTION_FIELDS)
        if field == "text":
            typed[field] = typed_values.required_text("An action's text", value)
        elif field == "status":
            typed[field] = typed_values.choice("An action's status", value, STATUSES)
        elif typed_values.is_blank(value):
            typed[field] = None
        elif field == "kind":
            typed[field] = typed_values.choice("An action's kind", value, KINDS)
        elif field in ("due", "closed"):
            typed[field] = typed_values.iso_date(f"The {field} date", value)
        elif field == "owner" and value != present.owner:
            typed[field] = typed_values.optional_text(
                "The owner's name", value, typed_values.LONGEST_NAME
            )
        else:
            typed[field] = typed_values.optional_text(f"The {field}", value)
    status = typed.get("status", present.status)
    if status != present.status:
        # The sheet's own word for the old status would contradict the new one.
        typed["status_text"] = None
        if "closed" not in typed and status != "dropped":
            typed["closed"] = date.today().isoformat() if status == "done" else None
    if status in PENDING and typed.get("closed"):
        raise InputError("Only an action that is done or dropped has a completion date.")
    return typed


def _rows(view: View, actions: list[Action], today: date) -> list[tuple[Any, ...]]:
    lines = view.many({action.line for action in actions}, Line)
    first, revised = (
        dict(zip(lines, map(asdict, scored(view, lines.values(), revised=flag)), strict=True))
        for flag in (False, True)
    )
    rows = []
    for action in actions:
        line = lines[action.line]
        has_revised = is_revised(line)
        rows.append(
            (
                *(ids.public(action.id), action_label(action), line.label, ids.public(line.id)),
                *(getattr(action.said, field) for field in ACTION_FIELDS),
                is_overdue(action.said, today),
                *(first[line.id][name] for name in _OF_LINE),
                *(revised[line.id][name] if has_revised else None for name in _REVISED),
            )
        )
    return rows
