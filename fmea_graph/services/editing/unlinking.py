"""Removes every direct link from a lower failure or line to an upper one."""

from collections.abc import Iterator

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.model.text import text_key
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import called, find_line_or_failure, find_project
from fmea_graph.services.editing.ends import (
    End,
    end_names,
    find_ends,
    lines_for,
    role,
    upper_ids,
    without,
)
from fmea_graph.services.graph.arrows import neighbours
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, strike_effect


@edit("unlink")
def unlink(
    draft: Draft, project_name: str, names: tuple[str, str], upper_project: str | None
) -> Edit:
    pairs = _pairs(draft, project_name, *names, upper_project)
    named_pairs = [end_names(draft, *pair) for pair in pairs]
    uppers = ", ".join(second for _, second in named_pairs)
    draft.summary = f"Unlinked {named_pairs[0][0]} from {uppers}"
    return finish(draft, notes=[note for pair in pairs for note in _unlink(draft, *pair)])


def _pairs(
    draft: Draft, project_name: str, lower: str, upper: str, upper_project: str | None
) -> list[tuple[End, End]]:
    """A cause that was linked to a mode has no node any more, but its lines keep its text."""
    try:
        return [find_ends(draft, project_name, lower, upper, upper_project)]
    except NotFoundError:
        mode = find_line_or_failure(draft, find_project(draft, project_name), lower)
        above = find_project(draft, upper_project or project_name).id
        lines = [
            line
            for line in draft.linking_to([Link.CAUSES], [mode.id], Line)
            if line.project == above and text_key(line.said.cause or "") == text_key(upper)
        ]
        if not lines:
            raise
        return [(mode, line) for line in lines]


def _unlink(draft: Draft, lower: End, upper: End) -> list[str]:
    """Gives what the user should know."""
    first, second = end_names(draft, lower, upper)
    uppers, lines = upper_ids(draft, upper), lines_for(draft, lower)
    is_a_lines_cause = role(lower) == "cause" and role(upper) != "effect"
    if is_a_lines_cause:
        for line in lines:
            if line.id in uppers:
                edit_line(draft, line, {"cause": None})
        derive(draft)
    else:
        lines = [line for line in lines if line.id not in uppers]
        _drop_links(draft, lower, lines, uppers)
        _cut_joins(draft, lower, upper, [line.id for line in lines], uppers)
    notes = [] if draft.has_changes() else [f"There is no link from {first} to {second}."]
    if not is_a_lines_cause:
        notes += _what_remains(draft, [line.id for line in lines], uppers, second)
    return notes


def _drop_links(draft: Draft, lower: End, lines: list[Line], uppers: set[int]) -> None:
    """What was made by hand goes first; the texts may then join by themselves."""
    if isinstance(lower, Failure):
        draft.update(lower, linked=without(lower.linked, uppers))
    for line in lines:
        draft.update(line, linked=without(line.linked, uppers))
    for upper in _caused(draft, lower, lines, uppers):
        draft.update(upper, cause_link=None)
    derive(draft)


def _cut_joins(draft: Draft, lower: End, upper: End, line_ids: list[int], uppers: set[int]) -> None:
    lines = list(draft.many(line_ids, Line).values())
    for above in _caused(draft, lower, lines, uppers):
        draft.update(above, cut=(*above.cut, above.cause))
    for line in lines:
        if isinstance(upper, Failure) and upper.kind != "mode" and upper.id in line.named_effects:
            # Otherwise the severity that the line states for it would become its own.
            strike_effect(draft, line, upper)
    # Cutting one way can open another: a line feeds a mode's lines unless one names it as cause.
    for _ in range(3):
        derive(draft)
        for line in draft.many(line_ids, Line).values():
            ways = [other for other in (*line.effects, *line.feeds) if other in uppers]
            ways = [upper.id] if upper.id in ways else ways
            draft.update(line, cut=(*line.cut, *without(tuple(ways), set(line.cut))))
    derive(draft)


def _caused(draft: Draft, lower: End, lines: list[Line], uppers: set[int]) -> list[Line]:
    """The upper lines whose cause is the mode of these lines."""
    modes = {line.mode for line in lines}
    found = [line for line in draft.many(sorted(uppers), Line).values() if line.cause in modes]
    ours = {line.id for line in lines}
    for mode, own in draft.lines_of({line.cause for line in found if line.cause}).items():
        if role(lower) != "mode" and any(line.id not in ours for line in own):
            name = draft.one(mode, Failure).name
            raise InputError(
                f"The failure mode '{name}' is the cause there, and that holds for all "
                f"{len(own)} of its lines. Unlink '{name}' instead."
            )
    return found


def _what_remains(draft: Draft, line_ids: list[int], uppers: set[int], upper: str) -> Iterator[str]:
    lines = draft.many(line_ids, Line)
    beneath = draft.reach(uppers, "down") if lines else {}
    for line in lines.values():
        if line.id in beneath:
            mode = draft.one(line.mode, Failure)
            steps = neighbours(draft, [line, mode], "up") - {line.id, mode.id}
            ways = [called(draft, beneath[step]) for step in sorted(steps) if step in beneath]
            yield f"{line.label} still reaches {upper} through {', '.join(ways[:3])}."
        was = draft.stored.find(line.id, Node)
        if line.severity_from == line.id and getattr(was, "severity_from", None) != line.id:
            yield f"{line.label} has severity {line.severity} of its own now."
