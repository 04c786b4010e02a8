"""Derives the links from a line to its next-higher failure modes and their lines."""

from collections.abc import Mapping

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.graph.draft import Draft


def feed(draft: Draft, before: Mapping[int, Node | None]) -> None:
    """Brings `linked_effects` and `feeds` up to date, given what each edited node was."""
    lines = _concerned(draft, before)
    named = {line.mode for line in lines} | {f for line in lines for f in line.named_effects}
    failures = draft.many(named, Failure)
    special = {f.id for f in failures.values() if f.linked}
    modes = {f.id for f in failures.values() if f.kind == "mode"}
    linking = []
    for line in lines:
        by_hand = line.linked or line.mode in special or line.linked_effects
        if by_hand or line.feeds or not modes.isdisjoint(line.named_effects):
            links = [o for o in line.linked + failures[line.mode].linked if o not in line.cut]
            effects = [o for o in links if ids.kind_of(o) == ids.Kind.FAILURE and o != line.mode]
            uppers = [o for o in links if ids.kind_of(o) == ids.Kind.LINE]
            linking.append((replace(line, linked_effects=tuple(dict.fromkeys(effects))), uppers))

    targets = draft.many({effect for line, _ in linking for effect in line.effects}, Failure)
    lines_of = draft.lines_of([target.id for target in targets.values() if target.kind == "mode"])
    spoken_of = {
        mode: {other for upper in own_lines for other in (upper.cause, *upper.cut)}
        for mode, own_lines in lines_of.items()
    }
    for line, uppers in linking:
        for effect in line.effects:
            if effect in lines_of and line.mode not in spoken_of[effect]:
                uppers += [upper.id for upper in lines_of[effect] if upper.id not in line.cut]
        draft.put(replace(line, feeds=tuple(sorted(set(uppers) - {line.id}))))


def _concerned(draft: Draft, before: Mapping[int, Node | None]) -> list[Line]:
    """Edited lines, and the lines whose upper modes gained, lost or changed a line."""
    lines: dict[int, Line] = {}
    upper: set[int] = set()
    relinked: list[int] = []
    for node_id, old in before.items():
        new = draft.edits[node_id]
        if type(new) is Failure:
            if new.linked != (old.linked if type(old) is Failure else ()):
                relinked.append(node_id)
        elif type(old) is Line and type(new) is Line:
            if _links(old) != _links(new):
                lines[node_id] = new
                upper.update((old.mode, new.mode))
        elif type(new) is Line:
            lines[node_id] = new
            upper.add(new.mode)
        elif type(old) is Line:
            upper.update((old.id, old.mode))
    lower = draft.linking_to([Link.RESULTS_IN, Link.FEEDS], upper, Line)
    lines.update(
        {line.id: line for line in lower + draft.linking_to([Link.SHOWS_AS], relinked, Line)}
    )
    return list(lines.values())


def _links(line: Line) -> tuple[object, ...]:
    by_hand = (line.linked, line.cut, line.linked_effects)
    return line.mode, line.cause, line.named_effects, line.feeds, by_hand
