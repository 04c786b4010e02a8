"""The values and joins of a line that pass between a catalogue and a project."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.origin import Joins
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.arrows import successors
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.view import View

_BLANK = LineValues("")
_OWN = {name: getattr(_BLANK, name) for name, field in FIELDS.items() if not field.in_catalog}


def shared(said: LineValues) -> LineValues:
    """The fields that pass between a catalogue and a project, and are merged."""
    return replace(said, **_OWN)


def load_failures(view: View, lines: Collection[Line]) -> None:
    """Fetches at once what the functions below read line by line."""
    view.load_items(line.item for line in lines)
    view.many({f for line in lines for f in (line.mode, line.cause, *line.effects)}, Failure)


def as_copy(view: View, line: Line) -> LineValues:
    """Without severities, since a copy holds the catalogue's figure only as a default."""
    ends, next_effect = _effects(view, line)
    return _with_effects(line, [(text, None) for text, _ in ends], next_effect, None)


def as_entry(view: View, lines: Sequence[Line]) -> dict[int, LineValues]:
    """With severities that give each line the figure that it has now, without its project."""
    from_above = _highest_above(view, lines)
    found = {}
    for line in lines:
        ends, next_effect = _effects(view, line)
        reached = max([from_above[line.id], *(severity or 0 for _, severity in ends)])
        own = line.severity if (line.severity or 0) > reached else None
        if own and ends:
            ends[0] = (ends[0][0], own)
        found[line.id] = _with_effects(line, ends, next_effect, own)
    return found


def joins_of(view: View, line: Line, among: Collection[int] | None = None) -> Joins:
    """To failure modes and lines, by text or by hand; with `among`, only to those."""

    def wanted(node_id: int) -> bool:
        if among is not None:
            return node_id in among
        failure = view.find(node_id, Failure)
        return failure is None or failure.kind == "mode"

    by_hand = line.linked + view.one(line.mode, Failure).linked
    uppers = [o for o in by_hand if ids.kind_of(o) == ids.Kind.LINE and o in line.feeds]
    return Joins(
        line.cause if line.cause and wanted(line.cause) else None,
        tuple(sorted(filter(wanted, {*line.effects, *uppers}))),
        tuple(sorted(filter(wanted, line.cut))),
    )


def other_scales(one: Project, other: Project) -> list[str]:
    """The ratings that cannot pass between the two: a 4 of 5 is not a 4 of 10."""
    return [name for name in RATINGS if one.profile.limits(name) != other.profile.limits(name)]


def scale_notes(giver: Project, taker: Project) -> list[str]:
    def span(project: Project, rating: str) -> str:
        return "{} to {} in '{}'".format(*project.profile.limits(rating), project.name)

    return [
        f"{rating.capitalize()} runs from {span(giver, rating)} and from {span(taker, rating)}, "
        "so those ratings are left out."
        for rating in other_scales(giver, taker)
    ]


def holding_back(ratings: Collection[str], said: LineValues, base: LineValues | None) -> LineValues:
    """The values with these ratings as they were last taken, which at first is blank."""
    if not ratings:
        return said
    said = replace(said, **{name: getattr(base, name, None) for name in ratings})
    if "severity" not in ratings:
        return said
    earlier = dict(base.other_effects) if base else {}
    return replace(said, other_effects=tuple((t, earlier.get(t)) for t, _ in said.other_effects))


def _effects(view: View, line: Line) -> tuple[list[tuple[str, int | None]], str | None]:
    """Its effects, each end effect with its severity, and its next-higher effect."""
    ends: list[tuple[str, int | None]] = []
    next_effect = None
    for (text, _, kind), node in zip(effects_said(line.said), line.named_effects, strict=True):
        if node in line.cut:
            continue
        effect = view.one(node, Failure)
        if kind == "effect":
            ends.append((text, effect.severity if effect.kind == "effect" else None))
        else:
            next_effect = text
    for node in line.linked_effects:
        effect = view.one(node, Failure)
        if effect.kind == "effect" and node not in line.named_effects:
            ends.append((effect.name, effect.severity))
    return ends, next_effect


def _with_effects(
    line: Line, ends: list[tuple[str, int | None]], next_effect: str | None, own: int | None
) -> LineValues:
    effect, severity = ends[0] if ends else (None, own)
    return replace(
        shared(line.said),
        effect=effect,
        severity=severity,
        other_effects=tuple(ends[1:]),
        next_effect=next_effect,
    )


def _highest_above(view: View, lines: Sequence[Line]) -> dict[int, int]:
    """For each line, the highest severity that the others hand down to it."""
    severities = {line.id: line.severity or 0 for line in lines}
    modes = view.many({line.mode for line in lines}, Failure)
    arrows = successors([*lines, *modes.values()])
    handed: dict[int, int] = {}
    found = {}
    for members in components(arrows):
        above = max((handed.get(other, 0) for m in members for other in arrows[m]), default=0)
        found.update(dict.fromkeys(members, above))
        handed.update(dict.fromkeys(members, max(above, *(severities.get(m, 0) for m in members))))
    return found
