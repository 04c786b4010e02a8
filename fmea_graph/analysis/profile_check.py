"""Validates a rating profile on every combination of S, O and D, so that none fails later."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from fmea_graph.analysis.formula import Formula
from fmea_graph.analysis.safety_level import BOUNDS
from fmea_graph.analysis.scoring import VARIABLES, Ratings, covers, scorer
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import RATINGS, Band, Profile, Rule

HIGHEST_RATING = 20
_COLOUR = re.compile(r"#[0-9a-fA-F]{6}")
_NAME = re.compile(r"[a-z][a-z0-9_-]*")


def profile_problems(profile: Profile) -> list[str]:
    """All that is wrong with it, each in a sentence."""
    if problems := list(_scale_problems(profile)):
        return problems
    problems += _formula_problems(profile)
    if profile.ap_table or profile.ap_levels != Profile().ap_levels:
        problems += _table_problems("[ap]", profile.ap_table, profile.ap_levels, profile)
    if profile.category_table:
        names = [band.name for band in profile.categories]
        problems += _table_problems("[categories]", profile.category_table, names, profile)
    else:
        problems += _band_problems("[categories]", profile.categories)
    problems += _band_problems("[matrix]", profile.matrix_zones)
    return problems + list(_setting_problems(profile))


def _triples(profile: Profile) -> Iterator[Ratings]:
    severities, occurrences, detections = map(profile.values, RATINGS)
    return product(severities, occurrences, detections)


def _scale_problems(profile: Profile) -> Iterator[str]:
    for rating in RATINGS:
        lowest, highest = profile.limits(rating)
        if not 0 <= lowest < highest <= HIGHEST_RATING:
            yield (
                f"the scale of {rating} is {lowest}-{highest}; it needs at least two ratings "
                f'between 0 and {HIGHEST_RATING}, such as "1-5"'
            )


def _formula_problems(profile: Profile) -> Iterator[str]:
    try:
        if profile.rpn is not None:
            rpn = Formula(profile.rpn)
            values = [rpn(dict(zip("SOD", triple, strict=True))) for triple in _triples(profile)]
            if any(value is not None and value < 0 for value in values):
                raise InputError(f"The formula '{profile.rpn}' can be negative.")
    except InputError as error:
        yield f"rpn: {error}"
        return
    score = scorer(Profile(rpn=profile.rpn, **{key: getattr(profile, key) for key in RATINGS}))
    formulas = {f"[methods] {name}": text for name, text in profile.methods.items()}
    for place, text in (formulas | {"[categories] by": profile.category_by}).items():
        try:
            formula = Formula(text, VARIABLES)
            for triple in _triples(profile):
                formula(dict(zip(VARIABLES, (*triple, score(*triple).rpn), strict=True)))
        except InputError as error:
            yield f"{place}: {error}"


def _table_problems(
    place: str, table: Sequence[Rule], levels: Sequence[str], profile: Profile
) -> Iterator[str]:
    yield from _name_problems(place, levels)
    for number, rule in enumerate(table, 1):
        if rule.level not in levels:
            yield f"{place} entry {number}: '{rule.level}' is not among {', '.join(levels)}"
        for rating in RATINGS:
            lowest, highest = profile.limits(rating)
            if any(not lowest <= value <= highest for value in getattr(rule, rating) or ()):
                yield f"{place} entry {number}: {rating} runs off the scale of {lowest}-{highest}"
    gaps = []
    overlaps: dict[tuple[int, ...], Ratings] = {}
    for triple in _triples(profile):
        entries = [number for number, rule in enumerate(table, 1) if covers(rule, triple)]
        if not entries:
            gaps.append(triple)
        elif len(entries) > 1:
            overlaps.setdefault(tuple(entries[:2]), triple)
    if gaps:
        more = f", nor {len(gaps) - 1:,} more" if len(gaps) > 1 else ""
        yield f"{place} has a gap: no entry covers {_as_text(gaps[0])}{more}"
    for (first, second), triple in overlaps.items():
        yield f"{place} has an overlap: entries {first} and {second} both cover {_as_text(triple)}"


def _band_problems(place: str, bands: Sequence[Band]) -> Iterator[str]:
    if not bands:
        return
    yield from _name_problems(place, [band.name for band in bands])
    for lower, upper in pairwise(bands):
        end = math.inf if upper.up_to is None else upper.up_to
        if lower.up_to is None or not lower.up_to < end:
            yield f"{place} has an overlap: '{lower.name}' needs an up_to below '{upper.name}'"
    if (last := bands[-1]).up_to is not None:
        yield f"{place} has a gap above {last.up_to:g}: leave up_to out of '{last.name}'"


def _name_problems(place: str, names: Sequence[str]) -> Iterator[str]:
    if len(names) < 2 or len(set(names)) < len(names) or not all(map(str.strip, names)):
        yield f"{place} needs at least two levels, each with a name of its own"


def _setting_problems(profile: Profile) -> Iterator[str]:
    bounds = profile.safety_bounds
    if bounds and (len(bounds) != len(BOUNDS) or not _rising([-math.inf, *bounds, math.inf])):
        yield f"safety_bounds takes four rising figures, such as {list(BOUNDS)}"
    for name in profile.methods:
        if not _NAME.fullmatch(name):
            yield f"[methods] '{name}': a name has lower-case letters, digits, - and _"
    bands = (*profile.categories, *profile.matrix_zones)
    for name, colour in profile.colours.items():
        if name not in {*profile.ap_levels, *(band.name for band in bands)}:
            yield f"[colours] '{name}' is no AP level, category or zone"
        if not _COLOUR.fullmatch(colour):
            yield f'[colours] \'{name}\': write a colour like "#d55e00", not "{colour}"'
    for key in ("rpn", "sensitivity", "critical_rpn"):
        value = getattr(profile.thresholds, key)
        if value is not None and not 0 < value < math.inf:
            yield f"[thresholds] {key} must be above 0"
    for rating in RATINGS:
        if getattr(profile.thresholds, rating) not in (None, *profile.values(rating)):
            yield f"[thresholds] {rating} is off its scale"


def _rising(figures: Sequence[float]) -> bool:
    return all(lower < upper for lower, upper in pairwise(figures))


def _as_text(triple: Ratings) -> str:
    return ", ".join(f"{letter} {value}" for letter, value in zip("SOD", triple, strict=True))
