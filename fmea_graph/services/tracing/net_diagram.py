"""Turns a part of the failure net into boxes and arrows: causes left, effects right."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fmea_graph.model.text import counted
from fmea_graph.services.common.scored_lines import ScoredLine
from fmea_graph.services.tracing.chain import reached_from
from fmea_graph.writing.diagrams.diagram import Arrow, Box, Diagram, Style

AP_COLOURS = {"H": "#c62828", "M": "#c98a00"}
LEGEND = "Arrows run from cause to effect. The rounded boxes are worksheet lines."
MOST_EFFECTS = 6
_ROLES: dict[str, tuple[Style, str]] = {
    "effect": ("effect", "End effect"),
    "next-effect": ("next-effect", "Next-higher effect"),
    "mode": ("mode", "Failure mode"),
    "cause": ("cause", "Cause"),
}


class NetFailure(NamedTuple):
    name: str
    kind: str
    item: str | None
    severity: int | None
    project: str


class NetLine(NamedTuple):
    """Its links are public ids."""

    scored: ScoredLine
    project: str
    cause: str | None
    mode: str
    effects: Sequence[str]
    feeds: Sequence[str]


class Net(NamedTuple):
    lines: Sequence[NetLine]
    failures: Mapping[str, NetFailure]
    """At least those that the lines name."""
    start: str | None
    home: str
    """The project whose name the boxes leave out."""
    more_beneath: Mapping[str, int]
    """How many lines that lead to a failure or a line are left out."""
    more_above: Mapping[str, int]


def draw(net: Net, title: str, notes: list[str]) -> Diagram:
    arrows = list(_arrows(net.lines))
    named = [net.start or "", *(end for arrow in arrows for end in arrow[:2])]
    boxes = [_failure_box(net, i) for i in dict.fromkeys(named) if i in net.failures]
    boxes += [_line_box(net, line) for line in net.lines]
    drawn = {box.id for box in boxes}
    for side, counts in (("beneath", net.more_beneath), ("above", net.more_above)):
        for node, count in counts.items():
            if count and node in drawn:
                stub = f"{node}-{side}-more"
                boxes.append(Box(stub, "more", counted(count, "more line")))
                arrows.append(Arrow(*((stub, node) if side == "beneath" else (node, stub)), "MORE"))
    if cut := sum(max(0, len(line.effects) - MOST_EFFECTS) for line in net.lines):
        notes = [*notes, f"Leaves out {counted(cut, 'more effect')} of the lines shown."]
    return Diagram(title, boxes, arrows, notes)


def _arrows(lines: Sequence[NetLine]) -> Iterator[Arrow]:
    """An effect that all lines of a mode share is drawn once, from the mode, as people read it."""
    by_id = {line.scored.id: line for line in lines}
    through, modes = _upward(lines), {i: line.mode for i, line in by_id.items()}
    effects = {
        i: [e for e in line.effects[:MOST_EFFECTS] if not _has_longer_way(through, modes, line, e)]
        for i, line in by_id.items()
    }
    lines_of = Counter(line.mode for line in lines)
    naming = Counter((by_id[i].mode, effect) for i, named in effects.items() for effect in named)
    shared = [pair for pair, count in naming.items() if count == lines_of[pair[0]]]
    own = {i: [e for e in effects[i] if (line.mode, e) not in shared] for i, line in by_id.items()}
    for line_id, line in by_id.items():
        if line.cause:
            yield Arrow(line.cause, line_id, "CAUSES")
        yield Arrow(line_id, line.mode, "SHOWS_AS")
        yield from (Arrow(line_id, effect, "RESULTS_IN") for effect in own[line_id])
        for upper in line.feeds:
            # The arrow to the upper mode is enough, unless that line has effects of its own.
            if upper in by_id and (own[upper] or by_id[upper].mode not in line.effects):
                yield Arrow(line_id, upper, "FEEDS")
    yield from (Arrow(mode, effect, "RESULTS_IN") for mode, effect in shared)


def _upward(lines: Sequence[NetLine]) -> dict[str, list[str]]:
    steps = defaultdict(list)
    drawn = {line.scored.id for line in lines}
    for line in lines:
        steps[line.cause or ""].append(line.scored.id)
        steps[line.scored.id] += [line.mode, *line.effects[:MOST_EFFECTS]]
        steps[line.scored.id] += drawn.intersection(line.feeds)
    return dict(steps)


def _has_longer_way(
    steps: Mapping[str, list[str]], modes: Mapping[str, str], line: NetLine, effect: str
) -> bool:
    """Lower sheets repeat the end effect on every row, and those arrows would hide the chain.

    In a loop no arrow is dropped, since each could replace the other.
    """
    # The line feeds the lines of that effect because it names it, so they are no other way.
    starts = [s for s in steps[line.scored.id] if s != effect and modes.get(s) != effect]
    seen = reached_from(starts, steps)
    return effect in seen and line.scored.id not in seen


def _failure_box(net: Net, failure_id: str) -> Box:
    failure = net.failures[failure_id]
    style, role = _ROLES[failure.kind]
    elsewhere = f"in {failure.project}" if failure.project != net.home else None
    severity = None if failure.severity is None else f"S {failure.severity}"
    above = " · ".join(filter(None, (severity, failure.item or role, elsewhere)))
    return Box(failure_id, style, failure.name, above, marked=failure_id == net.start)


def _line_box(net: Net, line: NetLine) -> Box:
    row = line.scored
    ratings = {"S": row.severity, "O": row.occurrence, "D": row.detection}
    rated = " ".join(f"{name}{value}" for name, value in ratings.items() if value is not None)
    scores = [] if row.rpn is None else [f"RPN {row.rpn:g}"]
    scores += [f"AP {row.ap}"] if row.ap else []
    cause = f", caused by {row.cause}" if row.cause else ""
    return Box(
        row.id,
        "line",
        row.line,
        below=f"{rated}\n{' '.join(scores)}",
        hint=f"{row.line} in {line.project}: {row.mode}{cause}",
        colour=AP_COLOURS.get(row.ap or ""),
        marked=row.id == net.start,
    )
