"""Traces what a failure leads to, or what lies behind it."""

import os
from typing import TYPE_CHECKING, Any

from msgspec.structs import asdict

from fmea_graph.model import ids
from fmea_graph.model.errors import DirectEditError
from fmea_graph.model.links import ARROWS, INWARD, MENTIONS, links_of
from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.common.lookup import find_failure_or_line, find_project
from fmea_graph.services.common.scored_lines import scored, severity_origins
from fmea_graph.services.graph.arrows import successors
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.services.tracing.chain import Chain, TracedFailure, TracedLine, id_of
from fmea_graph.store.base import Direction

if TYPE_CHECKING:
    import networkx as nx


class Trace(Chain, frozen=True):
    def to_networkx(self) -> "nx.DiGraph[str]":
        """Failures and lines by id, with their fields as attributes; each edge has a `type`."""
        import networkx as nx

        graph: nx.DiGraph[str] = nx.DiGraph(direction=self.direction, start=id_of(self.start))
        for node in (self.start, *self.failures, *self.lines):
            graph.add_node(id_of(node), **_attributes(node))
        graph.add_edges_from((tail, head, {"type": kind}) for tail, head, kind in self.arrows)
        return graph

    def to_svg(self) -> str:
        """The chain as a diagram. Of more than 50 lines it draws the worst, and says so."""
        from fmea_graph.services.tracing.chain_diagram import chain_svg

        return chain_svg(self)

    def draw(self, file: str | os.PathLike[str]) -> list[str]:
        """Writes that diagram as .svg or .png, and gives the notes on what it leaves out."""
        from fmea_graph.services.tracing.chain_diagram import save_chain

        return save_chain(self, file)


def trace(db: Database, project: str | None, name: str, direction: Direction) -> Trace:
    with db.view() as view:
        start = find_failure_or_line(view, find_project(view, project), name)
        return trace_from(view, start, direction)


def trace_from(view: View, start: Failure | Line, direction: Direction) -> Trace:
    own = own_lines(view, start) if direction == "up" else []
    reached = view.reach([start.id, *(line.id for line in own)], direction)
    is_alone = len(reached) == 1 and isinstance(start, Failure)
    if is_alone and not view.linking_to(MENTIONS, [start.id], Node):
        raise DirectEditError(f"No line leads to or from {ids.public(start.id)}.")
    arrows = successors(reached.values())
    steps = arrows if direction == "up" else _reversed(arrows)
    depths = _depths(start, own, steps, reached)
    lines = [node for node in reached.values() if isinstance(node, Line)]
    # Going down, a line's mode is on the way, though the arrows do not lead to it.
    for line in lines:
        depths[line.mode] = min(depths[line.id], depths.get(line.mode, depths[line.id]))
    failures = view.many(sorted(depths), Failure)

    traced = _traced(view, lines, list(failures.values()), depths)
    order = sorted(traced, key=lambda node_id: (depths[node_id], node_id))
    ends = _ends(failures, lines, direction) - {start.id}
    others = [traced[node_id] for node_id in order if node_id != start.id]
    return Trace(
        direction=direction,
        start=traced[start.id],
        failures=[node for node in others if isinstance(node, TracedFailure)],
        lines=[node for node in others if isinstance(node, TracedLine)],
        arrows=_arrows(lines, {node_id: id_of(node) for node_id, node in traced.items()}),
        ends=[n for i in order if i in ends and isinstance(n := traced[i], TracedFailure)],
        loops=[
            [ids.public(i) for i in sorted(members) if isinstance(reached[i], Line)]
            for members in components(arrows)
            if len(members) > 1
        ],
    )


def own_lines(view: View, start: Failure | Line) -> list[Line]:
    """A failure mode's lines that lead somewhere of their own, or hold a rating."""
    if not isinstance(start, Failure) or start.kind != "mode":
        return []
    lines = view.lines_of([start.id])[start.id]
    return [line for line in lines if line.effects or line.feeds or line.own_severity is not None]


def _reversed(arrows: dict[int, list[int]]) -> dict[int, list[int]]:
    back: dict[int, list[int]] = {node: [] for node in arrows}
    for tail, heads in arrows.items():
        for head in heads:
            back[head].append(tail)
    return back


def _depths(
    start: Node, own: list[Line], steps: dict[int, list[int]], nodes: dict[int, Node]
) -> dict[int, int]:
    """Breadth first; stepping onto a line counts one, onto a failure nothing."""
    depth = int(isinstance(start, Line))
    depths, level, following = {start.id: depth}, [start.id], [line.id for line in own]
    while level:
        for node in level:  # The failures that it reaches are added while it runs.
            for other in steps[node]:
                if other in depths:
                    continue
                if isinstance(nodes[other], Line):
                    following.append(other)
                else:
                    depths[other] = depth
                    level.append(other)
        depth += 1
        level, following = list(dict.fromkeys(following)), []
        depths.update(dict.fromkeys(level, depth))
    return depths


def _traced(
    view: View, lines: list[Line], failures: list[Failure], depths: dict[int, int]
) -> dict[int, TracedFailure | TracedLine]:
    origins, items = severity_origins(view, lines), view.item_names(failures)
    found: dict[int, TracedFailure | TracedLine] = {}
    for line, row in zip(lines, scored(view, lines), strict=True):
        origin = origins.get(line.severity_from or 0)
        found[line.id] = TracedLine(row, depths[line.id], origin, view.project_of(line).name)
    for f in failures:
        place = (items[f.id], depths[f.id])
        project = view.project_of(f).name
        found[f.id] = TracedFailure(ids.public(f.id), f.name, *place, f.severity, f.kind, project)
    return found


def _ends(failures: dict[int, Failure], lines: list[Line], direction: Direction) -> set[int]:
    if direction == "up":
        return {failure.id for failure in failures.values() if failure.kind == "effect"}
    explained = {line.mode for line in lines if line.cause is not None}
    explained |= {effect for line in lines for effect in line.effects}
    fed = {upper for line in lines for upper in line.feeds}
    explained |= {line.mode for line in lines if line.id in fed}
    return {line.mode if line.cause is None else line.cause for line in lines} - explained


def _arrows(lines: list[Line], names: dict[int, str]) -> list[tuple[str, str, str]]:
    found = []
    for line in sorted(lines, key=lambda line: line.id):
        for link, other in links_of(line):
            if link in ARROWS and other in names:
                tail, head = (other, line.id) if link in INWARD else (line.id, other)
                found.append((names[tail], names[head], link.name))
    return found


def _attributes(node: TracedFailure | TracedLine) -> dict[str, Any]:
    fields = asdict(node)
    if isinstance(node, TracedLine):
        fields |= {**asdict(node.line), "name": node.line.line, "kind": "line"}
    return fields
