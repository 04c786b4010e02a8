"""Finds the two ends of a link by hand, and the lines that belong to each."""

from fmea_graph.model import ids
from fmea_graph.model.errors import AmbiguousError, InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import called, find_line_or_failure, find_project
from fmea_graph.services.graph.view import View

End = Failure | Line


def find_ends(
    view: View, project_name: str, lower: str, upper: str, upper_project: str | None
) -> tuple[End, End]:
    """An id finds the upper end in any project."""
    project = other = find_project(view, project_name)
    if upper_project is not None:
        other = find_project(view, upper_project)
    elif isinstance(upper, str) and (node_id := ids.parse(upper)):
        other = view.find(ids.project_of(node_id), Project) or project
    first = _find_end(view, project, lower, None)
    ends = first, _find_end(view, other, upper, first)
    if ends[0].id == ends[1].id:
        raise InputError(
            f"Both names mean {called(view, ends[0])}. Name the lower failure or line first, "
            "then the line, failure mode or effect that it leads to."
        )
    return ends


def _find_end(view: View, project: Project, name: str, lower: End | None) -> End:
    """A mode and a cause that is not joined to it share a text, and linking them is a common job.

    That text means the mode, unless the lower end is a mode of that text already.
    """
    try:
        return find_line_or_failure(view, project, name)
    except AmbiguousError:
        namesakes = view.named(project.id, Failure, [text_key(name)])
        is_lower = lower is not None and role(lower) == "mode" and lower.key == text_key(name)
        wanted = [f for f in namesakes if (f.kind == "cause") == is_lower]
        if len(wanted) != 1 or wanted[0].kind not in ("mode", "cause"):
            raise
        return wanted[0]


def role(end: End) -> str:
    return "line" if isinstance(end, Line) else end.kind


def lines_for(view: View, end: End) -> list[Line]:
    """A line, a mode's own lines, the lines that a cause causes, or those that name an effect."""
    if isinstance(end, Line):
        return [view.one(end.id, Line)]
    link = {"mode": Link.SHOWS_AS, "cause": Link.CAUSES}.get(end.kind, Link.RESULTS_IN)
    return [line for line in view.linking_to([link], [end.id], Line) if line.project == end.project]


def rated_lines(view: View, failure: Failure) -> list[Line]:
    """Occurrence and detection rate a cause: so the lines that it causes, else the mode's own."""
    caused = view.linking_to([Link.CAUSES], [failure.id], Line)
    ours = [line for line in caused if line.project == failure.project]
    return ours or view.lines_of([failure.id])[failure.id]


def upper_ids(view: View, upper: End) -> set[int]:
    """An arrow to one of a mode's lines is an arrow to that mode."""
    own = lines_for(view, upper) if role(upper) == "mode" else []
    return {upper.id, *(line.id for line in own)}


def leads_to(view: View, line: Line, uppers: set[int]) -> bool:
    """In one step: as its effect, by feeding it, or by its mode being the cause there."""
    if not uppers.isdisjoint((*line.effects, *line.feeds)):
        return True
    return any(upper.cause == line.mode for upper in view.many(uppers, Line).values())


def end_names(view: View, lower: End, upper: End) -> tuple[str, str]:
    elsewhere = f" in '{view.project_of(upper).name}'" if upper.project != lower.project else ""
    return called(view, lower), called(view, upper) + elsewhere


def without(links: tuple[int, ...], others: set[int]) -> tuple[int, ...]:
    return tuple(other for other in links if other not in others)
