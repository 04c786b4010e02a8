"""Rules on a line's own figures: they are on their scales, add up, and rest on something."""

import math
from collections.abc import Iterator

from fmea_graph.analysis.scoring import Ratings, Score, ratings_in, scorer
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.model.text import text_key
from fmea_graph.services.checking.commands import Commands
from fmea_graph.services.checking.finding import Fault, quoted, some
from fmea_graph.services.checking.subject import Subject, says_something
from fmea_graph.services.lines import ratings_of
from fmea_graph.services.methods.criticality import odd_effect_probabilities, odd_ratios

_ALL_RATINGS = (*RATINGS, *(f"revised_{rating}" for rating in RATINGS))
_standard = scorer(Profile())


def off_scale(subject: Subject) -> Iterator[Fault]:
    """An inherited figure counts, since it leaves the line without an RPN."""
    scales = [subject.project.profile.values(rating) for rating in _ALL_RATINGS]
    for line in subject.lines:
        said = line.said
        revised = (said.revised_severity, said.revised_occurrence, said.revised_detection)
        given = zip(_ALL_RATINGS, (*ratings_of(line), *revised), scales, strict=True)
        for rating, value, scale in given:
            if value is None or value in scale:
                continue
            origin = subject.net.get(line.severity_from or 0) if rating == "severity" else None
            yield Fault(
                line,
                f"{_words(rating).capitalize()} {value} is off the scale of {scale[0]} to "
                f"{scale[-1]}.",
                "Rate it again, or choose a profile that has its scale",
                [_rate_again(subject, line, rating, origin)],
            )


def wrong_rpns(subject: Subject) -> Iterator[Fault]:
    for line in subject.lines:
        if (stated := line.said.rpn) is not None:
            found = [(r, s.rpn) for r, s in _readings(subject, line) if s.rpn is not None]
            if found and not any(math.isclose(stated, rpn, abs_tol=0.005) for _, rpn in found):
                yield _misstated(subject, line, "rpn", f"{stated:g}", *found[0])


def wrong_aps(subject: Subject) -> Iterator[Fault]:
    for line in subject.lines:
        if (stated := line.said.ap) is not None:
            found = [(r, s.ap) for r, s in _readings(subject, line) if s.ap is not None]
            if found and all(text_key(stated) != text_key(ap) for _, ap in found):
                yield _misstated(subject, line, "ap", stated, *found[0])


def unrated(subject: Subject) -> Iterator[Fault]:
    """Only where a chain starts: an upper line may leave O and D to the lines beneath it."""
    needed = ratings_in(subject.project.profile)
    for line in () if subject.is_catalog else subject.lines:
        said = line.said
        is_root = line.cause in subject.failures and line.cause not in subject.lines_of
        by_criticality = said.severity_class and said.occurrence is None
        if is_root and not by_criticality:
            given = zip(RATINGS, ratings_of(line), strict=True)
            if missing := [name for name, value in given if value is None and name in needed]:
                yield Fault(
                    line,
                    f"Has no {some(missing).replace(' and ', ' or ')}, so it is not ranked.",
                    "Rate it",
                    [subject.commands.set(line, **dict.fromkeys(missing, "N"))],
                )


def no_control(subject: Subject) -> Iterator[Fault]:
    """Good is the better half of the scale: up to 5 of 10, or 2 of 5."""
    lowest, highest = subject.project.profile.limits("detection")
    for line in subject.lines:
        detection, control = line.said.detection, line.said.detection_control
        good = detection is not None and 2 * detection < lowest + highest
        if good and not says_something(text_key(control or "")):
            has = f"its control is {quoted(control)}" if control else "names no detection control"
            yield Fault(
                line,
                f"Has detection {detection}, but {has}.",
                f"Name the control, or rate detection {highest}",
                [subject.commands.set(line, detection_control="TEXT")],
            )


def mode_ratios(subject: Subject) -> Iterator[Fault]:
    for line, total in odd_ratios(subject.lines):
        item = subject.items[line.item].name
        yield Fault(
            line,
            f"The mode ratios of {quoted(item) if item else 'its item'}{_phase(line)} sum to "
            f"{total:g}, not 1.",
            "Add the missing mode, or correct a ratio",
            [subject.commands.set(line, mode_ratio="N")],
        )


def betas(subject: Subject) -> Iterator[Fault]:
    for line, total in odd_effect_probabilities(subject.lines):
        yield Fault(
            line,
            f"The effect probabilities of {quoted(line.said.mode)}{_phase(line)} sum to "
            f"{total:g}, not 1.",
            "Add the missing effect, or correct a probability",
            [subject.commands.set(line, effect_probability="N")],
        )


def _readings(subject: Subject, line: Line) -> Iterator[tuple[Ratings, Score]]:
    """Each score that the row can have meant, the likeliest first.

    A sheet made no slip if its figure was right before an edit, before a severity was inherited,
    or under the standard formula.
    """
    for said in filter(None, (line.sheet_said, line.said)):
        first = line.severity if said.severity is None else said.severity
        earlier = line.stated_reach if said.severity is None else None
        for severity in (first, line.severity, earlier):
            ratings = (severity, said.occurrence, said.detection)
            score = subject.score(*ratings)
            yield ratings, score
            standard = _standard(*ratings)
            yield ratings, Score(score.rpn and standard.rpn, score.ap and standard.ap)


def _misstated(
    subject: Subject, line: Line, field: str, stated: str, ratings: Ratings, right: float | str
) -> Fault:
    given = ", ".join(f"{k} {v}" for k, v in zip("SOD", ratings, strict=True) if v is not None)
    return Fault(
        line,
        f"States {field.upper()} {stated}, but {given} give {right}.",
        "Correct the rating that is wrong, or drop the stated figure",
        [subject.commands.set(line, clear=f"stated-{field}")],
    )


def _rate_again(subject: Subject, line: Line, rating: str, origin: object) -> str:
    if isinstance(origin, Line | Failure):
        owner = subject.view.project_of(origin)
        commands = subject.commands if owner == subject.project else Commands(owner.name)
        if isinstance(origin, Line):
            return commands.set(origin, own_severity="N", clear="stated-severity")
        return commands.set(origin, severity="N")
    return subject.commands.set(line, **{rating: "N"})


def _words(field: str) -> str:
    return field.replace("_", " ")


def _phase(line: Line) -> str:
    return f" in {quoted(line.said.mission_phase)}" if line.said.mission_phase else ""
