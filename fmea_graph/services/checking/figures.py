"""Rules on a line's own figures: they are on their scales, add up, and rest on something."""

import math
from collections.abc import Iterator

from fmea_graph.analysis.scoring import Ratings, Score, ratings_in, scorer
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.model.text import text_key
from fmea_graph.services.checking.commands import Commands
from fmea_graph.services.checking.context import CheckContext, says_something
from fmea_graph.services.checking.finding import RawFinding, quoted, some
from fmea_graph.services.common.scored_lines import ratings_of
from fmea_graph.services.methods.criticality import odd_effect_probabilities, odd_ratios

_ALL_RATINGS = (*RATINGS, *(f"revised_{rating}" for rating in RATINGS))
_standard = scorer(Profile())


def off_scale(context: CheckContext) -> Iterator[RawFinding]:
    """An inherited figure counts, since it leaves the line without an RPN."""
    scales = [context.project.profile.values(rating) for rating in _ALL_RATINGS]
    for line in context.lines:
        said = line.said
        revised = (said.revised_severity, said.revised_occurrence, said.revised_detection)
        given = zip(_ALL_RATINGS, (*ratings_of(line), *revised), scales, strict=True)
        for rating, value, scale in given:
            if value is None or value in scale:
                continue
            origin = context.net.get(line.severity_from or 0) if rating == "severity" else None
            yield RawFinding(
                line,
                f"{_words(rating).capitalize()} {value} is off the scale of {scale[0]} to "
                f"{scale[-1]}.",
                "Rate it again, or choose a profile that has its scale",
                [_rate_again(context, line, rating, origin)],
            )


def wrong_rpns(context: CheckContext) -> Iterator[RawFinding]:
    for line in context.lines:
        if (stated := line.said.rpn) is not None:
            found = [(r, s.rpn) for r, s in _readings(context, line) if s.rpn is not None]
            if found and not any(math.isclose(stated, rpn, abs_tol=0.005) for _, rpn in found):
                yield _misstated(context, line, "rpn", f"{stated:g}", *found[0])


def wrong_aps(context: CheckContext) -> Iterator[RawFinding]:
    for line in context.lines:
        if (stated := line.said.ap) is not None:
            found = [(r, s.ap) for r, s in _readings(context, line) if s.ap is not None]
            if found and all(text_key(stated) != text_key(ap) for _, ap in found):
                yield _misstated(context, line, "ap", stated, *found[0])


def unrated(context: CheckContext) -> Iterator[RawFinding]:
    """Only where a chain starts: an upper line may leave O and D to the lines beneath it."""
    needed = ratings_in(context.project.profile)
    for line in () if context.is_catalog else context.lines:
        said = line.said
        is_root = line.cause in context.failures and line.cause not in context.lines_of
        by_criticality = said.severity_class and said.occurrence is None
        if is_root and not by_criticality:
            given = zip(RATINGS, ratings_of(line), strict=True)
            if missing := [name for name, value in given if value is None and name in needed]:
                yield RawFinding(
                    line,
                    f"Has no {some(missing).replace(' and ', ' or ')}, so it is not ranked.",
                    "Rate it",
                    [context.commands.set(line, **dict.fromkeys(missing, "N"))],
                )


def no_control(context: CheckContext) -> Iterator[RawFinding]:
    """Good is the better half of the scale: up to 5 of 10, or 2 of 5."""
    lowest, highest = context.project.profile.limits("detection")
    for line in context.lines:
        detection, control = line.said.detection, line.said.detection_control
        good = detection is not None and 2 * detection < lowest + highest
        if good and not says_something(text_key(control or "")):
            has = f"its control is {quoted(control)}" if control else "names no detection control"
            yield RawFinding(
                line,
                f"Has detection {detection}, but {has}.",
                f"Name the control, or rate detection {highest}",
                [context.commands.set(line, detection_control="TEXT")],
            )


def mode_ratios(context: CheckContext) -> Iterator[RawFinding]:
    for line, total in odd_ratios(context.lines):
        item = context.items[line.item].name
        yield RawFinding(
            line,
            f"The mode ratios of {quoted(item) if item else 'its item'}{_phase(line)} sum to "
            f"{total:g}, not 1.",
            "Add the missing mode, or correct a ratio",
            [context.commands.set(line, mode_ratio="N")],
        )


def betas(context: CheckContext) -> Iterator[RawFinding]:
    for line, total in odd_effect_probabilities(context.lines):
        yield RawFinding(
            line,
            f"The effect probabilities of {quoted(line.said.mode)}{_phase(line)} sum to "
            f"{total:g}, not 1.",
            "Add the missing effect, or correct a probability",
            [context.commands.set(line, effect_probability="N")],
        )


def _readings(context: CheckContext, line: Line) -> Iterator[tuple[Ratings, Score]]:
    """Each score that the row can have meant, the likeliest first.

    A sheet made no slip if its figure was right before an edit, before a severity was inherited,
    or under the standard formula.
    """
    for said in filter(None, (line.sheet_said, line.said)):
        first = line.severity if said.severity is None else said.severity
        earlier = line.stated_reach if said.severity is None else None
        for severity in (first, line.severity, earlier):
            ratings = (severity, said.occurrence, said.detection)
            score = context.score(*ratings)
            yield ratings, score
            standard = _standard(*ratings)
            yield ratings, Score(score.rpn and standard.rpn, score.ap and standard.ap)


def _misstated(
    context: CheckContext, line: Line, field: str, stated: str, ratings: Ratings, right: float | str
) -> RawFinding:
    given = ", ".join(f"{k} {v}" for k, v in zip("SOD", ratings, strict=True) if v is not None)
    return RawFinding(
        line,
        f"States {field.upper()} {stated}, but {given} give {right}.",
        "Correct the rating that is wrong, or drop the stated figure",
        [context.commands.set(line, clear=f"stated-{field}")],
    )


def _rate_again(context: CheckContext, line: Line, rating: str, origin: object) -> str:
    if isinstance(origin, Line | Failure):
        owner = context.view.project_of(origin)
        commands = context.commands if owner == context.project else Commands(owner.name)
        if isinstance(origin, Line):
            return commands.set(origin, own_severity="N", clear="stated-severity")
        return commands.set(origin, severity="N")
    return context.commands.set(line, **{rating: "N"})


def _words(field: str) -> str:
    return field.replace("_", " ")


def _phase(line: Line) -> str:
    return f" in {quoted(line.said.mission_phase)}" if line.said.mission_phase else ""
