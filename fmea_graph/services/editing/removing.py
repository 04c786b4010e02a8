"""Removes things with all that lies under them, and merges two things into one."""

from collections.abc import Callable, Sequence
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project, Source
from fmea_graph.model.paths import ItemName
from fmea_graph.model.text import counted
from fmea_graph.model.typed_values import choice, required_text
from fmea_graph.services.common import lookup
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import called, find_item, find_project, name_of
from fmea_graph.services.editing.failures import merge_failures
from fmea_graph.services.editing.structure import lines_by_function, merge_functions, merge_items
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import remove_failure, remove_lines
from fmea_graph.services.graph.structure import lines_under, subtree
from fmea_graph.services.graph.view import View

_FINDERS: dict[str, Callable[[View, Project, Any], Node]] = {
    "line": lookup.find_line,
    "failure": lookup.find_failure,
    "function": lookup.find_function,
    "item": lookup.find_item,
    "source": lookup.find_source,
    "action": lookup.find_action,
}
_MERGEABLE = ("failure", "function", "item")


@edit("remove")
def remove(draft: Draft, project_name: str, names: Sequence[str], kind: str | None) -> Edit:
    """Without a `kind`, a name is an id, a line's label or a failure's text."""
    if kind is not None:
        kind = choice("What is removed", kind, list(_FINDERS))
    if not names:
        raise InputError("Name what is to be removed.")
    project = find_project(draft, project_name)
    found = (_find(draft, project, name, kind, lookup.find_line_or_failure) for name in names)
    nodes = list({node.id: node for node in found}.values())
    draft.summary = "Removed " + ", ".join(called(draft, node) for node in nodes)
    # Effects go first, while each line's texts still agree with its nodes.
    for node in sorted(nodes, key=lambda node: not isinstance(node, Failure)):
        if now := draft.find(node.id, Node):
            _remove(draft, now)
    return finish(draft)


@edit("remove")
def remove_interface(draft: Draft, project_name: str, ends: tuple[ItemName, ItemName]) -> Edit:
    """The one from the first item to the second, else the one in the other direction."""
    project = find_project(draft, project_name)
    one, other = (find_item(draft, project, end) for end in ends)
    for first, second in ((one, other), (other, one)):
        if second.id in dict(first.interfaces):
            left = tuple(pair for pair in first.interfaces if pair[0] != second.id)
            draft.update(first, interfaces=left)
            between = f"'{name_of(draft, first)}' to '{name_of(draft, second)}'"
            draft.summary = f"Removed the interface from {between}"
            return finish(draft)
    raise NotFoundError(
        f"There is no interface between '{name_of(draft, one)}' and '{name_of(draft, other)}'."
    )


@edit("remove")
def remove_project(draft: Draft, name: str) -> Edit:
    project = find_project(draft, required_text("The project's name", name))
    notes = []
    if project.kind == "catalog":
        entries = [line.id for line in draft.all(project.id, Line)]
        if copies := draft.linking_to([Link.FROM_CATALOG], entries, Line):
            copied = counted(len(copies), "line")
            notes.append(f"What projects copied from it stays, without updates: {copied}.")
    draft.summary = f"Removed {called(draft, project)}"
    draft.remove(project.id)
    return finish(draft, notes=notes)


@edit("merge")
def merge(draft: Draft, project_name: str, names: tuple[str, str], kind: str | None) -> Edit:
    """The first goes, and the second stays."""
    if kind is not None:
        kind = choice("What is merged", kind, _MERGEABLE)
    project = find_project(draft, project_name)
    gone, kept = (_find(draft, project, name, kind, lookup.find_failure) for name in names)
    if gone.id == kept.id:
        return finish(draft, notes=[f"Both names mean {called(draft, gone)}."])
    draft.summary = f"Merged {called(draft, gone)} into {called(draft, kept)}"
    if isinstance(gone, Failure) and isinstance(kept, Failure):
        merge_failures(draft, gone, kept)
    elif isinstance(gone, Item) and isinstance(kept, Item):
        merge_items(draft, gone, kept)
    elif isinstance(gone, Function) and isinstance(kept, Function):
        merge_functions(draft, gone, kept)
    else:
        raise InputError("Only two failures, two functions or two items can be merged.")
    return finish(draft)


def _find(
    view: View,
    project: Project,
    name: str,
    kind: str | None,
    otherwise: Callable[[View, Project, str], Node],
) -> Node:
    if kind is None and isinstance(name, str) and (node_id := ids.parse(name)):
        kind = ids.Kind(ids.kind_of(node_id)).name.lower()
    return _FINDERS.get(kind or "", otherwise)(view, project, name)


def _remove(draft: Draft, node: Node) -> None:
    """Lines go through `remove_lines`, so that importing their sheets again leaves them out."""
    if isinstance(node, Line):
        remove_lines(draft, [node])
    elif isinstance(node, Failure):
        remove_failure(draft, node)
        derive(draft)
    elif isinstance(node, Action):
        _remove_action(draft, node)
    else:
        if isinstance(node, Item):
            remove_lines(draft, lines_under(draft, [item.id for item in subtree(draft, node.id)]))
        elif not isinstance(node, Source):
            remove_lines(draft, [line for _, line in lines_by_function(draft, [node.id])])
        draft.remove(node.id)


def _remove_action(draft: Draft, action: Action) -> None:
    line = draft.find(action.line, Line)
    if line and action.imported:
        draft.update(line, removed_tasks=(*line.removed_tasks, action.sheet_said or action.said))
    draft.remove(action.id)
