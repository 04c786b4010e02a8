"""Finds what the user named. An ambiguous name lists the candidates, an unknown one the nearest."""

import re
from collections.abc import Iterable, Sequence

from fmea_graph.model import ids
from fmea_graph.model.errors import AmbiguousError, InputError, NotFoundError
from fmea_graph.model.kinds import Link
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import (
    Action,
    Failure,
    Function,
    Item,
    Line,
    N,
    Node,
    Project,
    ProjectKind,
    Removal,
    Source,
)
from fmea_graph.model.paths import ItemName, path_text, split_path
from fmea_graph.model.text import text_key
from fmea_graph.model.typed_values import LONGEST_NAME, required_text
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
    return next((p for p in view.projects() if text_key(p.name) == _key(name)), None)


def find_project(view: View, name: str | None) -> Project:
    """With no name, the only project; catalogues count only where there is nothing else."""
    if name is not None and (project := project_named(view, name)):
        return project
    projects = view.projects()
    if not projects:
        missing = "There are no projects yet" if name is None else f"There is no project '{name}'"
        raise NotFoundError(Message(missing, Remedy.IMPORT_FIRST))
    names = [project.name for project in projects]
    if name is not None:
        raise NotFoundError(f"There is no project '{name}'.", nearest(name, names) or listed(names))
    candidates = [project for project in projects if project.kind != "catalog"] or projects
    if len(candidates) > 1:
        raise AmbiguousError(
            Message("There are several projects.", Remedy.PICK_PROJECT), listed(names)
        )
    return candidates[0]


def find_or_add_project(
    draft: Draft, name: str | None, kind: ProjectKind | None = None, *, exported: bool = False
) -> Project:
    """`kind` is for a new project only. With no name, it is the only project.

    An `exported` name was stored once, perhaps before there was a limit, so it is not checked.
    """
    if name is None:
        return find_project(draft, None)
    if not _key(name):
        raise InputError("A project needs a name.")
    if project := project_named(draft, name):
        return project
    name = name.strip() if exported else required_text("A project's name", name, LONGEST_NAME)
    return draft.put(Project(draft.new_id(0, Project), name, kind or "design"))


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


def find_line_or_failure(view: View, project: Project, name: str) -> Failure | Line:
    """For edits, where a line's label comes first."""
    return (
        _by_id(view, project, name, Line)
        or _only_line(view, project, name)
        or find_failure(view, project, name)
    )


def item_named(view: View, project: Project, name: ItemName) -> Item | None:
    """By id, by its whole path, or by an end of its path that no other item shares."""
    paths = [split_path(name)]
    if isinstance(name, str):
        if item := _by_id(view, project, name, Item):
            return item
        paths += [(name,), tuple(name.split("/"))]
    for keys in dict.fromkeys(tuple(map(_key, path)) for path in paths if path):
        items = view.named(project.id, Item, [keys[-1]]) if keys[-1] else []
        known = {item.id: tuple(map(text_key, view.path(item.id))) for item in items}
        whole = [item for item in items if known[item.id] == keys]
        if fitting := whole or [item for item in items if known[item.id][-len(keys) :] == keys]:
            return _single(view, _joined(name), fitting, "items")
    return None


def find_item(view: View, project: Project, name: ItemName) -> Item:
    if item := item_named(view, project, name):
        return item
    names = [name_of(view, item) for item in view.all(project.id, Item) if item.name]
    typed = _joined(name)
    raise NotFoundError(f"'{project.name}' has no item '{typed}'.", nearest(typed, names))


def find_function(view: View, project: Project, name: str) -> Function:
    """By id, by text, or by its text after its item: `Brake / Stop the car`."""
    if function := _by_id(view, project, name, Function):
        return function
    found = view.named(project.id, Function, [_key(name)]) if _key(name) else []
    *path, last = split_path(name)
    if not found and path and (item := item_named(view, project, path_text(path))):
        found = [f for f in view.named(project.id, Function, [_key(last)]) if f.item == item.id]
    if found:
        return _single(view, name, found, "functions")
    names = [f.name for f in view.all(project.id, Function) if f.name]
    raise NotFoundError(f"'{project.name}' has no function '{name}'.", nearest(name, names))


