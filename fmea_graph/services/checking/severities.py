"""Rules on severity: one effect has one rating, and every line agrees with what is above it."""

from collections import defaultdict
from collections.abc import Iterator

from fmea_graph.model.nodes import Failure, Line
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted, some


def two_severities(context: CheckContext) -> Iterator[RawFinding]:
    namesakes = defaultdict(list)
    for effect in context.failures.values():
        if effect.kind == "effect" and _rating(effect) is not None:
            namesakes[context.keys[effect.id]].append(effect)
    for effects in namesakes.values():
        worst = max(_rating(effect) or 0 for effect in effects)
        if lower := [effect for effect in effects if _rating(effect) != worst]:
            effects.sort(key=lambda effect: -(_rating(effect) or 0))
            rated = [f"{_rating(effect)}{_where(context, effect)}" for effect in effects]
            yield RawFinding(
                next(iter(context.lines_naming.get(lower[0].id, ())), None),
                f"{quoted(effects[0].name)} is rated {some(rated, most=10)}.",
                "Agree on one rating, or reword the effects that differ",
                [context.commands.set(effect, severity=worst) for effect in lower],
            )


def stated_differs(context: CheckContext) -> Iterator[RawFinding]:
    """It is no finding where the line follows its own effect, or its mode by `worst-effect`."""
    by_mode = context.project.profile.severity_rule == "worst-effect"
    shared = {(line.mode, effect) for line in context.lines if by_mode for effect in line.effects}
    for line in context.lines:
        stated = line.said.severity
        if stated is None or line.rating is not None or line.severity is None:
            continue
        own = line.severity_from in line.effects or (line.mode, line.severity_from) in shared
        if stated != line.severity and not own:
            yield RawFinding(
                line,
                f"States severity {stated}, but inherits {line.severity}{_origin(context, line)}.",
                "Let it follow the level above, or cut the link if that is wrong",
                [_follow(context, line)],
            )
        elif (upper := _from_upper_level(context, line)) and (upper.severity or 0) < line.severity:
            yield RawFinding(
                line,
                f"Is rated {line.severity}, but the level above it has only {upper.severity} "
                f"({context.name_of(upper)}).",
                "Name the worse effect on the level above, or take that level's rating",
                [_align(context, line, upper)],
            )


def below_worst(context: CheckContext) -> Iterator[RawFinding]:
    for lines in context.lines_of.values():
        worst = max(lines, key=lambda line: line.severity or 0)
        origin = context.failures.get(worst.severity_from or 0)
        for line in lines:
            if line.severity is not None and line.severity < (worst.severity or 0):
                yield RawFinding(
                    line,
                    f"Has severity {line.severity}, but its mode {quoted(line.said.mode)} reaches "
                    f"{worst.severity} on {worst.label}.",
                    "If its cause leads to that effect too, say so; the profile's rule "
                    "`worst-effect` does it for all lines",
                    [
                        context.commands.run("link", line, origin)
                        if origin
                        else context.commands.set(line, own_severity=worst.severity)
                    ],
                )


def _rating(effect: Failure) -> int | None:
    return effect.stated_severity if effect.rating is None else effect.rating


def _where(context: CheckContext, effect: Failure) -> str:
    lines = context.lines_naming.get(effect.id, [])
    return f" ({some([line.label for line in lines[:2]], len(lines), 2)})" if lines else ""


def _origin(context: CheckContext, line: Line) -> str:
    origin = context.net.get(line.severity_from or 0)
    if isinstance(origin, Line):
        return f" from {context.name_of(origin)}"
    return f" from {quoted(origin.name)}" if isinstance(origin, Failure) else ""


def _align(context: CheckContext, line: Line, upper: Line) -> str:
    origin = context.net.get(line.severity_from or 0)
    if isinstance(origin, Failure) and upper.project == origin.project == line.project:
        return context.commands.run("link", upper, origin)
    if isinstance(origin, Failure):
        return context.commands.set(line, clear="effect", stated_severity=upper.severity)
    return _follow(context, line)


def _follow(context: CheckContext, line: Line) -> str:
    """A revised severity that repeats the stated one would, left alone, count as a new rating."""
    repeated = line.said.severity is not None and line.said.revised_severity == line.said.severity
    return context.commands.set(line, clear=["stated-severity", *["revised-severity"] * repeated])


def _from_upper_level(context: CheckContext, line: Line) -> Line | None:
    """The worst rated of the lines directly above."""
    uppers = [context.worst_above.get(failure) for failure in (line.mode, *line.effects)]
    uppers += [fed for i in line.feeds if isinstance(fed := context.net.get(i), Line)]
    rated = (upper for upper in uppers if upper and upper.severity is not None)
    return max(rated, key=lambda upper: upper.severity or 0, default=None)
