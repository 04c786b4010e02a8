"""Scores a line's ratings by a profile: RPN, Action Priority, safety level and category.

>>> scorer(Profile())(5, 7, 10)
Score(rpn=350, ap='M', safety_level='unacceptable', category=None, high=False)
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import msgspec

from fmea_graph.analysis.action_priority import action_priority
from fmea_graph.analysis.safety_level import BOUNDS, safety_level
from fmea_graph.model.profile import RATINGS, Band, Profile, Rule

Ratings = tuple[int | None, int | None, int | None]
Figure = Callable[[Mapping[str, float | None]], float | None]
VARIABLES = ("S", "O", "D", "RPN")


class Score(msgspec.Struct, frozen=True, gc=False):
    """Each is None where a rating that it needs is unknown or off its scale."""

    rpn: float | None = None
    """An int where it is whole."""
    ap: str | None = None
    safety_level: str | None = None
    category: str | None = None
    high: bool = False
    """High priority: the most urgent AP level or the worst category, or at a threshold."""


Scorer = Callable[[int | None, int | None, int | None], Score]


def scorer(profile: Profile) -> Scorer:
    """A function of severity, occurrence and detection that computes each combination once."""
    rpn_of = figure(profile.rpn) if profile.rpn else _product
    category_figure = figure(profile.category_by)
    bounds = _safety_bounds(profile)

    @cache
    def score(severity: int | None, occurrence: int | None, detection: int | None) -> Score:
        ratings = on_scale(profile, (severity, occurrence, detection))
        figures: dict[str, float | None] = dict(zip("SOD", ratings, strict=True))
        rpn = figures["RPN"] = rpn_of(figures)
        ap = _action_priority(profile, ratings)
        category = None
        if profile.category_table:
            category = look_up(profile.category_table, ratings)
        elif profile.categories:
            category = band_of(profile.categories, category_figure(figures))
        level = safety_level(rpn, bounds) if rpn is not None and bounds else None
        return Score(rpn, ap, level, category, _is_high(profile, ratings, rpn, ap, category))

    return score


def figure(formula: str) -> Figure:
    """A formula in S, O, D and RPN as a function. A bare name needs no evaluator."""
    if formula in VARIABLES:
        return lambda figures: figures[formula]
    from fmea_graph.analysis.formula import Formula

    return Formula(formula, VARIABLES)


def ratings_in(profile: Profile, formula: str = "RPN") -> tuple[str, ...]:
    """The ratings without which a formula has no value."""
    if formula == "RPN":
        return ratings_in(profile, profile.rpn) if profile.rpn else RATINGS
    from fmea_graph.analysis.formula import Formula

    names = Formula(formula, VARIABLES).needs
    in_rpn = ratings_in(profile) if "RPN" in names else ()
    return tuple(rating for rating in RATINGS if rating[0].upper() in names or rating in in_rpn)


def has_ap(profile: Profile) -> bool:
    return bool(profile.ap_table) or profile.has_standard_scales


def on_scale(profile: Profile, ratings: Ratings) -> Ratings:
    """The ratings, with None for one off its scale, as one from another project may be."""
    severity, occurrence, detection = (
        value if value in profile.values(rating) else None
        for rating, value in zip(RATINGS, ratings, strict=True)
    )
    return severity, occurrence, detection


def band_of(bands: Sequence[Band], value: float | None) -> str | None:
    if value is None:
        return None
    return next((band.name for band in bands if band.up_to is None or value <= band.up_to), None)


def look_up(table: Sequence[Rule], ratings: Ratings) -> str | None:
    return next((rule.level for rule in table if covers(rule, ratings)), None)


def covers(rule: Rule, ratings: Ratings) -> bool:
    spans = (rule.severity, rule.occurrence, rule.detection)
    return all(
        span is None or (value is not None and span[0] <= value <= span[1])
        for span, value in zip(spans, ratings, strict=True)
    )


def _product(figures: Mapping[str, float | None]) -> float | None:
    severity, occurrence, detection = figures["S"], figures["O"], figures["D"]
    if severity is None or occurrence is None or detection is None:
        return None
    return severity * occurrence * detection


def _action_priority(profile: Profile, ratings: Ratings) -> str | None:
    if profile.ap_table:
        return look_up(profile.ap_table, ratings)
    severity, occurrence, detection = ratings
    if severity is None or occurrence is None or detection is None:
        return None
    return action_priority(severity, occurrence, detection) if has_ap(profile) else None


def _safety_bounds(profile: Profile) -> Sequence[float]:
    """The published bounds were set for an RPN of three ratings from 1 to 10."""
    if profile.safety_bounds:
        return profile.safety_bounds
    return BOUNDS if profile.has_standard_scales and ratings_in(profile) == RATINGS else ()


def _is_high(
    profile: Profile, ratings: Ratings, rpn: float | None, ap: str | None, category: str | None
) -> bool:
    if ap == profile.ap_levels[0] or (category and category == profile.categories[-1].name):
        return True
    given = profile.thresholds
    limits = (given.rpn, given.severity, given.occurrence, given.detection)
    return any(
        limit is not None and value is not None and value >= limit
        for limit, value in zip(limits, (rpn, *ratings), strict=True)
    )
