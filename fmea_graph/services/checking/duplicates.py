"""Rules on things that were said twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.text import text_key
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted

_NOUNS = {"mode": "mode", "cause": "cause", "effect": "effect", "next-effect": "effect"}


def repeated_rows(context: CheckContext) -> Iterator[RawFinding]:
    first: dict[Hashable, Line] = {}
    for line in context.lines:
        said = line.said
        setting = (
            text_key(text) if text else "" for text in (said.mission_phase, said.local_effect)
        )
        chain = (line.mode, line.cause, line.effects, line.feeds, said.severity_class, *setting)
        if (earlier := first.setdefault(chain, line)) is not line:
            same = _ratings(earlier) == _ratings(line)
            yield RawFinding(
                line,
                f"Repeats the mode, effect and cause of {earlier.label}"
                f"{'' if same else ', with other ratings'}.",
                "Remove it, or say how it differs",
                [context.commands.run("remove", line, yes=True)],
            )


def near_duplicates(context: CheckContext) -> Iterator[RawFinding]:
    """Among causes, among effects, and among the modes of one function."""
    groups: dict[Hashable, dict[str, Failure]] = defaultdict(dict)
    for failure in context.failures.values():
        group = groups[context.wordings[failure.id], failure.kind, failure.function]
        group.setdefault(context.keys[failure.id], failure)
    for group in groups.values():
        if len(group) == 1:
            continue
        usual, *others = sorted(group.values(), key=lambda f: -len(_lines(context, f)))
        for other in others:
            lines, usual_lines = _lines(context, other), _lines(context, usual)
            where = f" ({usual_lines[0].label})" if usual_lines else ""
            yield RawFinding(
                lines[0] if lines else None,
                f"The {_NOUNS[other.kind]} {quoted(other.name)} reads like "
                f"{quoted(usual.name)}{where}.",
                "If they are one failure, merge them",
                [context.commands.run("merge", other, usual)],
            )


def _lines(context: CheckContext, failure: Failure) -> list[Line]:
    return context.lines_of.get(failure.id) or context.lines_naming.get(failure.id, [])


def _ratings(line: Line) -> tuple[int | None, ...]:
    return line.severity, line.said.occurrence, line.said.detection
