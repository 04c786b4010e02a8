"""Draws the failure net around one failure. It reads only what touches the part that it draws."""

from collections import Counter
from collections.abc import Collection, Iterator
from heapq import heappop, heappush

from fmea_graph.analysis.scoring import scorer
from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.links import ARROWS, above
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.text import counted
from fmea_graph.services.common.lookup import find_failure_or_line, find_project
from fmea_graph.services.common.scored_lines import ratings_of, scored
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.services.tracing.net_diagram import (
    LEGEND,
    MOST_EFFECTS,
    Net,
    NetFailure,
    NetLine,
    draw,
)
from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.svg import to_svg

MOST_LINES = 200
# A failure's first few lines come before any failure's next few, so no hub takes all the room.
_FAN = 5
_UP, _DOWN, _BOTH, _ASIDE = 1, 2, 3, 0


def net_svg(db: Database, project_name: str | None, name: str | None, most: int) -> str:
    if isinstance(most, bool) or not isinstance(most, int) or not 1 <= most <= MOST_LINES:
        raise InputError(f"A diagram can show 1 to {MOST_LINES} lines, not {most!r}.")
    with db.view() as view:
        project = find_project(view, project_name)
        start = None if name is None else find_failure_or_line(view, project, name)
        diagram = neighbourhood(view, project, start, most)
    return to_svg(diagram)


def neighbourhood(view: View, project: Project, start: Failure | Line | None, most: int) -> Diagram:
    """Without a start: the whole net if it fits, else what lies around the worst end effect."""
    walk = _Walk(view, project)
    total = view.reader.count(project.id, Line)
    if start is None and total <= most:
        walk.chosen = {line.id: line for line in view.lines(project.id)}
        title = f"Failure net of {project.name}"
    else:
        start = start or max(view.all(project.id, Failure), key=_worst_first)
        walk.spread(start, most)
        title = f"Around {start.label if isinstance(start, Line) else repr(start.name)}"
    net = walk.net(start)
    notes = [LEGEND if walk.chosen else "There are no lines yet."]
    if (own := sum(line.project == project.id for line in walk.chosen.values())) < total:
        notes.append(f"Shows the nearest {own} of the project's {counted(total, 'line')}.")
    return draw(net, title, notes)


def _worst_first(failure: Failure) -> tuple[bool, int]:
    return failure.kind == "effect", failure.severity or 0


class _Walk:
    """Takes the lines of the start's own chains first, nearest first, then those beside them."""

    def __init__(self, view: View, project: Project) -> None:
        self.view, self.project = view, project
        self.score = scorer(project.profile)
        self.chosen: dict[int, Line] = {}
        self._waiting: list[tuple[int, int, int, int, int]] = []
        self._visited: set[tuple[int, int]] = set()
        self._touching: dict[int, tuple[list[Line], list[Line]]] = {}
        """The lines above and the lines beneath each node."""

    def spread(self, start: Failure | Line, most: int) -> None:
        if isinstance(start, Line):
            self._take(start, _BOTH, 0, 0)
        else:
            self._load([start.id])
            self._visit(start.id, _BOTH, 0, 0)
        while self._waiting and len(self.chosen) < most:
            detours, distance, _, line_id, way = heappop(self._waiting)
            if line_id not in self.chosen:
                self._take(self.view.one(line_id, Line), way, detours, distance)

    def net(self, start: Failure | Line | None) -> Net:
        view, lines = self.view, list(self.chosen.values())
        named = [node for line in lines for node in _failures_of(line)]
        failures = view.many([*named, start.id if start else None], Failure)
        self._load(failures)
        items = view.item_names(failures.values())
        more: tuple[Counter[str], Counter[str]] = Counter(), Counter()
        for failure in failures:
            for counts, touching in zip(more, self._touching[failure], strict=True):
                counts[ids.public(failure)] = sum(n.id not in self.chosen for n in touching)
        return Net(
            [
                NetLine(
                    row,
                    view.project_of(line).name,
                    ids.public(line.cause) if line.cause else None,
                    ids.public(line.mode),
                    [ids.public(effect) for effect in line.effects],
                    [ids.public(upper) for upper in line.feeds if upper in self.chosen],
                )
                for line, row in zip(lines, scored(view, lines), strict=True)
            ],
            {
                ids.public(i): NetFailure(
                    f.name, f.kind, items[i], f.severity, view.project_of(f).name
                )
                for i, f in failures.items()
            },
            ids.public(start.id) if start else None,
            self.project.name,
            more_beneath=more[1],
            more_above=more[0],
        )

    def _take(self, line: Line, way: int, detours: int, distance: int) -> None:
        self.chosen[line.id] = line
        self._load([line.id, *_failures_of(line)])
        self._visit(line.id, way, detours, distance)
        for failure in _failures_of(line):
            onward = way & (_DOWN if failure == line.cause else _UP)
            self._visit(failure, onward, detours, distance)

    def _visit(self, node: int, way: int, detours: int, distance: int) -> None:
        if (node, way) in self._visited:
            return
        self._visited.add((node, way))
        for side, lines in zip((_UP, _DOWN), self._touching[node], strict=True):
            for place, line in enumerate(lines[:MOST_LINES]):
                onward = way & side
                # The start's own lines lead to its effects as well as to its causes.
                onward = _BOTH if way == _BOTH and line.mode == node else onward
                late = detours + place // _FAN + 3 * (onward == _ASIDE)
                heappush(self._waiting, (late, distance + 1, place, line.id, onward))

    def _load(self, nodes: Collection[int]) -> None:
        new: dict[int, tuple[list[Line], list[Line]]]
        new = {node: ([], []) for node in nodes if node not in self._touching}
        for line in sorted(self.view.linking_to(ARROWS, new, Line), key=self._urgency):
            if line.cause in new:
                new[line.cause][0].append(line)
            for upper in new.keys() & set(above(line)):
                new[upper][1].append(line)
        for line in self.view.many(new, Line).values():
            new[line.id][0].extend(self.view.many(line.feeds, Line).values())
        self._touching.update(new)

    def _urgency(self, line: Line) -> tuple[float, int]:
        return -(self.score(*ratings_of(line)).rpn or 0), -(line.severity or 0)


def _failures_of(line: Line) -> Iterator[int]:
    yield from filter(None, (line.cause, line.mode, *line.effects[:MOST_EFFECTS]))
