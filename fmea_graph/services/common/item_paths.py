"""Turns the name that a user types for an item into its path, also for a new item."""

from fmea_graph.model import ids
from fmea_graph.model import typed_values as values
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.nodes import Item, Project
from fmea_graph.model.paths import ItemName, split_path
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import (
    item_named,
)
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.structure import Path, Tree
from fmea_graph.services.graph.view import View


def path_for_line(draft: Draft, project: Project, name: object) -> Path:
    """The path of the item that the user means, which may be a new one."""
    if values.is_blank(name) or name in ((), []):
        return ()
    path = typed_path(name)
    item = item_named(draft, project, name if isinstance(name, str) else path)
    return pinned_path(draft, item.id) if item else new_path(draft, project, path)


def find_or_add_item(draft: Draft, project: Project, name: ItemName) -> Item:
    if item := item_named(draft, project, name):
        return item
    path = new_path(draft, project, name)
    return draft.one(Tree(draft, project.id, path).item(path), Item)


def new_path(view: View, project: Project, name: ItemName) -> Path:
    """Where an item of that name goes. An id cannot name a new one."""
    path = checked_path(view, project, name)
    if ids.parse(path[0]):
        raise NotFoundError(f"'{project.name}' has no item {path[0]}.")
    return anchored(view, project, path)


def pinned_path(draft: Draft, item_id: int) -> Path:
    """The path by which a line names this item and no other.

    A top item's path is a bare name, which would join a nested namesake unless the item is kept.
    """
    item = draft.one(item_id, Item)
    if item.name and not item.parent and len(draft.named(item.project, Item, [item.key])) > 1:
        draft.update(item, kept=True)
    return draft.path(item_id)


def checked_path(view: View, project: Project, name: object) -> Path:
    return tuple(checked_name(view, project, part) for part in typed_path(name))


def checked_name(view: View, project: Project, name: object) -> str:
    """A sheet may have given an item a longer name than can be typed for a new one."""
    text = values.required_text("An item's name", name)
    if len(text) > values.LONGEST_NAME and view.named(project.id, Item, [text_key(text)]):
        return text
    return values.required_text("An item's name", text, values.LONGEST_NAME)


def typed_path(name: object) -> Path:
    if not isinstance(name, str | list | tuple) or not name:
        raise InputError(f"An item needs a name, or a path of names, not {name!r}.")
    return tuple(values.required_text("An item's name", part) for part in split_path(name))


def anchored(view: View, project: Project, path: Path) -> Path:
    """A path may start at any known item: `Brake / Pad` goes under `Car / Brake`."""
    start = item_named(view, project, path[:1]) if len(path) > 1 else None
    return view.path(start.id) + path[1:] if start else path
