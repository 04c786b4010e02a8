"""Rules on whole chains: where they end, how often they occur, and whether they loop."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted, some
from fmea_graph.services.common.outcome import too_rare

# Each effect is one bit of a number that every node holds, so this bounds the memory per node.
_EFFECTS_AT_ONCE = 1000
_ANY_EFFECT = 1


def unreached_effects(context: CheckContext) -> Iterator[RawFinding]:
    """Where the upper level names no end effect at all, `no-effect` speaks of that instead."""
    asked: dict[str, list[tuple[Line, Failure, list[int]]]] = defaultdict(list)
    for line in context.lines:
        failures = [context.net[effect] for effect in line.effects]
        ends = {f.id: f for f in failures if isinstance(f, Failure) and f.kind == "effect"}
        uppers = [i for i in context.arrows[line.id] if i not in ends and context.arrows[i]]
        for effect in ends.values() if uppers else ():
            if effect.id in line.named_effects:
                asked[context.keys[effect.id]].append((line, effect, uppers))
    keys = list(asked)
    for start in range(0, len(keys), _EFFECTS_AT_ONCE):
        bits = {key: 2 << n for n, key in enumerate(keys[start : start + _EFFECTS_AT_ONCE])}
        starts = [upper for key in bits for _, _, uppers in asked[key] for upper in uppers]
        reached = _effects_reached(context, starts, bits)
        for key, bit in bits.items():
            for line, effect, uppers in asked[key]:
                masks = [reached[upper] for upper in uppers]
                if any(masks) and not any(mask & bit for mask in masks):
                    yield _unreached(context, line, effect, uppers[0])


def rarer_than_cause(context: CheckContext) -> Iterator[RawFinding]:
    lines = [node for node in context.net.values() if isinstance(node, Line)]
    for line, cause in too_rare(lines, context.net):
        if line.project == context.project.id:
            yield RawFinding(
                line,
                f"Has occurrence {line.said.occurrence}, but {context.name_of(cause)} beneath it "
                f"has {cause.said.occurrence}.",
                "A failure cannot be rarer than its causes, so rate one of them again",
                [context.commands.set(line, occurrence=cause.said.occurrence)],
            )


def loops(context: CheckContext) -> Iterator[RawFinding]:
    for members in components(context.arrows):
        if len(members) == 1:
            continue
        lines = [line for i in sorted(members) if isinstance(line := context.net[i], Line)]
        if own := [line for line in lines if line.project == context.project.id]:
            names = some([context.name_of(member) for member in lines[:6]], len(lines), 6)
            yield RawFinding(
                own[0],
                f"A loop runs through {names}, so they all share the worst severity.",
                "If it is no real feedback, cut it",
                [_cut(context, own[-1], set(members))],
            )


def _cut(context: CheckContext, line: Line, loop: set[int]) -> str:
    """Cuts the way on from the line."""
    onward = context.net[next(i for i in context.arrows[line.id] if i in loop)]
    lower: Node = line
    if isinstance(onward, Failure) and onward.id == line.mode:
        lower, onward = onward, context.net[next(i for i in context.arrows[onward.id] if i in loop)]
    other = context.view.project_of(onward).name if onward.project != line.project else None
    return context.commands.run("unlink", lower, onward, to_project=other)


def _effects_reached(
    context: CheckContext, starts: Sequence[int], bits: dict[str, int]
) -> dict[int, int]:
    """For each node above the starts, the bits of the end effects that it reaches."""
    region: dict[int, list[int]] = {}
    waiting = list(starts)
    while waiting:
        if (node_id := waiting.pop()) not in region:
            region[node_id] = context.arrows[node_id]
            waiting += region[node_id]
    reached: dict[int, int] = {}
    for members in components(region):
        mask = 0
        for member in members:
            node = context.net[member]
            if isinstance(node, Failure) and node.kind == "effect":
                mask |= _ANY_EFFECT | bits.get(node.key, 0)
            for other in region[member]:
                mask |= reached.get(other, 0)
        reached.update(dict.fromkeys(members, mask))
    return reached


def _unreached(context: CheckContext, line: Line, effect: Failure, upper: int) -> RawFinding:
    through = context.worst_above.get(upper) or context.net[upper]
    assert isinstance(through, Line)
    caused = context.lines_naming.get(upper, [])
    labels = [other.label for other in caused[:3] if other.cause == upper]
    way = some(labels, len(caused)) if len(labels) == len(caused[:3]) > 0 else None
    # The upper line of another project is not ours to edit.
    command, lower = ("link", through) if through.project == line.project else ("unlink", line)
    return RawFinding(
        line,
        f"Names the end effect {quoted(effect.name)}, which its chain through "
        f"{way or context.name_of(through)} does not reach.",
        "Correct the effect here, or add it to the level above",
        [context.commands.run(command, lower, effect)],
    )
