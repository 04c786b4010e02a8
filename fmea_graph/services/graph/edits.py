"""The edits that several use cases share. Each keeps what the line's sheet said."""

from collections.abc import Collection
from typing import Any

from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.merge import with_fields
from fmea_graph.model.nodes import Action, Failure, Function, Line, Project, Removal, Source
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.view import View


def require_rating(project: Project, rating: str, value: object) -> None:
    """`rating` is `severity`, `occurrence` or `detection`."""
    low, high = project.profile.limits(rating)
    if isinstance(value, bool) or not isinstance(value, int) or not low <= value <= high:
        raise InputError(
            f"{rating.capitalize()} must be a whole number from {low} to {high} "
            f"in '{project.name}', not {value!r}."
        )


def edit_line(draft: Draft, line: Line, values: dict[str, Any]) -> Line:
    """Changes what the line says, which resolves any conflict with its sheet over those fields."""
    line = draft.one(line.id, Line)
    if "severity" in values and line.said.revised_severity == line.said.severity is not None:
        # It meant "unchanged", and must not turn into a reduction.
        values = {"revised_severity": values["severity"], **values}
    said = with_fields(line.said, values)
    sheet_said = (line.sheet_said or line.said) if sheet_of(draft, line) else None
    return draft.update(
        line,
        said=said,
        sheet_said=None if sheet_said == said else sheet_said,
        conflicts=tuple(name for name in line.conflicts if name not in values),
    )


def rate_effect(draft: Draft, effect: Failure, severity: int | None) -> None:
    """Rates an end effect. None, or the stated figure, lets the stated one count again."""
    if severity is None or severity == effect.stated_severity:
        draft.update(effect, rating=None, rated_over=None)
    else:
        draft.update(effect, rating=severity, rated_over=effect.stated_severity)


def rate_line(draft: Draft, line: Line, severity: int | None) -> None:
    """Severity belongs to the effect, so this rates the line's worst end effect if it has one.

    A line without one, or with a rating of its own, takes the figure as its own rating. Another
    project's effect is that project's to rate.
    """
    reached = draft.many(line.effects, Failure).values()
    effects = [f for f in reached if f.kind == "effect" and f.project == line.project]
    states_more = line.severity_from == line.id and not line.provisional
    if effects and line.rating is None and not states_more:
        rate_effect(draft, max(effects, key=lambda effect: effect.severity or 0), severity)
    else:
        rate_own(draft, line, severity)


def rate_own(draft: Draft, line: Line, severity: int | None) -> None:
    """Gives the line a rating of its own, which counts instead of the one that it states."""
    conflicts = tuple(name for name in draft.one(line.id, Line).conflicts if name != "severity")
    draft.update(line, rating=severity, conflicts=conflicts)


def edit_action(draft: Draft, action: Action, values: dict[str, Any]) -> Action:
    """Like `edit_line`."""
    action = draft.one(action.id, Action)
    said = with_fields(action.said, values)
    sheet_said = (action.sheet_said or action.said) if action.imported else None
    return draft.update(
        action,
        said=said,
        sheet_said=None if sheet_said == said else sheet_said,
        conflicts=tuple(name for name in action.conflicts if name not in values),
    )


def strike_effect(draft: Draft, line: Line, effect: Failure) -> None:
    """Takes an effect and its severity out of what a line says. Call `derive` first."""
    said = zip(effects_said(line.said), line.named_effects, strict=True)
    left = [entry for entry, node in said if node != effect.id]
    ends = [(text, severity) for text, severity, kind in left if kind == "effect"]
    values: dict[str, Any] = {
        "next_effect": next((text for text, _, kind in left if kind != "effect"), None)
    }
    if line.said.effect is not None:
        values["effect"], values["severity"] = ends.pop(0) if ends else (None, None)
    edit_line(draft, line, values | {"other_effects": tuple(ends)})


def remove_failure(draft: Draft, failure: Failure) -> None:
    """A cause or a mode takes its lines with it; an effect is only cleared in its lines."""
    lines = draft.linking_to([Link.CAUSES, Link.SHOWS_AS], [failure.id], Line)
    # Another project's line is not ours to remove; it only loses its link.
    remove_lines(draft, [line for line in lines if line.project == failure.project])
    if failure.kind in ("effect", "next-effect"):
        for line in draft.linking_to([Link.RESULTS_IN, Link.BY_HAND], [failure.id], Line):
            if failure.id in line.named_effects:
                strike_effect(draft, line, failure)
        draft.remove(failure.id)


def remove_lines(draft: Draft, lines: Collection[Line]) -> None:
    """Removes lines so that importing their sheets again does not bring them back."""
    for line in lines:
        if (sheet := sheet_of(draft, line)) and "row" not in line.conflicts:
            said = line.sheet_said or line.said
            draft.put(Removal(draft.new_id(line.project, Removal), sheet.id, said))
        draft.remove(line.id)


def set_supports(draft: Draft, function: int, uppers: Collection[int]) -> None:
    """Places a function in the function tree."""
    lower = draft.one(function, Function)
    if function in with_uppers(draft, set(uppers)):
        raise InputError(f"'{lower.name}' would support itself: the function tree has no loops.")
    draft.update(lower, supports=tuple(dict.fromkeys(uppers)))


def with_uppers(view: View, functions: set[int]) -> dict[int, Function]:
    """These functions and all that they support, directly or not."""
    found: dict[int, Function] = {}
    while level := view.many(functions - found.keys(), Function):
        found |= level
        functions = {upper for function in level.values() for upper in function.supports}
    return found


def sheet_of(view: View, line: Line) -> Source | None:
    """The sheet that the line came from. A catalogue's copy has a source, but no sheet."""
    source = view.find(line.source, Source) if line.source else None
    return source if source and source.copy is None else None
