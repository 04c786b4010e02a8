"""Adds a project, and sets its name, kind and header."""

from collections.abc import Mapping
from typing import get_args

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import HEADER_FIELDS, Failure, Line, Node, Project, ProjectKind
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import choice, is_blank, iso_date, name_text, optional_text
from fmea_graph.services.common.edit import Edit, EditOptions, edit, finish, make_edit
from fmea_graph.services.common.lookup import (
    called,
    find_or_add_project,
    find_project,
    listed,
    project_named,
)
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft

KINDS: tuple[ProjectKind, ...] = get_args(ProjectKind)
Header = Mapping[str, object]


def add_project(db: Database, how: EditOptions, name: str, kind: str, header: Header) -> Edit:
    name = name_text("A project's name", name)
    known_kind = choice("A project's kind", kind, KINDS)
    fields = _with_header({}, header)

    def work(draft: Draft) -> Edit:
        _require_free(draft, name, None)
        project = draft.update(find_or_add_project(draft, name, known_kind), header=fields)
        what = "catalogue" if known_kind == "catalog" else f"{known_kind} project"
        draft.summary = f"Added the {what} '{name}'"
        return finish(draft, added=project)

    return make_edit(db, how, "add", work, first=True)


@edit("set")
def set_project(
    draft: Draft, project_name: str, name: str | None, kind: str | None, header: Header
) -> Edit:
    if name is None and kind is None and not header:
        raise InputError("Give the project a new name, a new kind, or a header field.")
    old = find_project(draft, project_name)
    new = draft.update(old, header=_with_header(old.header, header))
    changes = [str(field).replace("_", " ") for field in header]
    if kind is not None:
        new = draft.update(old, kind=choice("A project's kind", kind, KINDS))
        changes.insert(0, f"kind {new.kind}")
    if old.kind == "catalog" != new.kind:
        text = "A catalogue cannot become a project, since copies depend on its versions."
        raise InputError(Message(text, Remedy.USE_CATALOG))
    if new.kind == "catalog" != old.kind:
        _require_unlinked(draft, old)
    if name is not None and name != old.name:
        name = name_text("A project's name", name)
        _require_free(draft, name, old)
        draft.update(old, name=name)
        changes.insert(0, f"name '{name}'")
    draft.summary = f"Set project '{old.name}': {', '.join(changes)}"
    return finish(draft)


def _require_unlinked(draft: Draft, project: Project) -> None:
    """A link to another project would let that one change a catalogue, or follow it, unasked."""
    ours: list[Line | Failure] = [*draft.all(project.id, Line), *draft.all(project.id, Failure)]
    holders = draft.linking_to([Link.BY_HAND], [node.id for node in ours], Node)
    theirs = [n for n in holders if isinstance(n, Line | Failure) and n.project != project.id]
    crossing = []
    for holder in (*ours, *theirs):
        pinned = holder.cause_link if isinstance(holder, Line) else None
        for other in filter(None, (*holder.linked, pinned)):
            if (holder.project == project.id) != (ids.project_of(other) == project.id):
                ends = holder, draft.one(other, Node)
                named = (f"{called(draft, n)} of '{draft.project_of(n).name}'" for n in ends)
                crossing.append(" and ".join(named))
    if crossing:
        text = f"'{project.name}' cannot become a catalogue while it is linked to other projects"
        raise InputError(Message(f"{text}: {'; '.join(listed(crossing))}.", Remedy.UNLINK))


def _require_free(draft: Draft, name: str, own: Project | None) -> None:
    other = project_named(draft, name)
    if other and (own is None or other.id != own.id):
        raise InputError(f"There is a project '{other.name}' already.")


def _with_header(present: Mapping[str, str], given: object) -> dict[str, str]:
    """A known field is recognised in any spelling. A blank value removes it."""
    if not isinstance(given, Mapping):
        raise InputError(f"The header must map each field's name to its text, not {given!r}.")
    header = dict(present)
    for label, value in given.items():
        field = name_text("A header field's name", label)
        known = (f for f in (*HEADER_FIELDS, *header) if _spelling(f) == _spelling(field))
        field = next(known, field)
        if hasattr(value, "isoformat") and not is_blank(value):
            value = iso_date(f"The header's {field}", value)
        if (text := optional_text(f"The header's {field}", value)) is None:
            header.pop(field, None)
        else:
            header[field] = text
    return header


def _spelling(field: str) -> str:
    return text_key(field.replace("_", " ").replace("-", " "))
