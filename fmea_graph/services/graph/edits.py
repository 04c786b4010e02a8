"""The edits that several use cases share. Each keeps what the line's sheet said."""

from collections.abc import Collection
from typing import Any

from fmea_graph.model.errors import InputError
from fmea_graph.model.merge import with_fields
from fmea_graph.model.nodes import Failure, Line, Project, Source
from fmea_graph.services.graph.draft import Draft


def require_rating(project: Project, rating: str, value: object) -> None:
    """`rating` is `severity`, `occurrence` or `detection`."""
    low, high = project.profile.limits(rating)
    if isinstance(value, bool) or not isinstance(value, int) or not low <= value <= high:
        raise InputError(
            f"{rating.capitalize()} must be a whole number from {low} to {high} "
            f"in '{project.name}', not {value!r}."
        )


def edit_line(draft: Draft, line: Line, values: dict[str, Any]) -> Line:
    """Changes what the line says, which settles any conflict with its sheet over those fields."""
    line = draft.one(line.id, Line)
    said = with_fields(line.said, values)
    sheet_said = (line.sheet_said or line.said) if _sheet_of(draft, line) else None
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

    A line without one, or with a rating of its own, takes the figure as its own rating.
    """
    effects = [f for f in draft.many(line.effects, Failure).values() if f.kind == "effect"]
    if effects and line.rating is None:
        rate_effect(draft, max(effects, key=lambda effect: effect.severity or 0), severity)
    else:
        conflicts = tuple(name for name in line.conflicts if name != "severity")
        draft.update(line, rating=severity, conflicts=conflicts)


def remove_lines(draft: Draft, lines: Collection[Line]) -> None:
    """Removes lines so that importing their sheets again does not bring them back."""
    by_sheet: dict[int, list[Line]] = {}
    for line in lines:
        if (sheet := _sheet_of(draft, line)) and "row" not in line.conflicts:
            by_sheet.setdefault(sheet.id, []).append(line)
        draft.remove(line.id)
    for source in draft.many(by_sheet, Source).values():
        rows = tuple(line.sheet_said or line.said for line in by_sheet[source.id])
        draft.update(source, removed=source.removed + rows)


def _sheet_of(draft: Draft, line: Line) -> Source | None:
    source = draft.find(line.source, Source) if line.source else None
    return source if source and source.copy is None else None
