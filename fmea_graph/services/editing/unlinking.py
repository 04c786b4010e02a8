"""Cuts every direct way from a lower failure or line to an upper one."""

from collections.abc import Iterator
from typing import Unpack

from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.editing.ends import (
    End,
    find_ends,
    lines_for,
    role,
    spoken,
    upper_ids,
    without,
)
from fmea_graph.services.editing.result import Edit, How, finish, writing
from fmea_graph.services.graph.arrows import neighbours
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, strike_effect
from fmea_graph.services.graph.settling import settle
from fmea_graph.services.naming import called


def unlink(
    db: Database,
    project_name: str,
    names: tuple[str, str],
    upper_project: str | None,
    **how: Unpack[How],
) -> Edit:
    with writing(db, "unlink", **how) as draft:
        lower, upper = find_ends(draft, project_name, *names, upper_project)
        first, second = spoken(draft, lower, upper)
        draft.summary = f"Unlinked {first} from {second}"
        uppers, lines = upper_ids(draft, upper), lines_for(draft, lower)
        if role(lower) == "cause" and role(upper) != "effect":
            for line in lines:
                if line.id in uppers:
                    edit_line(draft, line, {"cause": None})
            settle(draft)
        else:
            lines = [line for line in lines if line.id not in uppers]
            _drop_links(draft, lower, lines, uppers)
            _cut_joins(draft, lower, upper, [line.id for line in lines], uppers)
        notes = [] if draft.has_changes() else [f"There is no link from {first} to {second}."]
        if role(lower) != "cause" or role(upper) == "effect":
            notes += _what_remains(draft, [line.id for line in lines], uppers, second)
        return finish(draft, how, notes=notes)


def _drop_links(draft: Draft, lower: End, lines: list[Line], uppers: set[int]) -> None:
    """What was made by hand goes first; the texts may then join by themselves."""
    if isinstance(lower, Failure):
        draft.update(lower, linked=without(lower.linked, uppers))
    for line in lines:
        draft.update(line, linked=without(line.linked, uppers))
    for upper in _caused(draft, lower, lines, uppers):
        draft.update(upper, cause_link=None)
    settle(draft)


def _cut_joins(draft: Draft, lower: End, upper: End, line_ids: list[int], uppers: set[int]) -> None:
    lines = list(draft.many(line_ids, Line).values())
    for above in _caused(draft, lower, lines, uppers):
        draft.update(above, cut=(*above.cut, above.cause))
    for line in lines:
        if isinstance(upper, Failure) and upper.kind != "mode" and upper.id in line.named_effects:
            # Left standing, the severity that the line states for it would become its own.
            strike_effect(draft, line, upper)
    # Cutting one way can open another: a line feeds a mode's lines unless one names it as cause.
    for _ in range(3):
        settle(draft)
        for line in draft.many(line_ids, Line).values():
            ways = [other for other in (*line.effects, *line.feeds) if other in uppers]
            ways = [upper.id] if upper.id in ways else ways
            draft.update(line, cut=(*line.cut, *without(tuple(ways), set(line.cut))))
    settle(draft)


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
