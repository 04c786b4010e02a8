"""Renames a failure everywhere, and makes two failures one."""

from typing import Any

from fmea_graph.model.errors import InputError
from fmea_graph.model.links import MENTIONS
from fmea_graph.model.nodes import Failure, Function, Line
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import required_text
from fmea_graph.services.common.item_paths import pinned_path
from fmea_graph.services.common.lookup import describe
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line
from fmea_graph.services.graph.identity import identity_of
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.removal import redirect


def rename_failure(draft: Draft, failure: Failure, new_name: object) -> str:
    name = required_text("A failure's name", new_name)
    for other in draft.named(failure.project, Failure, [text_key(name)]):
        if other.id != failure.id and identity_of(other)[1:] == identity_of(failure)[1:]:
            raise InputError(
                f"There is such a failure already: {describe(draft, [other])[0]}. "
                "To make the two one, merge them."
            )
    lines = _mentioning(draft, failure)
    for line in lines:
        edit_line(draft, line, _reworded(line, failure, name))
    draft.update(failure, name=name)
    derive(draft)
    if failure.kind == "mode":
        _keep_joined(draft, lines, failure, failure)
    return name


def merge_failures(draft: Draft, gone: Failure, kept: Failure) -> None:
    """Every line that named `gone` now names `kept`, which takes over its links."""
    if gone.kind != kept.kind and kept.kind != "mode":
        hint = " Name the failure mode second." if gone.kind == "mode" else ""
        first, second = describe(draft, [gone, kept])
        raise InputError(
            f"These play different roles, so they cannot be merged.{hint}\n  {first}\n  {second}"
        )
    lines = _mentioning(draft, gone)
    for line in lines:
        ends = {line.cause, *line.named_effects} & {gone.id, kept.id} - {line.mode}
        if line.mode in (gone.id, kept.id) and ends:
            raise InputError(
                f"On line {line.label} one of the two leads to the other, so they cannot be one "
                "failure. Change or remove that line first."
            )
    for line in lines:
        said = _reworded(line, gone, kept.name, kept if kept.kind == "effect" else None)
        if line.mode == gone.id:
            function = draft.one(kept.function or 0, Function)
            said |= {"item_path": pinned_path(draft, function.item), "function": function.name}
        edit_line(draft, line, said)
    influences = {**dict(gone.influences), **dict(kept.influences)}
    both = (gone.id, kept.id)
    draft.update(
        kept,
        linked=tuple(o for o in dict.fromkeys(kept.linked + gone.linked) if o not in both),
        influences=tuple(pair for pair in influences.items() if pair[0] not in both),
    )
    draft.update(gone, linked=(), influences=())
    redirect(draft, {gone.id: kept.id})
    derive(draft)
    if kept.kind == "mode":
        _keep_joined(draft, lines, gone, kept)


def _mentioning(draft: Draft, failure: Failure) -> list[Line]:
    lines = draft.linking_to(MENTIONS, [failure.id], Line)
    return [line for line in lines if line.project == failure.project]


def _reworded(
    line: Line, failure: Failure, name: str, rated_as: Failure | None = None
) -> dict[str, Any]:
    """The line's fields that name the failure, with the new text."""
    said = line.said
    changed: dict[str, Any] = {"mode": name} if line.mode == failure.id else {}
    if line.cause == failure.id and text_key(said.cause or "") == failure.key:
        changed["cause"] = name
    if failure.id not in line.named_effects:
        return changed
    effects = [
        (name, rated_as.stated_severity if rated_as else severity)
        if node == failure.id
        else (text, severity)
        for (text, severity, _), node in zip(effects_said(said), line.named_effects, strict=True)
    ]
    if said.next_effect is not None:
        changed["next_effect"] = effects.pop()[0]
    if said.effect is not None:
        changed["effect"], changed["severity"] = effects.pop(0)
    changed["other_effects"] = tuple(effects)
    return {field: value for field, value in changed.items() if value != getattr(said, field)}


def _keep_joined(draft: Draft, before: list[Line], was: Failure, mode: Failure) -> None:
    """Where the new text does not join by itself, being ambiguous or on one sheet, a link does."""
    for old in before:
        line = draft.one(old.id, Line)
        if line.mode == mode.id:
            continue
        if old.cause == was.id and line.cause != mode.id:
            draft.update(line, cause_link=mode.id, cut=tuple(o for o in line.cut if o != mode.id))
        if was.id in old.effects and mode.id not in (*line.effects, *line.cut):
            draft.update(line, linked=(*line.linked, mode.id))
    derive(draft)
