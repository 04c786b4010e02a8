"""Lays a trace out as a tree in which every line appears once, under its longest chain."""

from dataclasses import dataclass, field

from fmea_graph.services.tracing.chain import Chain, TracedFailure, TracedLine, id_of, reached_from

Traced = TracedFailure | TracedLine


@dataclass(eq=False)
class Branch:
    """The start, a line, or an effect that is no failure mode."""

    node: Traced
    children: list["Branch"] = field(default_factory=list)
    shared: list[Traced] = field(default_factory=list)
    """It also leads to these, which appear elsewhere in the tree."""
    loops: list[Traced] = field(default_factory=list)
    """It leads back to these, which appear above it."""


def tree_of(trace: Chain) -> Branch:
    """Leaves out each shortcut: a link to something that a longer chain reaches as well."""
    nodes: dict[str, Traced] = {id_of(n): n for n in (trace.start, *trace.failures, *trace.lines)}
    start = id_of(trace.start)
    steps = _steps(trace, nodes, start)
    order, back = _without_loops(steps, start)
    parents = _parents(order, steps)

    branches = {start: Branch(trace.start)}
    for node in order[1:]:
        traced, (parent, *others) = nodes[node], parents[node]
        # A mode or a cause is shown by the line that names it, so it needs no row of its own.
        if isinstance(traced, TracedLine) or traced.kind in ("effect", "next-effect"):
            branches[node] = Branch(traced)
            branches[parent].children.append(branches[node])
        else:
            branches[node] = branches[parent]
        if steps[node] or branches[node].node is traced:
            for other in others:
                if branches[other] is not branches[parent]:
                    branches[other].shared.append(traced)
    for tail, head in back:
        branches[tail].loops.append(nodes[head])
    position = {node_id: index for index, node_id in enumerate(nodes)}
    for branch in set(branches.values()):
        branch.children.sort(key=lambda child: position[id_of(child.node)])
    return branches[start]


def _steps(trace: Chain, nodes: dict[str, Traced], start: str) -> dict[str, list[str]]:
    """The arrows in the direction of the trace."""
    steps: dict[str, list[str]] = {node: [] for node in nodes}
    up = trace.direction == "up"
    for tail, head, _ in trace.arrows:
        steps[tail if up else head].append(head if up else tail)
    if up:
        # The start's own lines lead to it, and are taken in for their effects.
        behind = reached_from([start], steps)
        for tail, head, kind in trace.arrows:
            if head == start and kind == "SHOWS_AS" and tail not in behind:
                steps[tail].remove(start)
                steps[start].append(tail)
    return {node: list(dict.fromkeys(others)) for node, others in steps.items()}


def _without_loops(
    steps: dict[str, list[str]], start: str
) -> tuple[list[str], list[tuple[str, str]]]:
    """Takes the steps that close a loop out of `steps`; gives an order for the rest, and them."""
    finished: list[str] = []
    back: list[tuple[str, str]] = []
    on_trail, seen = {start}, {start}
    trail = [(start, iter(steps[start]))]
    while trail:
        node, remaining = trail[-1]
        other = next(remaining, None)
        if other is None:
            trail.pop()
            on_trail.remove(node)
            finished.append(node)
        elif other in on_trail:
            back.append((node, other))
        elif other not in seen:
            seen.add(other)
            on_trail.add(other)
            trail.append((other, iter(steps[other])))
    for tail, head in back:
        steps[tail].remove(head)
    return finished[::-1], back


def _parents(order: list[str], steps: dict[str, list[str]]) -> dict[str, list[str]]:
    """Each node's parents without shortcuts, the one on its longest chain first."""
    length = dict.fromkeys(order, 0)
    parents: dict[str, list[str]] = {node: [] for node in order}
    for node in order:
        for other in steps[node]:
            length[other] = max(length[other], length[node] + 1)
            parents[other].append(node)
    # Only a step that skips a level can be a shortcut, so only its start is tracked, as one bit.
    skipping = [n for n in order if any(length[other] > length[n] + 1 for other in steps[n])]
    bit = {node: index for index, node in enumerate(skipping)}
    ancestors: dict[str, int] = {}
    waiting = {node: len(steps[node]) for node in order}
    for node in order:
        indirect = direct = 0
        for parent in parents[node]:
            indirect |= ancestors[parent]
            direct |= 1 << bit[parent] if parent in bit else 0
            waiting[parent] -= 1
            if not waiting[parent]:
                del ancestors[parent]
        if waiting[node]:
            ancestors[node] = indirect | direct
        kept = [p for p in parents[node] if p not in bit or not indirect >> bit[p] & 1]
        parents[node] = sorted(kept, key=lambda parent: -length[parent])
    return parents
