"""The few causes whose improvement removes the most risk, in one project or in all.

Occurrence and detection never propagate and a line has one cause, so no two fixes share a gain.
That makes the best N simply the N largest, and the best within a budget a knapsack.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from fmea_graph.analysis.ranks import steady
from fmea_graph.analysis.scoring import Score, scorer
from fmea_graph.model import ids
from fmea_graph.model.assessments import Fix, Fixes
from fmea_graph.model.errors import InputError
from fmea_graph.model.loops import components
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Line, Project, Source
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.typed_values import require_count
from fmea_graph.model.values import LineValues
from fmea_graph.model.wording import some
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.scored_lines import ratings_of
from fmea_graph.services.graph.edits import require_rating
from fmea_graph.services.graph.view import View

Goal = Literal["priority", "rpn"]


@dataclass(frozen=True)
class Improvement:
    """The ratings that a fix reaches. With neither given, occurrence falls to its lowest."""

    occurrence: int | None = None
    detection: int | None = None
    revised: bool = False
    """It starts from the revised ratings."""


@dataclass(slots=True)
class _Cause:
    name: str
    high: int = 0
    rpn: float = 0
    cost: float | None = None
    lines: list[int] = field(default_factory=list)
    catalog: int | None = None

    def add(self, high: int, rpn: float, cost: float | None, lines: Sequence[int]) -> None:
        self.high += high
        self.rpn += rpn
        self.lines += lines
        # A sheet repeats the cost of one action on each line that it helps.
        self.cost = self.cost if cost is None else max(cost, self.cost or 0)

    def gain(self, by: Goal) -> float:
        return self.high if by == "priority" else steady(self.rpn)


class _Tally:
    """What each cause would remove, over some projects."""

    def __init__(self, improvement: Improvement, published: dict[int, list[Line]]) -> None:
        self.improvement, self.published = improvement, published
        self.causes: dict[int, _Cause] = {}
        self.copied: list[tuple[int, int]] = []
        """A cause, and a catalogue line that has the same one."""
        self.high, self.unrated = 0, 0
        self.rpn: float = 0

    def add(self, view: View, project: Project) -> None:
        score, goal = scorer(project.profile), self.improvement
        for rating in ("occurrence", "detection"):
            if getattr(goal, rating) is not None:
                require_rating(project, rating, getattr(goal, rating))
        to_occurrence = goal.occurrence
        if to_occurrence is None and goal.detection is None:
            to_occurrence = project.profile.limits("occurrence")[0]
        # A view of its own lets go of one project's lines before the next is read.
        for line in View(view.reader).lines(project.id):
            severity, occurrence, detection = ratings_of(line, revised=goal.revised)
            lowered = _lower(occurrence, to_occurrence), _lower(detection, goal.detection)
            self._count(line, score(severity, occurrence, detection), score(severity, *lowered))

    def _count(self, line: Line, before: Score, after: Score) -> None:
        node = line.cause or line.mode
        if node not in self.causes:
            self.causes[node] = _Cause(_cause_text(line.said))
        gains = before.high - after.high, (before.rpn or 0) - (after.rpn or 0)
        self.causes[node].add(*gains, line.said.action_cost, [line.id] if any(gains) else [])
        self.high += before.high
        self.rpn += before.rpn or 0
        self.unrated += before.rpn is None
        entries = [(entry.id, entry.said) for entry in self.published.get(line.id, ())]
        entries += [(line.origin.line, line.origin.said)] if line.origin else []
        for entry, said in entries:
            if text_key(_cause_text(said)) == text_key(_cause_text(line.said)):
                self.copied.append((node, entry))

    def join_copies(self, view: View) -> None:
        """Makes one cause of all that were copied from one cause of a catalogue."""
        entries = view.many({entry for _, entry in self.copied}, Line).values()
        same = defaultdict(list)
        for one, other in (*self.copied, *((e.id, e.cause or e.mode) for e in entries)):
            same[one].append(other)
            same[other].append(one)
        for group in components(same):
            first, *others = sorted(node for node in group if node in self.causes)
            entry = min(node for node in group if ids.kind_of(node) == Line.KIND)
            self.causes[first].catalog = ids.project_of(entry)
            for copy in map(self.causes.pop, others):
                self.causes[first].add(copy.high, copy.rpn, copy.cost, copy.lines)


def fixes(
    view: View,
    projects: Sequence[Project],
    improvement: Improvement,
    *,
    by: Goal | None,
    top: int | None,
    budget: float | None,
) -> Fixes:
    """With no goal, by priority if any fix gains by it."""
    _check_options(by, top, budget)
    tally = _Tally(improvement, _published(view, projects))
    for project in projects:
        tally.add(view, project)
    tally.join_copies(view)
    names = {project.id: project.name for project in view.projects()}
    notes = [_assumption(improvement)]
    if by is None:
        by = "priority" if any(cause.high > 0 for cause in tally.causes.values()) else "rpn"
        notes += ["No fix removes a high-priority line, so they go by RPN."] * (by == "rpn")
    useful = [cause for cause in tally.causes.values() if cause.gain(by) > 0]
    useful.sort(key=lambda cause: (cause.gain(by), cause.rpn, cause.high), reverse=True)
    if budget is None:
        chosen, exact = useful[: top or 10], True
        notes.append(f"Exact: no other {counted(len(chosen), 'cause')} would remove more.")
    else:
        chosen, exact = _within(useful, by, budget, notes)
    found = tuple(_running(names, chosen))
    if found:
        removed = f"{found[-1].total_rpn_removed:,} of {_plain(tally.rpn):,} RPN"
        high = f"{found[-1].total_high_removed:,} of {counted(tally.high, 'high-priority line')}"
        notes.append(f"Together they remove {f'{high}, and ' * (tally.high > 0)}{removed}.")
    elif not useful:
        notes[-1] = "No cause's improvement removes any."
    notes += [f"Left out {counted(tally.unrated, 'line')} without an RPN."] * (tally.unrated > 0)
    return Fixes(by, found, tally.high, _plain(tally.rpn), exact, tuple(notes))


def all_projects(view: View) -> list[Project]:
    """Catalogues count only where there is nothing else."""
    projects = [project for project in view.projects() if project.kind != "catalog"]
    return projects or [find_project(view, None)]


def _published(view: View, projects: Sequence[Project]) -> dict[int, list[Line]]:
    """The catalogue lines that were made from each line of these projects."""
    numbers = {project.id for project in projects}
    pairs = [
        pair
        for catalog in view.projects()
        if catalog.kind == "catalog"
        for source in view.all(catalog.id, Source)
        if source.copy and source.copy.published_from in numbers
        for pair in source.copy.pairs().items()
    ]
    entries = view.many((entry for _, entry in pairs if entry), Line)
    found = defaultdict(list)
    for line, entry in pairs:
        if entry in entries:
            found[line].append(entries[entry])
    return found


def _check_options(by: str | None, top: int | None, budget: float | None) -> None:
    require_count("top", top)
    if by not in (None, "priority", "rpn"):
        raise InputError(f"Fixes go by priority or by rpn, not by '{by}'.")
    if budget is not None and not 0 <= budget < math.inf:
        raise InputError(f"The budget must be a number from 0 up, not {budget}.")
    if budget is not None and top is not None:
        raise InputError("Give a budget or a number of fixes, not both.")


def _within(
    useful: list[_Cause], by: Goal, budget: float, notes: list[str]
) -> tuple[list[_Cause], bool]:
    from fmea_graph.analysis.budget import within_budget

    priced = [cause for cause in useful if cause.cost is not None]
    if useful and not priced:
        text = "A budget needs action costs, and no cause worth fixing has one."
        raise InputError(Message(text, Remedy.SET_COSTS))
    if unpriced := [cause.name for cause in useful if cause.cost is None]:
        count = counted(len(unpriced), "cause")
        notes.append(f"Left out {count} without an action cost: {some(unpriced, 3)}.")
    gains, costs = [cause.gain(by) for cause in priced], [cause.cost or 0 for cause in priced]
    chosen, exact, bound = within_budget(gains, costs, budget)
    if exact:
        notes.append(f"Exact: no other choice within {_plain(budget):,} would remove more.")
    else:
        notes.append(f"Not proven best: another choice might remove up to {_plain(bound):,}.")
    return [priced[index] for index in chosen], exact


def _running(names: dict[int, str], chosen: Sequence[_Cause]) -> Iterator[Fix]:
    total = _Cause("", cost=0)
    for rank, cause in enumerate(chosen, 1):
        total.high += cause.high
        total.rpn += cause.rpn
        total.cost = None if total.cost is None or cause.cost is None else total.cost + cause.cost
        yield Fix(
            rank,
            cause.name,
            *_figures(cause),
            *_figures(total),
            tuple(names[number] for number in dict.fromkeys(map(ids.project_of, cause.lines))),
            names.get(cause.catalog or 0),
            tuple(map(ids.public, cause.lines)),
        )


def _figures(cause: _Cause) -> tuple[int, float, float | None]:
    return cause.high, _plain(cause.rpn), None if cause.cost is None else _plain(cause.cost)


def _assumption(goal: Improvement) -> str:
    ratings = ("occurrence", goal.occurrence), ("detection", goal.detection)
    reached = [f"{rating} to {value}" for rating, value in ratings if value is not None]
    return (
        f"Assumes that a fix lowers {' and '.join(reached) or 'occurrence to its lowest rating'} "
        "on every line of its cause, and changes no other line."
    )


def _cause_text(said: LineValues) -> str:
    """A line that names no cause is fixed at its mode."""
    return said.cause or said.mode


def _lower(rating: int | None, to: int | None) -> int | None:
    return rating if rating is None or to is None else min(rating, to)


def _plain(figure: float) -> float:
    figure = steady(figure)
    return int(figure) if figure.is_integer() else figure