def find_source(view: View, project: Project, name: str) -> Source:
    """By id, by `file [sheet]`, or by the file's name alone."""
    if source := _by_id(view, project, name, Source):
        return source
    sources = view.all(project.id, Source)
    whole = [source for source in sources if text_key(source.name) == _key(name)]
    if found := whole or [source for source in sources if text_key(source.file) == _key(name)]:
        return _single(view, name, found, "sources")
    names = [source.name for source in sources]
    raise NotFoundError(f"'{project.name}' has no source '{name}'.", listed(names))


def find_action(view: View, project: Project, name: str) -> Action:
    """By id, by the label of a line that has one, by its own label `A3`, or by its text."""
    if action := _by_id(view, project, name, Action):
        return action
    key = _key(name)
    line = _by_id(view, project, name, Line) or _only_line(view, project, name)
    found = view.linking_to([Link.HAS_ACTION], [line.id], Action) if line else []
    if re.fullmatch("a[0-9]{1,9}", key):
        own = view.many([ids.base(project.id, Action.KIND) + int(key[1:])], Action)
        found = list(({action.id: action for action in found} | own).values())
    if not found and not line and key:
        texts = [(a, text_key(a.said.text or "")) for a in view.all(project.id, Action)]
        found = [a for a, text in texts if text == key] or [a for a, text in texts if key in text]
    if found:
        return _single(view, name, found, "actions")
    raise NotFoundError(
        f"Line {line.label} has no action." if line else f"'{project.name}' has no action '{name}'."
    )


def action_label(action: Action) -> str:
    return f"A{ids.serial_of(action.id)}"


def name_of(view: View, node: Node) -> str:
    """What users know the node by."""
    if isinstance(node, Line):
        return node.label
    if isinstance(node, Action):
        return f"{action_label(node)} of {view.one(node.line, Line).label}"
    if isinstance(node, Item):
        return path_text(view.path(node.id)) or "(unnamed)"
    if isinstance(node, Function):
        return path_text([*view.path(node.item), node.name or "(unnamed)"])
    if isinstance(node, Removal):
        return node.said.label or node.said.mode
    return getattr(node, "name", None) or ids.public(node.id)


def called(view: View, node: Node) -> str:
    """The node in a sentence: `line DL3`, `'Cable cut'`, `item 'Car / Brake'`."""
    kind, name = node.KIND.name.lower(), name_of(view, node)
    if isinstance(node, Line | Action):
        return f"{kind} {name}"
    return f"'{name}'" if isinstance(node, Failure) else f"{kind} '{name}'"


def describe(view: View, failures: Sequence[Failure]) -> list[str]:
    """A line for each failure that tells it from its namesakes."""
    lines = []
    for failure in failures:
        detail = _KINDS[failure.kind]
        if failure.function:
            function = view.one(failure.function, Function)
            where = path_text(filter(None, [*view.path(function.item), function.name]))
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


def _key(name: object) -> str:
    if not isinstance(name, str):
        raise InputError(f"A name must be a text, not {name!r}.")
    if re.search("[\ud800-\udfff]", name):
        raise InputError(f"The name {name!a} is not valid Unicode.")
    return text_key(name)


def _joined(name: ItemName) -> str:
    return name if isinstance(name, str) else path_text(name)


def _single(view: View, name: str, found: Sequence[N], plural: str) -> N:
    if len(found) > 1:
        shown = [
            f"{ids.public(node.id)}  {name_of(view, node)}"
            + (f": {node.said.text}" if isinstance(node, Action) and node.said.text else "")
            for node in found[:_MOST_CANDIDATES]
        ]
        message = f"'{name}' fits {len(found)} {plural}. Name one by its id:"
        raise AmbiguousError(message, listed(shown, len(found)))
    return found[0]


def _by_id(view: View, project: Project, name: str, kind: type[N]) -> N | None:
    node_id = ids.parse(_key(name))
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
