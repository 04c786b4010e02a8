"""Adds lines and controls, and sets the fields of lines and failures."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.merge import with_fields
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.typed_values import choice, required_text
from fmea_graph.model.values import LineValues
from fmea_graph.model.wording import field_name
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.item_paths import path_for_line
from fmea_graph.services.common.lookup import called, find_line, find_line_or_failure, find_project
from fmea_graph.services.common.scored_lines import severity_origins
from fmea_graph.services.editing import fields
from fmea_graph.services.editing.ends import rated_lines
from fmea_graph.services.editing.failures import rename_failure
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, rate_effect, rate_line, rate_own


@edit("add")
def add_line(draft: Draft, project_name: str, given: Mapping[str, object]) -> Edit:
    project = find_project(draft, project_name)
    typed = fields.checked(project, given)
    line = Line(
        draft.new_id(project.id, Line), LineValues(""), rating=typed.pop("own_severity", None)
    )
    wanted = typed.get("severity")
    said = with_fields(line.said, _stated(draft, project, line, typed, is_new=True))
    line = draft.put(Line(line.id, said, rating=line.rating))
    draft.summary = f"Added line {line.label}: {said.mode}"
    derive(draft)
    return finish(draft, added=line, notes=_remarks(draft, [line], typed, wanted))


@edit("add")
def add_control(draft: Draft, project_name: str, name: str, text: str, kind: str) -> Edit:
    """A line's controls of one kind are one text, with a control on each of its lines."""
    kind = choice("A control's kind", kind, ("prevention", "detection"))
    text = required_text("The control", text)
    line = find_line(draft, find_project(draft, project_name), name)
    present = getattr(line.said, f"{kind}_control") or ""
    if text_key(text) in map(text_key, [present, *present.splitlines()]):
        return finish(draft, notes=[f"{line.label} has that control already."])
    joined = required_text("The controls' text", f"{present}\n{text}")
    edit_line(draft, line, {f"{kind}_control": joined})
    draft.summary = f"Added a {kind} control to {line.label}: {text}"
    return finish(draft)


@edit("set")
def set_fields(
    draft: Draft, project_name: str, names: Sequence[str], given: Mapping[str, object]
) -> Edit:
    if not names or not given:
        raise InputError("Name a line or a failure, and at least one field to set.")
    project = find_project(draft, project_name)
    targets = [find_line_or_failure(draft, project, name) for name in names]
    typed = fields.checked(project, {k: v for k, v in given.items() if k != "name"})
    subject = called(draft, targets[0]) if len(targets) == 1 else counted(len(targets), "line")
    said = ", ".join(_value_text(field, value) for field, value in typed.items())
    draft.summary = f"Set {subject}: {said}"
    lines = {line.id: line for t in targets for line in _lines_about(draft, t, typed)}
    if "name" in given:
        if len(targets) > 1 or not isinstance(targets[0], Failure):
            raise InputError("Only one failure can be renamed. A line has a `label`.")
        new_name = rename_failure(draft, targets[0], given["name"])
        draft.summary = f"Renamed {subject} to '{new_name}'" + (f", {said}" if said else "")
    set_lines(draft, project, list(lines.values()), typed)
    notes = _remarks(draft, list(lines.values()), typed, typed.get("severity"))
    return finish(draft, notes=notes)


def set_lines(draft: Draft, project: Project, lines: list[Line], typed: dict[str, Any]) -> None:
    """Texts come first, since a severity rates the effect that the line names in the end."""
    ratings: dict[int, int | None] = {}
    for line in lines:
        stated = dict(typed)
        if "own_severity" in stated:
            rate_own(draft, line, stated.pop("own_severity"))
        if "severity" in stated and not _names_another_effect(line, stated):
            ratings[line.id] = stated.pop("severity")
        edit_line(draft, line, _stated(draft, project, line, stated, is_new=False))
    derive(draft)
    for line_id, severity in ratings.items():
        rate_line(draft, draft.one(line_id, Line), severity)
    for line in lines if typed.keys() & {"severity", "stated_severity"} else ():
        if line.id not in ratings:
            _restate_effect(draft, line, typed)
    derive(draft)


def _restate_effect(draft: Draft, old: Line, typed: Mapping[str, Any]) -> None:
    """An effect that this edit reworded or restated keeps its node, and with it an old rating."""
    new = draft.one(old.id, Line)
    if old.said.effect and new.said.effect and old.named_effects[0] == new.named_effects[0]:
        effect = draft.one(new.named_effects[0], Failure)
        if effect.kind == "effect":
            rate_effect(draft, effect, typed.get("severity", effect.rating))


