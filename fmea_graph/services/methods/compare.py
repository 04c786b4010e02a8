"""Compares each line's rank under every method, and tests how firm its place in the top is."""

import math
from collections.abc import Sequence
from functools import cache, partial
from itertools import product

from fmea_graph.analysis.ranks import ranked
from fmea_graph.analysis.scoring import Ratings
from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table
from fmea_graph.model.typed_values import require_count
from fmea_graph.services.common.scored_lines import line_table
from fmea_graph.services.methods.base import Method, RankingContext, RatedLine, find_usable
from fmea_graph.services.methods.registry import find_method, methods_of


def compare(context: RankingContext, *, by: str, top: int | None, trials: int, seed: int) -> Table:
    """The widest spread of ranks first. Firmness is of a place in the top by the method `by`."""
    require_count("top", top)
    require_count("trials", trials)
    require_count("seed", seed, least=0)
    main = find_method(context.profile, by)
    if not main.uses_ratings:
        raise InputError(f"Firmness varies occurrence and detection, which {by} does not use.")
    ranks, notes = _ranks(context)
    usable, _ = find_usable(context.lines, partial(main.lacks, context))
    top = top or min(10, math.ceil(len(usable) / 3))
    firm = _firmness(context, main, usable, top, trials, seed) if usable else {}
    if usable:
        notes.append(
            f"Firmness is the share of {trials:,} trials (seed {seed}), with every O and D off by "
            f"up to one, in which the line is in the top {top} by {main.name}."
        )
    entries = []
    for rated in context.lines:
        places = [of_method.get(rated.line.id) for of_method in ranks.values()]
        if known := [place for place in places if place is not None]:
            spread = max(known) - min(known) if len(known) > 1 else None
            entries.append((spread, min(known), places, rated.line))
    entries.sort(key=lambda entry: (entry[0] is None, -(entry[0] or 0), entry[1]))
    total = len(context.lines)
    if left_out := total - len(entries):
        notes.append(f"Left out {left_out:,} of {total:,} lines: no method ranks them.")
    lines = line_table(context.view, [entry[3] for entry in entries], revised=context.revised)
    rows = [
        (*row, *places, spread, firm.get(line.id))
        for row, (spread, _, places, line) in zip(lines.rows, entries, strict=True)
    ]
    columns = (*lines.columns, *(f"rank_{name}" for name in ranks), "spread", "firmness")
    return Table(columns, rows, tuple(notes))


def _ranks(context: RankingContext) -> tuple[dict[str, dict[int, int]], list[str]]:
    """By method, each line's rank."""
    ranks, unused = {}, []
    for method in methods_of(context.profile):
        if usable := [rated for rated in context.lines if not method.lacks(context, rated)]:
            order = ranked(method.evaluate(context, usable).keys)
            ranks[method.name] = {usable[index].line.id: rank for rank, index in order}
        else:
            unused.append(method.name)
    notes = [f"No line has the inputs for {', '.join(unused)}."] if unused else []
    if len(set(map(len, ranks.values()))) > 1:
        counts = ", ".join(f"{name} {len(places):,}" for name, places in ranks.items())
        notes.append(f"The methods rank different numbers of lines: {counts}.")
    return ranks, notes


def _firmness(
    context: RankingContext,
    method: Method,
    usable: Sequence[RatedLine],
    top: int,
    trials: int,
    seed: int,
) -> dict[int, float]:
    from fmea_graph.analysis.firmness import firmness

    def moved(rating: str, value: int | None, step: int) -> int | None:
        return value + step if value is not None and value + step in values(rating) else value

    @cache
    def shifted(ratings: Ratings, steps: tuple[int, int]) -> Ratings:
        severity, occurrence, detection = ratings
        occurrence = moved("occurrence", occurrence, steps[0])
        return severity, occurrence, moved("detection", detection, steps[1])

    values = context.profile.values
    variants = []
    for steps in product((-1, 0, 1), (-1, 0, 1)):
        varied = [
            RatedLine(rated.line, ratings := shifted(rated.ratings, steps), context.score(*ratings))
            for rated in usable
        ]
        variants.append(method.evaluate(context, varied).keys)
    shares = firmness(variants, top, trials, seed)
    return {rated.line.id: share for rated, share in zip(usable, shares, strict=True)}
