"""The interface of a ranking method: its input, its result, and the lines that it leaves out."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec.structs import replace

from fmea_graph.analysis.scoring import Ratings, Score, on_scale, ratings_in, scorer
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.messages import NO_REMEDIES, Message, worded
from fmea_graph.model.nodes import Line, Project
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.wording import some
from fmea_graph.services.common.scored_lines import ratings_of
from fmea_graph.services.graph.view import View

if TYPE_CHECKING:
    from fmea_graph.services.methods.design_model import Design


class RatedLine(msgspec.Struct, frozen=True, gc=False):
    """A line with the ratings that count."""

    line: Line
    ratings: Ratings
    score: Score


class RankingContext:
    """A project's lines, with their first or their revised ratings.

    `threshold` and `critical_rpn` count instead of the profile's; `phase` keeps the lines of one
    mission phase, and those that name none.
    """

    def __init__(
        self,
        view: View,
        project: Project,
        *,
        revised: bool = False,
        threshold: float | None = None,
        critical_rpn: float | None = None,
        phase: str | None = None,
    ) -> None:
        self.view, self.project, self.profile = view, project, project.profile
        self.revised, self.phase = revised, phase
        self.score = scorer(self.profile)
        self.thresholds = self.profile.thresholds
        for key, value in (("sensitivity", threshold), ("critical_rpn", critical_rpn)):
            if value is not None:
                require_positive("critical RPN" if key == "critical_rpn" else "threshold", value)
                self.thresholds = replace(self.thresholds, **{key: value})

    def unrevised(self) -> "RankingContext":
        limits = self.thresholds
        return RankingContext(
            self.view,
            self.project,
            threshold=limits.sensitivity,
            critical_rpn=limits.critical_rpn,
            phase=self.phase,
        )

    @cached_property
    def lines(self) -> list[RatedLine]:
        """In sheet order."""
        lines = self.view.lines(self.project.id)
        if self.phase is not None:
            lines = _in_phase(lines, self.phase)
        score, revised = self.score, self.revised
        return [
            RatedLine(line, ratings := ratings_of(line, revised=revised), score(*ratings))
            for line in lines
        ]

    @cached_property
    def design(self) -> "Design":
        from fmea_graph.services.methods.design_model import Design

        return Design(self.view, self.project)

    @cached_property
    def rpn_ratings(self) -> tuple[str, ...]:
        return ratings_in(self.profile)

    def unrated(self, rated: RatedLine, needed: Sequence[str] = RATINGS) -> list[str]:
        """Those of the ratings that the line lacks, or has off their scale."""
        known = on_scale(self.profile, rated.ratings)
        return [r for r, value in zip(RATINGS, known, strict=True) if value is None and r in needed]


class Figures(msgspec.Struct, frozen=True):
    """A method's result for the lines that it was given, in their order."""

    keys: Sequence[Any]
    """The highest is the worst. One line's key does not depend on which others were given."""
    values: Sequence[tuple[Any, ...]] = ()
    """For the method's `columns`."""
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Method:
    name: str
    description: str
    figure: str
    """The column that it ranks by."""
    lacks: Callable[[RankingContext, RatedLine], Sequence[str]]
    """The inputs that a line is missing."""
    evaluate: Callable[[RankingContext, Sequence[RatedLine]], Figures]
    """Is given at least one line, and only those that lack nothing."""
    columns: tuple[str, ...] = ()
    """What it adds to a line."""
    uses_ratings: bool = True


def find_usable(
    rated_lines: Iterable[RatedLine], lacks: Callable[[RatedLine], Sequence[str]]
) -> tuple[list[RatedLine], list[str]]:
    """The lines that lack nothing, and a note that names what the others lack."""
    usable, left_out = [], 0
    lacking = defaultdict(list)
    for rated in rated_lines:
        if missing := lacks(rated):
            left_out += 1
            for name in missing:
                lacking[name].append(rated.line.label)
        else:
            usable.append(rated)
    reasons = (
        f"{worded(name, NO_REMEDIES)} ({some(labels, 3)})" for name, labels in lacking.items()
    )
    note = f"Left out {counted(left_out, 'line')}. Missing: {'; '.join(reasons)}."
    if remedies := [name.remedy for name in lacking if isinstance(name, Message)]:
        note = Message(note, remedies[0])
    return usable, [note] if left_out else []


def require_positive(name: str, value: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < math.inf:
        raise InputError(f"The {name} must be a number above 0, not {value!r}.")


def _in_phase(lines: list[Line], phase: str) -> list[Line]:
    """The lines of one mission phase, and those that name none."""
    named = {
        text_key(n.said.mission_phase): n.said.mission_phase for n in lines if n.said.mission_phase
    }
    if text_key(phase) not in named:
        raise NotFoundError(f"No line has the mission phase '{phase}'.", named.values())
    return [n for n in lines if text_key(n.said.mission_phase or "") in ("", text_key(phase))]
