"""Ranks by criticality after MIL-STD-1629A: by rates where a line has them, else by its level."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from fmea_graph.analysis.criticality import (
    PROBABILITY_LEVELS,
    SEVERITY_CLASSES,
    ModeCriticality,
    mode_criticality,
    not_whole,
    sums,
)
from fmea_graph.model.nodes import Line
from fmea_graph.model.paths import path_text
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.wording import some
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine


class Inputs(NamedTuple):
    severity_class: str | None
    failure_rate: float | None
    mode_ratio: float | None
    effect_probability: float | None
    hours: float | None
    probability_level: str | None

    def figures(self) -> ModeCriticality | None:
        if self.failure_rate is None or self.mode_ratio is None or self.hours is None:
            return None
        return mode_criticality(
            self.failure_rate, self.mode_ratio, self.hours, self.effect_probability
        )

    def level(self) -> str | None:
        figures = self.figures()
        return figures.probability_level if figures else self.probability_level


_STATED = attrgetter(*Inputs._fields)
_REVISED = attrgetter(*(f"revised_{name}" for name in Inputs._fields))
_COLUMNS = (
    *("severity_class", "mission_phase", "failure_rate", "mode_ratio", "effect_probability"),
    *("hours", "mode_rate", "criticality", "item_criticality", "probability", "probability_level"),
)


def inputs_of(line: Line, *, revised: bool) -> Inputs:
    """With `revised`, each revised figure where there is one."""
    if not revised:
        return Inputs(*_STATED(line.said))
    pairs = zip(_STATED(line.said), _REVISED(line.said), strict=True)
    return Inputs(*(stated if later is None else later for stated, later in pairs))


def odd_ratios(lines: Iterable[Line], *, revised: bool = False) -> list[tuple[Line, float]]:
    """The first line and the sum of each item whose mode ratios do not make 1."""
    given = ((line, inputs_of(line, revised=revised).mode_ratio) for line in lines)
    return _not_whole([(n.item, n, n.mode, ratio) for n, ratio in given if ratio is not None])


def odd_effect_probabilities(
    lines: Iterable[Line], *, revised: bool = False
) -> list[tuple[Line, float]]:
    """The first line and the sum of each mode whose effect probabilities do not make 1."""
    given = ((line, inputs_of(line, revised=revised)) for line in lines)
    return _not_whole(
        [
            (line.mode, line, (_outcome(line), inputs.severity_class), inputs.effect_probability)
            for line, inputs in given
            if inputs.effect_probability is not None
        ]
    )


def lacks(context: RankingContext, rated: RatedLine) -> Sequence[str]:
    given = inputs_of(rated.line, revised=context.revised)
    rates = {"failure rate": given.failure_rate, "mode ratio": given.mode_ratio}
    missing = [name for name, value in (rates | {"hours": given.hours}).items() if value is None]
    if missing and given.probability_level:
        return () if given.severity_class else ["severity class"]
    return ["rates or a probability level"] if len(missing) == 3 else missing


def _evaluate(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
    lines = [rated.line for rated in usable]
    inputs = [inputs_of(line, revised=context.revised) for line in lines]
    found = [given.figures() for given in inputs]
    terms = [
        ((line.item, given.severity_class), (_outcome(line), given), figures.criticality)
        for line, given, figures in zip(lines, inputs, found, strict=True)
        if figures and given.severity_class
    ]
    by_item = sums(terms)
    keys: list[tuple[float, ...]] = []
    values: list[tuple[Any, ...]] = []
    for line, given, figures in zip(lines, inputs, found, strict=True):
        stated = given.severity_class, line.said.mission_phase, *given[1:5]
        if figures:
            keys.append((1, figures.criticality))
            of_item = by_item.get((line.item, given.severity_class or ""))
            values.append((*stated, *figures[:2], of_item, *figures[2:]))
        else:
            keys.append((0, *_qualitative_key(given)))
            values.append((*stated, None, None, None, None, given.probability_level))
    notes = list(_sum_notes(context))
    if repeated := len(terms) - len(set(terms)):
        notes.append(
            f"Item criticality leaves out {counted(repeated, 'line')} with the same mode, effect, "
            "phase and figures as another."
        )
    if qualitative := found.count(None):
        after = ", after those with rates" if qualitative < len(found) else ""
        notes.append(
            f"Ranked {counted(qualitative, 'line')} without rates by severity class, then by the "
            f"given probability level{after}."
        )
    return Figures(keys, values, notes)


METHOD = Method(
    "criticality",
    "Criticality after MIL-STD-1629A",
    "criticality",
    lacks,
    _evaluate,
    columns=_COLUMNS,
    uses_ratings=False,
)


def _phase(line: Line) -> str:
    return text_key(line.said.mission_phase or "")


def _outcome(line: Line) -> Hashable:
    """Lines that differ only in their cause have the same one."""
    return line.mode, _phase(line), line.named_effects, text_key(line.said.local_effect or "")


def _qualitative_key(given: Inputs) -> tuple[int, int]:
    return (
        -SEVERITY_CLASSES.index(given.severity_class or ""),
        -PROBABILITY_LEVELS.index(given.probability_level or ""),
    )


def _not_whole(shares: list[tuple[int, Line, Hashable, float]]) -> list[tuple[Line, float]]:
    """Each share is of a node, within its line's mission phase."""
    first = {(node, _phase(line)): line for node, line, _, _ in reversed(shares)}
    odd = not_whole(((node, _phase(line)), part, share) for node, line, part, share in shares)
    return [(first[group], total) for group, total in odd.items()]


def _sum_notes(context: RankingContext) -> Iterator[str]:
    """Real data often does not add up, so this is reported and not refused."""
    lines = [rated.line for rated in context.lines]
    if odd := odd_ratios(lines, revised=context.revised):
        context.view.load_items(line.item for line, _ in odd)
        listed = [_total(path_text(context.view.path(n.item)), n, total) for n, total in odd]
        yield f"The mode ratios of {counted(len(odd), 'item')} do not sum to 1: {some(listed)}."
    if odd := odd_effect_probabilities(lines, revised=context.revised):
        listed = [_total(line.said.mode, line, total) for line, total in odd]
        count = counted(len(odd), "mode")
        yield f"The effect probabilities of {count} do not sum to 1: {some(listed)}."


def _total(name: str, line: Line, total: float) -> str:
    phase = f" in {line.said.mission_phase}" if line.said.mission_phase else ""
    return f"{name or 'the unnamed item'}{phase} ({total:g})"
