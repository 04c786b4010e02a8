"""Finds what the user named. An ambiguous name lists the candidates, an unknown one the nearest."""

from collections.abc import Iterable, Sequence

from fmea_graph.model import ids
from fmea_graph.model.errors import AmbiguousError, InputError, NotFoundError
from fmea_graph.model.nodes import Failure, Function, Line, N, Project, ProjectKind
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View

_MOST_CANDIDATES = 15
_KINDS = {
    "mode": "failure mode",
    "cause": "cause",
    "effect": "end effect",
    "next-effect": "next-higher effect",
}


def project_named(view: View, name: str) -> Project | None:
    return next((p for p in view.projects() if text_key(p.name) == text_key(name)), None)


def find_project(view: View, name: str | None) -> Project:
    """With no name, the only project; catalogues count only where there is nothing else."""
    if name is not None and (project := project_named(view, name)):
        return project
    projects = view.projects()
    if not projects:
        missing = "There are no projects yet" if name is None else f"There is no project '{name}'"
        raise NotFoundError(f"{missing}. Import a worksheet first: fmea import FILE -p NAME")
    names = [project.name for project in projects]
    if name is not None:
        raise NotFoundError(f"There is no project '{name}'.", nearest(name, names) or listed(names))
    candidates = [project for project in projects if project.kind != "catalog"] or projects
    if len(candidates) > 1:
        raise AmbiguousError("There are several projects. Name one with -p:", listed(names))
    return candidates[0]


def find_or_add_project(draft: Draft, name: str, kind: ProjectKind | None = None) -> Project:
    """`kind` is for a new project only."""
    if not text_key(name):
        raise InputError("A project needs a name.")
    return project_named(draft, name) or draft.put(
        Project(draft.new_id(0, Project), name.strip(), kind or "design")
    )


def find_line(view: View, project: Project, name: str) -> Line:
    """By id or label."""
    if line := _by_id(view, project, name, Line) or _only_line(view, project, name):
        return line
    labels = [line.label for line in view.all(project.id, Line)]
    raise NotFoundError(f"'{project.name}' has no line '{name}'.", nearest(name, labels))


def find_failure(view: View, project: Project, name: str) -> Failure:
    """By id, text or an unambiguous part of the text."""
    return _exact_failure(view, project, name) or _failure_by_part(view, project, name)


def find_failure_or_line(view: View, project: Project, name: str) -> Failure | Line:
    """A failure's whole text comes before a line's label, and that before a part of a text."""
    return (
        _by_id(view, project, name, Line)
        or _exact_failure(view, project, name)
        or _only_line(view, project, name)
        or _failure_by_part(view, project, name)
    )


def describe(view: View, failures: Sequence[Failure]) -> list[str]:
    """A line for each failure that tells it from its namesakes."""
    lines = []
    for failure in failures:
        detail = _KINDS[failure.kind]
        if failure.function:
            function = view.one(failure.function, Function)
            where = " / ".join(filter(None, [*view.path(function.item), function.name]))
            detail += f" of {where}" if where else ""
        severity = "" if failure.severity is None else f", severity {failure.severity}"
        lines.append(f"{ids.public(failure.id)}  {failure.name} ({detail}{severity})")
    return lines


def nearest(name: str, names: Iterable[str]) -> list[str]:
    from rapidfuzz import fuzz, process

    choices = list(dict.fromkeys(names))
    found = process.extract(name, choices, scorer=fuzz.WRatio, processor=text_key, score_cutoff=55)
    return [choice for choice, _, _ in found]


def listed(candidates: Sequence[str], total: int | None = None) -> list[str]:
    """The first few, and how many more there are."""
    more = (total or len(candidates)) - _MOST_CANDIDATES
    return [*candidates[:_MOST_CANDIDATES], *([f"... and {more:,} more"] if more > 0 else [])]


def _by_id(view: View, project: Project, name: str, kind: type[N]) -> N | None:
    node_id = ids.parse(name)
    node = view.find(node_id, kind) if node_id else None
    if node and node.project != project.id:
        owner = view.project_of(node).name
        raise NotFoundError(f"{name} belongs to '{owner}', not to '{project.name}'.")
    return node


def _only_line(view: View, project: Project, name: str) -> Line | None:
    key = text_key(name)
    lines = view.named(project.id, Line, [key])
    if key[:1] == "l" and key[1:].isdecimal() and len(key) <= 10:
        made = view.find(ids.base(project.id, Line.KIND) + int(key[1:]), Line)
        lines += [made] if made and made.said.label is None else []
    if len(lines) > 1:
        shown = lines[:_MOST_CANDIDATES]
        found = [f"{ids.public(n.id)}  {n.said.mode} ({view.place(n)})" for n in shown]
        message = f"{len(lines)} lines are labelled '{name}'. Name one by its id:"
        raise AmbiguousError(message, listed(found, len(lines)))
    return lines[0] if lines else None


def _exact_failure(view: View, project: Project, name: str) -> Failure | None:
    return _by_id(view, project, name, Failure) or _only(
        view, name, view.named(project.id, Failure, [text_key(name)])
    )


def _failure_by_part(view: View, project: Project, name: str) -> Failure:
    failures, part = view.all(project.id, Failure), text_key(name)
    if part and (found := _only(view, name, [f for f in failures if part in f.key])):
        return found
    names = (failure.name for failure in failures)
    raise NotFoundError(f"'{project.name}' has no failure '{name}'.", nearest(name, names))


def _only(view: View, name: str, failures: list[Failure]) -> Failure | None:
    if len(failures) > 1:
        raise AmbiguousError(
            f"'{name}' fits {len(failures)} failures. Name one by its id or its whole text:",
            listed(describe(view, failures[:_MOST_CANDIDATES]), len(failures)),
        )
    return failures[0] if failures else None
