"""Draws a trace. Of a large one it keeps the worst lines, each with its way to the start."""

import os
from collections import Counter, defaultdict
from collections.abc import Collection

from fmea_graph.model.text import counted
from fmea_graph.services.tracing.chain import Chain, TracedFailure, TracedLine, id_of, reached_from
from fmea_graph.services.tracing.net_diagram import LEGEND, Net, NetFailure, NetLine, draw
from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.files import save
from fmea_graph.writing.diagrams.svg import to_svg

MOST_LINES = 50


def chain_svg(trace: Chain) -> str:
    return to_svg(chain_diagram(trace))


def save_chain(trace: Chain, path: str | os.PathLike[str]) -> list[str]:
    """Gives the notes on what was left out."""
    diagram = chain_diagram(trace)
    save(diagram, path)
    return [note for note in diagram.notes if note != LEGEND]


def chain_diagram(trace: Chain, most: int = MOST_LINES) -> Diagram:
    start, up = trace.start, trace.direction == "up"
    lines = {n.line.id: n for n in (start, *trace.lines) if isinstance(n, TracedLine)}
    chosen = _chosen(trace, lines, most) if len(lines) > most else lines.keys()
    links: dict[tuple[str, str], list[str]] = defaultdict(list)
    more: Counter[str] = Counter()
    for tail, head, kind in trace.arrows:
        line, other = (head, tail) if kind == "CAUSES" else (tail, head)
        if line in chosen:
            links[line, kind].append(other)
        beyond, near = (head, tail) if up else (tail, head)
        # A line that feeds the lines of a mode is counted at that mode.
        if beyond in lines and beyond not in chosen and (up or kind != "FEEDS"):
            more[near] += 1
    drawn = [
        NetLine(
            node.line,
            node.project,
            next(iter(links[i, "CAUSES"]), None),
            links[i, "SHOWS_AS"][0],
            links[i, "RESULTS_IN"],
            links[i, "FEEDS"],
        )
        for i, node in lines.items()
        if i in chosen
    ]
    failures = {
        f.id: NetFailure(f.name, f.kind, f.item, f.severity, f.project)
        for f in (start, *trace.failures)
        if isinstance(f, TracedFailure)
    }
    net = Net(drawn, failures, id_of(start), start.project, *(({}, more) if up else (more, {})))
    name = f"'{start.name}'" if isinstance(start, TracedFailure) else start.line.line
    notes = [LEGEND]
    if len(chosen) < len(lines):
        notes.append(
            f"Shows {len(chosen)} of {counted(len(lines), 'line')}: those with the highest "
            f"{'severity' if up else 'RPN'}, and the lines between them and the start."
        )
    return draw(net, f"What {name} leads to" if up else f"What lies behind {name}", notes)


def _chosen(trace: Chain, lines: dict[str, TracedLine], most: int) -> Collection[str]:
    def urgency(line_id: str) -> tuple[float, ...]:
        node = lines[line_id]
        severity, rpn = node.line.severity or 0, node.line.rpn or 0
        # Going up, the farthest come first, so that the chains reach their end effects.
        return (severity, node.depth, rpn) if trace.direction == "up" else (rpn, severity)

    back = _ways_back(trace)
    chosen: set[str] = set()
    for line_id in sorted(lines, key=urgency, reverse=True):
        way: list[str] = []
        node: str | None = line_id
        while node is not None and node not in chosen:
            way += [node] * (node in lines)
            node = back.get(node)
        chosen.update(way[::-1][: most - len(chosen)])
        if len(chosen) == most:
            break
    return chosen


def _ways_back(trace: Chain) -> dict[str, str | None]:
    """For each node, the next one on a shortest way to the start."""
    start, up = id_of(trace.start), trace.direction == "up"
    steps = defaultdict(list)
    for tail, head, kind in trace.arrows:
        # Going up, a mode's own lines are taken in for their effects.
        along = up and not (head == start and kind == "SHOWS_AS")
        steps[tail if along else head].append(head if along else tail)
    return reached_from([start], steps)