def _lines_about(draft: Draft, target: Line | Failure, typed: Mapping[str, Any]) -> list[Line]:
    """For a failure, the lines that it causes, else its own. An effect is rated at once."""
    if isinstance(target, Line) or not typed:
        return [target] if isinstance(target, Line) else []
    if target.kind in ("effect", "next-effect"):
        if target.kind != "effect":
            raise InputError(f"'{target.name}' is a next-higher effect. Rate an end effect.")
        if typed.keys() != {"severity"}:
            raise InputError(
                f"'{target.name}' is an effect, which has only a name and a severity. "
                "For other fields, name a line."
            )
        rate_effect(draft, target, typed["severity"])
        return []
    return rated_lines(draft, target)


def _names_another_effect(line: Line, typed: Mapping[str, Any]) -> bool:
    effect = typed.get("effect")
    return effect is not None and text_key(effect) != text_key(line.said.effect or "")


def _stated(
    draft: Draft, project: Project, line: Line, typed: Mapping[str, Any], *, is_new: bool
) -> dict[str, Any]:
    """The typed values as fields of `LineValues`."""
    stated = {fields.STORED_AS.get(field, field): value for field, value in typed.items()}
    if "item" in stated:
        stated["item_path"] = path_for_line(draft, project, stated.pop("item"))
    if stated.get("label") is not None:
        _require_free_label(draft, line, stated["label"])
    if "stated_severity" not in typed and _names_another_effect(line, typed):
        stated |= _severity_with_effect(draft, project, line, typed)
    if not is_new and "cause" in stated and line.cause_link is not None:
        # The link was made for the cause that the line named then.
        same = text_key(stated["cause"] or "") == text_key(line.said.cause or "")
        draft.update(line, cause_link=line.cause_link if same else None)
    return stated


def _severity_with_effect(
    draft: Draft, project: Project, line: Line, typed: Mapping[str, Any]
) -> dict[str, int | None]:
    """Severity belongs to the effect, so a line that names a known effect takes its figure."""
    named = draft.named(project.id, Failure, [text_key(typed["effect"])])
    known = [failure for failure in named if failure.kind == "effect"]
    if (wanted := typed.get("severity")) is not None:
        known = [effect for effect in known if effect.severity == wanted]
    if known:
        return {"severity": max(known, key=lambda e: e.severity or 0).stated_severity}
    present = draft.find(line.named_effects[0], Failure) if line.said.effect else None
    if "severity" in typed or present is None or present.kind != "effect":
        return {}
    # A reworded effect keeps its rating. Its node does so too, unless other lines name it.
    shared = len(draft.linking_to([Link.RESULTS_IN], [present.id], Line)) > 1
    return {"severity": present.severity} if shared else {}


def _require_free_label(draft: Draft, line: Line, label: str) -> None:
    key = text_key(label)
    holders = draft.named(line.project, Line, [key])
    if key[:1] == "l" and key[1:].isdecimal() and len(key) <= 10:
        made = draft.find(ids.base_of(line.id) + int(key[1:]), Line)
        holders += [made] if made and made.said.label is None else []
    if key != line.key and (other := next((n for n in holders if n.id != line.id), None)):
        raise InputError(f"Another line is labelled '{label}' already: {other.said.mode}.")


def _remarks(
    draft: Draft, edited: Sequence[Line], typed: Mapping[str, Any], wanted: int | None
) -> Iterator[str]:
    """Where the outcome is not what the user may expect."""
    wanted = typed.get("own_severity") if wanted is None else wanted
    lines = draft.many([line.id for line in edited], Line).values()
    origins = severity_origins(draft, lines)
    for line in lines:
        origin = origins.get(line.severity_from or 0)
        if wanted is not None and line.severity != wanted:
            yield f"{line.label} has severity {line.severity}, which it takes from {origin}."
        elif "severity" in typed and wanted is None and line.severity is not None:
            yield f"{line.label} still has severity {line.severity}, as stated by {origin}."
        if typed.get("effect"):
            named = draft.named(line.project, Failure, [text_key(typed["effect"])])
            figures = sorted({f.severity or 0 for f in named if f.kind == "effect"})
            if len(figures) > 1:
                listed = " and ".join(map(str, figures))
                yield f"'{typed['effect']}' now appears with severities {listed}."
    for text, modes in draft.unjoined.items():
        if text in typed.values():
            yield f"'{text}' fits {len(modes)} failure modes and joins none. Link the right one."


def _value_text(field: str, value: object) -> str:
    if value is None or value == ():
        return f"no {field_name(field)}"
    if isinstance(value, int | float):
        return f"{field_name(field)} {value:g}"
    return f"{field_name(field)} '{value}'" if isinstance(value, str) else field_name(field)
