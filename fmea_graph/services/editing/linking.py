"""Links by hand: makes a lower failure or line lead to an upper one."""

from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Function, Line
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.item_paths import pinned_path
from fmea_graph.services.editing.ends import (
    End,
    end_names,
    find_ends,
    leads_to,
    lines_for,
    role,
    upper_ids,
    without,
)
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line


@edit("link")
def link(
    draft: Draft, project_name: str, names: tuple[str, str], upper_project: str | None
) -> Edit:
    lower, upper = find_ends(draft, project_name, *names, upper_project)
    _require_compatible(draft, lower, upper)
    if _is_named_as_cause(draft, upper, lower):
        lower, upper = upper, lower
    first, second = end_names(draft, lower, upper)
    draft.summary = f"Linked {first} to {second}"
    closes_loop = lower.id in draft.stored.reach(upper_ids(draft, upper), "up")
    added = _link(draft, lower, upper)
    derive(draft)
    if not draft.has_changes():
        return finish(draft, notes=[f"There is a link from {first} to {second} already."])
    notes = [f"This closes a loop: {second} leads back to {first}."] if closes_loop else []
    return finish(draft, added=added, notes=notes)


def _require_compatible(draft: Draft, lower: End, upper: End) -> None:
    ours, theirs = draft.project_of(lower), draft.project_of(upper)
    if ours.id == theirs.id:
        return
    if "catalog" in (ours.kind, theirs.kind):
        text = (
            "A catalogue cannot be linked to another project, since that would change the "
            "catalogue. Link a copy of the entry instead."
        )
        raise InputError(Message(text, Remedy.USE_CATALOG))
    (low, high), (first, last) = (p.profile.limits("severity") for p in (ours, theirs))
    if (low, high) != (first, last):
        raise InputError(
            f"'{ours.name}' rates severity from {low} to {high} and '{theirs.name}' from {first} "
            f"to {last}, so one cannot inherit from the other. Give both the same scale first."
        )


def _is_named_as_cause(draft: Draft, mode: End, end: End) -> bool:
    """An unjoined cause of the mode's text can only mean that mode, whichever is named first."""
    if role(mode) != "mode" or (isinstance(end, Line) and end.mode == mode.id):
        return False
    cause = draft.find(end.cause or 0, Failure) if isinstance(end, Line) else end
    return cause is not None and cause.kind == "cause" and cause.key == mode.key


def _link(draft: Draft, lower: End, upper: End) -> Line | None:
    """Gives the line that had to be added, if any."""
    roles = role(lower), role(upper)
    if isinstance(upper, Failure) and upper.kind == "next-effect":
        raise InputError(
            f"'{upper.name}' is not a failure mode yet, so it has no severity to hand down. "
            "Add a line with it as the failure mode."
        )
    if roles[1] == "cause":
        if roles[0] not in ("mode", "line"):
            raise InputError("Only a failure mode or a line can be linked to a cause.")
        _pin(draft, lines_for(draft, upper), lower.mode if isinstance(lower, Line) else lower.id)
    elif isinstance(lower, Failure) and roles[0] == "cause" and roles[1] != "effect":
        return _state_cause(draft, lower, upper)
    else:
        _link_upward(draft, lower, upper)
    return None


def _pin(draft: Draft, lines: list[Line], mode: int) -> None:
    """The cause that these lines name is that failure mode."""
    if all(line.mode == mode for line in lines):
        raise InputError("A failure mode cannot be its own cause.")
    for line in lines:
        if mode not in (line.mode, line.cause):
            draft.update(line, cause_link=mode, cut=without(line.cut, {mode}))


def _link_upward(draft: Draft, lower: End, upper: End) -> None:
    uppers = upper_ids(draft, upper)
    lines = lines_for(draft, lower)
    if any(line.id in uppers or line.mode == upper.id for line in lines) and len(lines) == 1:
        raise InputError("A line cannot be linked to its own failure mode.")
    if isinstance(upper, Line) and upper.mode == lower.id:
        raise InputError("A failure mode cannot be linked to one of its own lines.")
    _lift_cuts(draft, lines, uppers)
    if isinstance(lower, Failure) and lower.kind == "mode":
        # An upper line that names this mode as its cause, but whose text fits several modes.
        above = draft.many(uppers, Line).values()
        if naming := [n for n in above if text_key(n.said.cause or "") == lower.key]:
            _pin(draft, naming, lower.id)
        elif not all(leads_to(draft, line, uppers) for line in lines_for(draft, lower)):
            draft.update(lower, linked=(*without(lower.linked, {upper.id}), upper.id))
        return
    for line in draft.many([line.id for line in lines], Line).values():
        if line.id not in uppers and not leads_to(draft, line, uppers):
            draft.update(line, linked=(*without(line.linked, {upper.id}), upper.id))


def _lift_cuts(draft: Draft, lines: list[Line], uppers: set[int]) -> None:
    """A join that was cut by hand is made again before any new link is."""
    modes = {line.mode for line in lines}
    for line in lines:
        draft.update(line, cut=without(line.cut, uppers))
    for upper in draft.many(uppers, Line).values():
        draft.update(upper, cut=without(upper.cut, modes))
    derive(draft)


def _state_cause(draft: Draft, cause: Failure, upper: End) -> Line | None:
    """A cause has no line of its own to link, so a line of the upper mode must name it."""
    if cause.project != upper.project:
        raise InputError(
            f"'{cause.name}' is a cause, and only failure modes and lines can be linked to "
            "another project. Link the line that it causes."
        )
    lines = lines_for(draft, upper)
    if any(line.cause == cause.id for line in lines):
        return None
    if blank := next((line for line in lines if line.cause is None), None):
        edit_line(draft, blank, {"cause": cause.name})
        return None
    worst = max(lines, key=lambda line: line.severity or 0)
    function = draft.one(draft.one(worst.mode, Failure).function or 0, Function)
    said = LineValues(
        worst.said.mode,
        item_path=pinned_path(draft, function.item),
        function=function.name,
        effect=worst.said.effect,
        cause=cause.name,
        severity=worst.said.severity,
        other_effects=worst.said.other_effects,
        next_effect=worst.said.next_effect,
    )
    line_id = draft.new_id(cause.project, Line)
    return draft.put(Line(line_id, said, rating=worst.rating, linked=worst.linked))
