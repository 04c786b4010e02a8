"""A project's structure as one table: items, with their functions and interfaces."""

from collections import Counter
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.nodes import Failure, Function, Item, Line
from fmea_graph.model.table import Table
from fmea_graph.services.common.lookup import find_project, name_of
from fmea_graph.services.graph.database import Database

_COLUMNS = ("id", "name", "path", "parent_id", "depth", "lines", "functions", "interfaces")


def structure(db: Database, project_name: str) -> Table:
    """A row for each item, each followed by the items under it."""
    with db.view() as view:
        project = find_project(view, project_name).id
        items = view.all(project, Item)
        lines = Counter(line.mode for line in view.all(project, Line))
        modes: dict[int | None, list[dict[str, Any]]] = {}
        for mode in view.all(project, Failure):
            entry = {"id": ids.public(mode.id), "name": mode.name, "severity": mode.severity}
            modes.setdefault(mode.function, []).append(entry | {"lines": lines[mode.id]})
        functions: dict[int, list[dict[str, Any]]] = {item.id: [] for item in items}
        for function in view.all(project, Function):
            functions[function.item].append(
                {
                    "id": ids.public(function.id),
                    "name": function.name,
                    "supports": [ids.public(other) for other in function.supports],
                    "modes": modes.get(function.id, []),
                }
            )
        rows = [
            (
                ids.public(item.id),
                item.name,
                view.path(item.id) or None,
                ids.public(item.parent) if item.parent else None,
                depth,
                sum(mode["lines"] for function in functions[item.id] for mode in function["modes"]),
                functions[item.id],
                [
                    {"to_id": ids.public(to), "to": name_of(view, view.one(to, Item)), "name": name}
                    for to, name in item.interfaces
                ],
            )
            for item, depth in _depth_first(items)
        ]
    return Table(_COLUMNS, rows)


def _depth_first(items: list[Item]) -> list[tuple[Item, int]]:
    children: dict[int | None, list[Item]] = {}
    for item in reversed(items):
        children.setdefault(item.parent, []).append(item)
    found, waiting = [], [(item, 0) for item in children.get(None, [])]
    while waiting:
        item, depth = waiting.pop()
        found.append((item, depth))
        waiting += [(child, depth + 1) for child in children.get(item.id, [])]
    return found
