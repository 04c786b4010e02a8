"""Lines as users see them: what they say, with inherited severity and scores."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import starmap
from typing import Any

import msgspec

from fmea_graph.analysis.scoring import Ratings, Scorer, scorer
from fmea_graph.model import ids
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.nodes import Failure, Line, Node, Project, Source
from fmea_graph.model.table import Table
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View


class ScoredLine(msgspec.Struct, frozen=True, gc=False):
    """One line with its figures. What is unknown is None."""

    id: str
    line: str
    item: str | None
    item_path: tuple[str, ...] | None
    function: str | None
    mode: str
    effect: str | None
    cause: str | None
    severity: int | None
    stated_severity: int | None
    occurrence: int | None
    detection: int | None
    rpn: float | None
    ap: str | None
    safety_level: str | None


LINE_COLUMNS = ScoredLine.__struct_fields__
_SAID = tuple(
    name
    for name in LineValues.__struct_fields__
    if name != "label" and FIELDS[name].public not in LINE_COLUMNS
)
DETAIL_COLUMNS = (
    *("mode_id", "cause_id", "effect_ids", "feeds"),
    *("inherited", "own_severity", "severity_from", "severity_from_id"),
    *("file", "sheet", "row"),
    *(FIELDS[name].public for name in _SAID),
)


def ratings_of(line: Line, *, revised: bool = False) -> Ratings:
    """With `revised`, each revised rating where there is one."""
    said = line.said
    if not revised:
        return line.severity, said.occurrence, said.detection
    # A revised severity that repeats the stated one says "unchanged", so it inherits too.
    unchanged = said.revised_severity in (None, said.severity)
    return (
        line.severity if unchanged else said.revised_severity,
        said.occurrence if said.revised_occurrence is None else said.revised_occurrence,
        said.detection if said.revised_detection is None else said.revised_detection,
    )


def scored(view: View, lines: Collection[Line], *, revised: bool = False) -> list[ScoredLine]:
    """The lines, of any projects, each scored by its own project's profile."""
    return list(starmap(ScoredLine, line_rows(view, lines, revised=revised)))


def line_rows(view: View, lines: Collection[Line], *, revised: bool) -> Iterator[tuple[Any, ...]]:
    """The same, as the values of `LINE_COLUMNS`."""
    items = {line.item for line in lines}
    view.load_items(items)
    projects = view.many(ids.projects_of(items), Project)
    scorers = {number: scorer(project.profile) for number, project in projects.items()}
    places: dict[int, tuple[str | None, tuple[str, ...] | None, Scorer]] = {}
    for item in items:
        path = view.path(item)
        places[item] = (path[-1] if path else None, path or None, scorers[ids.project_of(item)])
    for line in lines:
        said, (name, item_path, score_of) = line.said, places[line.item]
        severity, occurrence, detection = ratings_of(line, revised=revised)
        score = score_of(severity, occurrence, detection)
        yield (
            ids.public(line.id),
            line.label,
            name,
            item_path,
            said.function,
            said.mode,
            said.effect,
            said.cause,
            severity,
            said.severity,
            occurrence,
            detection,
            score.rpn,
            score.ap,
            score.safety_level,
        )


def severity_origins(view: View, nodes: Iterable[Line | Failure]) -> dict[int, str]:
    """A name for each `severity_from` of these nodes: an end effect's text, or `line DL3`."""
    origins = view.many({node.severity_from for node in nodes}, Node)
    return {
        node.id: node.name if isinstance(node, Failure) else f"line {node.label}"
        for node in origins.values()
        if isinstance(node, Failure | Line)
    }


def is_inherited(line: Line) -> bool:
    """Its severity is not the one that its own row states."""
    if line.severity is None or line.severity_from == line.id:
        return False
    return line.said.severity is None or line.severity_from not in line.named_effects


def line_table(
    view: View, lines: Sequence[Line], *, revised: bool = False, details: bool = False
) -> Table:
    rows = list(line_rows(view, lines, revised=revised))
    if not details:
        return Table(LINE_COLUMNS, rows)
    more = _details(view, lines)
    return Table(LINE_COLUMNS + DETAIL_COLUMNS, [a + b for a, b in zip(rows, more, strict=True)])


def list_lines(
    db: Database,
    name: str | None,
    *,
    revised: bool,
    details: bool,
    only: Iterable[str] | None = None,
) -> Table:
    with db.view() as view:
        project = find_project(view, name).id
        if only is None:
            lines = view.lines(project)
        else:
            found = view.many(map(ids.parse, only), Line).values()
            lines = sorted((n for n in found if n.project == project), key=lambda n: n.sheet_order)
        return line_table(view, lines, revised=revised, details=details)


def _details(view: View, lines: Sequence[Line]) -> Iterable[tuple[Any, ...]]:
    origins = severity_origins(view, lines)
    sources = view.many({line.source for line in lines}, Source)
    for line in lines:
        source, origin = sources.get(line.source or 0), line.severity_from
        yield (
            ids.public(line.mode),
            ids.public(line.cause) if line.cause else None,
            tuple(map(ids.public, line.effects)),
            tuple(map(ids.public, line.feeds)),
            is_inherited(line),
            line.own_severity,
            origins.get(origin or 0),
            ids.public(origin) if origin else None,
            *((source.file, source.sheet, source.row_of(line)) if source else (None, None, None)),
            *(getattr(line.said, name) for name in _SAID),
        )
