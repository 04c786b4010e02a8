"""Rules on severity: one effect has one rating, and every line agrees with what is above it."""

from collections import defaultdict
from collections.abc import Iterator

from fmea_graph.model.nodes import Failure, Line
from fmea_graph.services.checking.finding import Fault, quoted, some
from fmea_graph.services.checking.subject import Subject


def two_severities(subject: Subject) -> Iterator[Fault]:
    namesakes = defaultdict(list)
    for effect in subject.failures.values():
        if effect.kind == "effect" and _rating(effect) is not None:
            namesakes[subject.keys[effect.id]].append(effect)
    for effects in namesakes.values():
        worst = max(_rating(effect) or 0 for effect in effects)
        if lower := [effect for effect in effects if _rating(effect) != worst]:
            effects.sort(key=lambda effect: -(_rating(effect) or 0))
            rated = [f"{_rating(effect)}{_where(subject, effect)}" for effect in effects]
            yield Fault(
                next(iter(subject.lines_naming.get(lower[0].id, ())), None),
                f"{quoted(effects[0].name)} is rated {some(rated, most=10)}.",
                "Agree on one rating, or reword the effects that differ",
                [subject.commands.set(effect, severity=worst) for effect in lower],
            )


def stated_differs(subject: Subject) -> Iterator[Fault]:
    """It is no finding where the line follows its own effect, or its mode by `worst-effect`."""
    by_mode = subject.project.profile.severity_rule == "worst-effect"
    shared = {(line.mode, effect) for line in subject.lines if by_mode for effect in line.effects}
    for line in subject.lines:
        stated = line.said.severity
        if stated is None or line.rating is not None or line.severity is None:
            continue
        own = line.severity_from in line.effects or (line.mode, line.severity_from) in shared
        if stated != line.severity and not own:
            yield Fault(
                line,
                f"States severity {stated}, but inherits {line.severity}{_origin(subject, line)}.",
                "Let it follow the level above, or cut the link if that is wrong",
                [_follow(subject, line)],
            )
        elif (upper := _from_upper_level(subject, line)) and (upper.severity or 0) < line.severity:
            yield Fault(
                line,
                f"Is rated {line.severity}, but the level above it has only {upper.severity} "
                f"({subject.name_of(upper)}).",
                "Name the worse effect on the level above, or take that level's rating",
                [_align(subject, line, upper)],
            )


def below_worst(subject: Subject) -> Iterator[Fault]:
    for lines in subject.lines_of.values():
        worst = max(lines, key=lambda line: line.severity or 0)
        origin = subject.failures.get(worst.severity_from or 0)
        for line in lines:
            if line.severity is not None and line.severity < (worst.severity or 0):
                yield Fault(
                    line,
                    f"Has severity {line.severity}, but its mode {quoted(line.said.mode)} reaches "
                    f"{worst.severity} on {worst.label}.",
                    "If its cause leads to that effect too, say so; the profile's rule "
                    "`worst-effect` does it for all lines",
                    [
                        subject.commands.run("link", line, origin)
                        if origin
                        else subject.commands.set(line, own_severity=worst.severity)
                    ],
                )


def _rating(effect: Failure) -> int | None:
    return effect.stated_severity if effect.rating is None else effect.rating


def _where(subject: Subject, effect: Failure) -> str:
    lines = subject.lines_naming.get(effect.id, [])
    return f" ({some([line.label for line in lines[:2]], len(lines), 2)})" if lines else ""


def _origin(subject: Subject, line: Line) -> str:
    origin = subject.net.get(line.severity_from or 0)
    if isinstance(origin, Line):
        return f" from {subject.name_of(origin)}"
    return f" from {quoted(origin.name)}" if isinstance(origin, Failure) else ""


def _align(subject: Subject, line: Line, upper: Line) -> str:
    origin = subject.net.get(line.severity_from or 0)
    if isinstance(origin, Failure) and upper.project == origin.project == line.project:
        return subject.commands.run("link", upper, origin)
    if isinstance(origin, Failure):
        return subject.commands.set(line, clear="effect", stated_severity=upper.severity)
    return _follow(subject, line)


def _follow(subject: Subject, line: Line) -> str:
    """A revised severity that repeats the stated one would, left alone, count as a new rating."""
    repeated = line.said.severity is not None and line.said.revised_severity == line.said.severity
    return subject.commands.set(line, clear=["stated-severity", *["revised-severity"] * repeated])


def _from_upper_level(subject: Subject, line: Line) -> Line | None:
    """The worst rated of the lines directly above."""
    uppers = [subject.worst_above.get(failure) for failure in (line.mode, *line.effects)]
    uppers += [fed for i in line.feeds if isinstance(fed := subject.net.get(i), Line)]
    rated = (upper for upper in uppers if upper and upper.severity is not None)
    return max(rated, key=lambda upper: upper.severity or 0, default=None)
