"""Ranks a project's lines."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import astuple

from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.graph.database import Database
from fmea_graph.services.lines import LINE_COLUMNS, ScoredLine, scored
from fmea_graph.services.naming import find_project


def rank(db: Database, name: str | None, by: str, *, top: int | None, revised: bool) -> Table:
    """Worst first. Ties share a rank and keep sheet order."""
    with db.view() as view:
        project = find_project(view, name)
        lines = scored(view, view.lines(project.id), revised=revised)
    levels = project.profile.ap_levels
    keys: dict[str, Callable[[ScoredLine], Any]] = {
        "rpn": lambda n: n.rpn,
        "severity": lambda n: n.severity and (n.severity, n.occurrence or 0, n.detection or 0),
        "ap": lambda n: n.ap and (-levels.index(n.ap), n.severity, n.occurrence, n.detection),
    }
    if by not in keys:
        raise InputError(f"There is no method '{by}'. Choose from {', '.join(keys)}.")
    keyed = [(key, line) for line in lines if (key := keys[by](line)) is not None]
    keyed.sort(key=lambda pair: pair[0], reverse=True)
    rows, place = [], 0
    for index, (key, line) in enumerate(keyed[:top]):
        place = place if index and key == keyed[index - 1][0] else index + 1
        rows.append((place, *astuple(line)))
    left = len(lines) - len(keyed)
    notes = (f"Left out {counted(left, 'line')} without the ratings.",) if left else ()
    return Table(("rank", *LINE_COLUMNS), rows, notes)
