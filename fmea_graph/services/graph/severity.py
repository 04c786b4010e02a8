"""Severity inheritance: a line's severity is the highest rating that it reaches along the arrows.

Beside it, each node holds the highest *stated* figure that it reaches. A line that states more than
that keeps its figure as its own rating; any other follows what is above it, up or down.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import chain, filterfalse

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import above
from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Node, Project
from fmea_graph.services.graph.draft import Draft

_NONE = -1
Reach = tuple[int, int | None, int, bool]
"""Severity, the node whose rating it is, highest stated figure, and whether any rating is firm."""
_Arrows = dict[int, Sequence[int]]
_Own = tuple[dict[int, int], int, bool]
"""The ratings that some nodes hold themselves, and the last two parts of their `Reach`."""


def inherit(draft: Draft, before: Mapping[int, Node | None]) -> None:
    """Updates the severities that the edits can affect, given what each edited node was."""
    recompute(draft, _seeds(draft, before))


def recompute(draft: Draft, seeds: Collection[int]) -> None:
    """Works out afresh the severity of these lines and failures and of all beneath them."""
    region, worst_effect = _beneath(draft, seeds)
    lines = [node for node in region.values() if type(node) is Line]
    failures = {node.id for node in region.values() if type(node) is Failure}
    failures |= {line.mode for line in lines}
    adjacent = draft.linking_to([Link.CAUSES, Link.SHOWS_AS], failures, Line)

    arrows = _arrows(region, lines, adjacent, worst_effect)
    border = filterfalse(region.__contains__, chain.from_iterable(arrows.values()))
    reach = {i: _stored_reach(node) for i, node in draft.many(set(border), Node).items()}

    own: dict[int, int] = {}
    for members in components(arrows):
        if len(members) > 1:
            members.sort()
            draft.in_loops.update(members)
        _work_out(members, region, arrows, reach, own)
    _show_on_lines(draft, lines, reach, own)
    _show_on_failures(draft, failures, adjacent, reach)


def _arrows(
    region: Mapping[int, Node], lines: list[Line], adjacent: list[Line], worst_effect: set[int]
) -> _Arrows:
    """Each mode comes before its lines, so most nodes find what is above them worked out."""
    of_failures: dict[int, list[int]] = {i: [] for i, n in region.items() if type(n) is Failure}
    for line in adjacent:
        if line.cause in of_failures:
            of_failures[line.cause].append(line.id)
        if worst_effect and line.mode in of_failures and line.project in worst_effect:
            of_failures[line.mode].append(line.id)
    arrows: _Arrows = {}
    for line in lines:
        if line.mode in of_failures:
            arrows[line.mode] = of_failures.pop(line.mode)
        arrows[line.id] = above(line)
    arrows.update(of_failures)
    return arrows


def _work_out(
    members: list[int],
    nodes: Mapping[int, Node],
    arrows: _Arrows,
    reach: dict[int, Reach],
    own: dict[int, int],
) -> None:
    """The members of a loop all reach the same; a node in no loop is the only member."""
    severity, source, stated_above, firm = _NONE, None, _NONE, False
    for member in members:
        for other in arrows[member]:
            if (found := reach.get(other)) is not None:
                if found[0] > severity:
                    severity, source = found[0], found[1]
                if found[2] > stated_above:
                    stated_above = found[2]
                firm = firm or found[3]

    if len(members) > 1:
        ratings, stated, firm = _own_in_loop([nodes[i] for i in members], arrows, reach)
    else:
        ratings, stated, firm = _own_ratings([nodes[members[0]]], stated_above, firm)
    if ratings:
        own.update(ratings)
        for member, rating in ratings.items():
            if rating > severity:
                severity, source = rating, member
    for member in members:
        reach[member] = (severity, source, stated, firm)


def _own_ratings(nodes: list[Node], stated_above: int, firm: bool) -> _Own:
    """Of nodes that all reach each other, given what lies above them."""
    stated, own = stated_above, {}
    for node in nodes:
        rating, figure = _ratings(node)
        if figure is not None and figure > stated_above:
            stated = max(stated, figure)
            rating = figure if rating is None else rating
        if rating is not None:
            own[node.id], firm = rating, True
    if not firm:
        lines = (node for node in nodes if isinstance(node, Line))
        own = {n.id: n.default_severity for n in lines if n.default_severity is not None}
    return own, stated, firm


def _own_in_loop(members: list[Node], arrows: _Arrows, reach: dict[int, Reach]) -> _Own:
    """`worst-effect` makes a loop of a mode and its lines, but a line's siblings are not above it.

    So what they state takes the place of neither its stated figure nor its catalogue's default.
    """
    nodes = {node.id: node for node in members}

    def is_own_line(mode: int, other: Node) -> bool:
        return isinstance(other, Line) and other.mode == mode != other.cause

    upward = {
        i: [o for o in arrows[i] if o in nodes and not is_own_line(i, nodes[o])] for i in nodes
    }
    own: dict[int, int] = {}
    done: dict[int, tuple[int, bool]] = {}
    for group in components(upward):
        over = [reach[o][2:] for i in group for o in arrows[i] if o in reach]
        over += [done[o] for i in group for o in upward[i] if o in done]
        ratings, stated, firm = _own_ratings([nodes[i] for i in group], *_highest(over))
        own |= ratings
        done.update(dict.fromkeys(group, (stated, firm)))
    return dict(sorted(own.items())), *_highest(done.values())


def _highest(found: Collection[tuple[int, bool]]) -> tuple[int, bool]:
    return max((stated for stated, _ in found), default=_NONE), any(firm for _, firm in found)


def _show_on_lines(
    draft: Draft, lines: list[Line], reach: dict[int, Reach], own: dict[int, int]
) -> None:
    for line in lines:
        severity, source, stated, firm = reach[line.id]
        draft.put(
            replace(
                line,
                severity=_known(severity),
                own_severity=own.get(line.id),
                stated_reach=_known(stated),
                severity_from=source,
                provisional=source is not None and not firm,
            )
        )


def _show_on_failures(
    draft: Draft, failures: set[int], adjacent: list[Line], reach: dict[int, Reach]
) -> None:
    """Stores what each failure reaches. A mode shows the highest severity of its lines."""
    of_lines: dict[int, int] = {}
    for line in adjacent:
        severity = reach[line.id][0] if line.id in reach else _figure(line.severity)
        if severity > of_lines.get(line.mode, _NONE):
            of_lines[line.mode] = severity
    for failure in draft.many(failures, Failure).values():
        severity, source, stated, firm = reach.get(failure.id) or _stored_reach(failure)
        draft.put(
            replace(
                failure,
                severity=_known(max(severity, of_lines.get(failure.id, _NONE))),
                reach=_known(severity),
                stated_reach=_known(stated),
                severity_from=source,
                provisional=source is not None and not firm,
            )
        )


def _seeds(draft: Draft, before: Mapping[int, Node | None]) -> set[int]:
    """The nodes whose ratings or outgoing arrows have changed."""
    seeds: set[int | None] = set()
    for node_id, old in before.items():
        new = draft.edits[node_id]
        if type(old) is Line and type(new) is Line:
            if _inputs(old) != _inputs(new):
                seeds.add(node_id)
            if old.cause != new.cause:
                seeds.update((old.cause, new.cause))
            if old.mode != new.mode:
                seeds.add(old.mode)
        elif type(new) is Line:
            seeds.update((node_id, new.cause))
        elif type(old) is Line:
            seeds.update((old.cause, old.mode))
        elif isinstance(new, Failure):
            seeds.add(node_id)
        elif old and new and _rule(old) != _rule(new):
            seeds.update(line.mode for line in draft.all(node_id, Line))
    return {seed for seed in seeds if seed is not None}


def _rule(node: Node) -> str | None:
    return node.profile.severity_rule if isinstance(node, Project) else None


def _beneath(draft: Draft, seeds: Collection[int]) -> tuple[dict[int, Node], set[int]]:
    """The seeds with all beneath them, and the projects there that ask for `worst-effect`.

    The store knows all arrows but the draft's own, which are followed here.
    """
    unstored: dict[int, list[int]] = {}
    for line in draft.edits.values():
        if type(line) is Line and line.id not in seeds:
            for other in above(line):
                unstored.setdefault(other, []).append(line.id)
    region: dict[int, Node] = {}
    worst_effect: set[int] = set()
    while seeds:
        stored = draft.stored.reach(draft.not_new(seeds), "down")
        found = draft.many(sorted({*seeds, *stored}), Node)
        region.update(found)
        projects = draft.many(ids.projects_of(found), Project)
        worst_effect |= {
            i for i, p in projects.items() if p.profile.severity_rule == "worst-effect"
        }
        lines = [node for node in found.values() if type(node) is Line]
        further = {line.cause for line in lines if line.cause}
        further.update(line.mode for line in lines if worst_effect and line.project in worst_effect)
        further.update(lower for upper in unstored.keys() & found for lower in unstored[upper])
        seeds = further.difference(region)
    return region, worst_effect


def _inputs(line: Line) -> tuple[object, ...]:
    # An undo puts derived figures back, and they may be out of date.
    derived = (line.severity, line.own_severity, line.stated_reach, line.severity_from)
    return above(line), _ratings(line), line.default_severity, derived, line.provisional


def _ratings(node: Node) -> tuple[int | None, int | None]:
    """The node's rating as made here, and as stated."""
    if type(node) is Line:
        return node.rating, node.said.severity
    assert isinstance(node, Failure)
    return node.rating, node.stated_severity


def _stored_reach(node: Node) -> Reach:
    assert isinstance(node, Line | Failure)
    severity = node.severity if isinstance(node, Line) else node.reach
    firm = severity is not None and not node.provisional
    return _figure(severity), node.severity_from, _figure(node.stated_reach), firm


def _figure(value: int | None) -> int:
    return _NONE if value is None else value


def _known(value: int) -> int | None:
    return None if value == _NONE else value
