"""DEMATEL on matrix files, on a project's stored judgements, or on its failure net."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from fmea_graph.analysis.dematel import NOISE, TotalRelation, from_links, quadrant
from fmea_graph.model import ids
from fmea_graph.model.assessments import Arrow, Dematel, Factor
from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure
from fmea_graph.model.text import counted
from fmea_graph.model.typed_values import require_count
from fmea_graph.model.wording import some
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.methods.influences import (
    Files,
    Links,
    averaged,
    failures_named,
    judgements,
    net_links,
)

MOST_SHOWN = 2000


@dataclass(frozen=True)
class Settings:
    normalise: str = "rows"
    damping: float = 1
    threshold: float | None = None
    """Counts instead of the mean of T."""
    top: int = 30
    """How many leading factors get their part of T, and their arrows."""


@dataclass
class _Input:
    names: Sequence[str]
    direct: Any
    notes: list[str]
    failures: Mapping[int, Failure] = field(default_factory=dict)
    """By the factor's index."""
    by_prominence: bool = False


def of_files(files: Files, context: RankingContext | None, settings: Settings) -> Dematel:
    """With a project, the factors that are its failures show their RPN."""
    matrix = averaged(files)
    given = _Input(matrix.names, np.array(matrix.cells, dtype=float), list(matrix.notes))
    if context:
        found = failures_named(context.view, context.project, matrix.names)
        given.failures = {n: fits[0] for n, fits in enumerate(found) if len(fits) == 1}
        if strays := [name for n, name in enumerate(matrix.names) if n not in given.failures]:
            name = context.project.name
            given.notes.append(f"Not exactly one failure of '{name}' is named {some(strays)}.")
    return _solve(given, context, settings)


def of_project(context: RankingContext, settings: Settings, *, net: bool) -> Dematel:
    """Of the stored judgements. With `net`, or without any, of the net with those laid over it."""
    judged = judgements(context.view, context.project)
    net = net or not judged
    links, notes = _over_net(context, judged) if net else (judged, [])
    if not net:
        notes.append(Message(f"From {counted(len(judged), 'stored judgement')}.", Remedy.ADD_NET))
    if not links:
        text = (
            f"'{context.project.name}' has no influences: no line links a cause or an effect to "
            "its mode, and no judgement is stored."
        )
        raise InputError(Message(text, Remedy.IMPORT_INFLUENCES))
    failures = context.view.many(sorted({end for link in links for end in link}), Failure)
    index = {failure: place for place, failure in enumerate(failures)}
    direct = from_links({(index[a], index[b]): s for (a, b), s in links.items()}, len(index))
    names = [failure.name for failure in failures.values()]
    given = _Input(names, direct, notes, dict(enumerate(failures.values())), net)
    return _solve(given, context, settings)


def _over_net(context: RankingContext, judged: Links) -> tuple[Links, list[str]]:
    links, unrated = net_links(context)
    notes = [
        "From the failure net: a cause weighs on its mode by its occurrence, and a mode on its "
        "effects in full, or by the failure effect probability."
    ]
    if guessed := len(unrated - judged.keys()):
        notes.append(f"The middle strength, 2, is used for {counted(guessed, 'link')} with no O.")
    if judged:
        notes.append(f"It is overridden by {counted(len(judged), 'stored judgement')}.")
    return links | judged, notes


def _solve(given: _Input, context: RankingContext | None, settings: Settings) -> Dematel:
    require_count("top", settings.top)
    if min(settings.top, len(given.names)) > MOST_SHOWN:
        raise InputError(f"The total-relation matrix is given for at most {MOST_SHOWN:,} factors.")
    if settings.threshold is not None and not 0 <= settings.threshold < np.inf:
        raise InputError(f"The threshold must be a number from 0 up, not {settings.threshold}.")
    total = TotalRelation(given.direct, given.names, settings.normalise, settings.damping)
    threshold = total.threshold if settings.threshold is None else settings.threshold
    factors = _factors(given, context, total)
    prominent = np.argsort(-total.prominence.round(10), kind="stable").tolist()
    leading = _leading(factors, prominent, settings.top)
    order = prominent if given.by_prominence else range(len(factors))
    factors = [factors[index] for index in order]
    shown = [place for place, index in enumerate(order) if index in leading]
    among = total.among([order[place] for place in shown])
    arrows = tuple(
        Arrow(shown[row], shown[column], float(among[row, column]))
        for row, column in np.argwhere(among > threshold * (1 + NOISE)).tolist()
        if row != column
    )
    scope = f" among the {len(shown)} leading factors" * (len(shown) < len(factors))
    note = f"Threshold {threshold:.4g}: {counted(len(arrows), 'arrow')} above it{scope}."
    return Dematel(
        tuple(factors),
        threshold,
        float(total.prominence.mean()),
        tuple(shown),
        tuple(map(tuple, among.tolist())),
        arrows,
        (*given.notes, note),
    )


def _leading(factors: Sequence[Factor], prominent: Sequence[int], count: int) -> set[int]:
    """The most prominent causes and effects in turn. In a net, end effects would fill the list."""
    causes = [index for index in prominent if factors[index].group == "cause"]
    effects = [index for index in prominent if factors[index].group == "effect"]
    in_turn = (index for pair in zip_longest(causes, effects) for index in pair)
    return set(islice((index for index in in_turn if index is not None), count))


def _factors(given: _Input, context: RankingContext | None, total: TotalRelation) -> list[Factor]:
    rpn = _highest_rpns(context) if context else {}
    items = context.view.item_names(given.failures.values()) if context else {}
    mean = float(total.prominence.mean())
    figures = np.column_stack([total.d, total.r, total.prominence, total.relation]).tolist()
    factors = []
    for index, (d, r, prominence, relation) in enumerate(figures):
        node = failure.id if (failure := given.failures.get(index)) else 0
        factors.append(
            Factor(
                *(given.names[index], d, r, prominence, relation),
                group="cause" if relation > 0 else "effect",
                quadrant=quadrant(prominence, relation, mean),
                rpn=rpn.get(node),
                item=items.get(node),
                id=ids.public(node) if node else None,
            )
        )
    return factors


def _highest_rpns(context: RankingContext) -> dict[int, float]:
    """Of a failure's own lines; where it has none that is rated, of the lines that name it."""
    own: dict[int, float] = {}
    naming: dict[int, float] = {}
    for rated in context.lines:
        line, rpn = rated.line, rated.score.rpn
        if rpn is not None:
            own[line.mode] = max(rpn, own.get(line.mode, 0))
            for failure in filter(None, (line.cause, *line.effects)):
                naming[failure] = max(rpn, naming.get(failure, 0))
    return naming | own
