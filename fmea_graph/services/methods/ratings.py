"""The methods that need nothing but a line's ratings: RPN, AP, severity and a profile's own."""

from collections.abc import Sequence
from functools import cache

from fmea_graph.analysis.scoring import VARIABLES, Ratings, figure, has_ap, ratings_in
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.profile import Profile
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine

_ENOUGH_LINES = 10
_LOW_SCALE = Message(
    "No rating is above 5, and Action Priority holds for scales of 1 to 10 only.",
    Remedy.SET_SHORT_SCALE,
)


def lacks_rpn(context: RankingContext, rated: RatedLine) -> Sequence[str]:
    return () if rated.score.rpn is not None else context.unrated(rated, context.rpn_ratings)


def lacks_any_rating(context: RankingContext, rated: RatedLine) -> list[str]:
    return context.unrated(rated) if rated.score.rpn is None or None in rated.ratings else []


def _lacks_ap(context: RankingContext, rated: RatedLine) -> Sequence[str]:
    if rated.score.ap is not None:
        return ()
    return context.unrated(rated) if has_ap(context.profile) else ["an AP table for these scales"]


def _by_ap(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
    urgency = {level: -place for place, level in enumerate(context.profile.ap_levels)}

    @cache
    def key(ratings: Ratings) -> tuple[int, ...]:
        return urgency[context.score(*ratings).ap or ""], *(value or 0 for value in ratings)

    notes = [_LOW_SCALE] if may_be_on_a_short_scale(context) else []
    return Figures([key(rated.ratings) for rated in usable], notes=notes)


def may_be_on_a_short_scale(context: RankingContext) -> bool:
    """A sheet rated from 1 to 5 has low priority throughout if it is read as 1 to 10."""
    if context.profile.ap_table or not context.profile.has_standard_scales:
        return False
    low = all((rating or 0) <= 5 for rated in context.lines for rating in rated.ratings)
    return low and sum(rated.score.ap is not None for rated in context.lines) >= _ENOUGH_LINES


RPN = Method(
    "rpn",
    "Risk priority number",
    "rpn",
    lacks_rpn,
    lambda context, usable: Figures([rated.score.rpn for rated in usable]),
)
AP = Method("ap", "Action Priority, then S, O and D", "ap", _lacks_ap, _by_ap)
SEVERITY = Method(
    "severity",
    "Severity alone",
    "severity",
    lambda context, rated: ("severity",) if rated.ratings[0] is None else (),
    lambda context, usable: Figures([rated.ratings[0] for rated in usable]),
)


def own_method(name: str, profile: Profile) -> Method:
    formula = profile.methods[name]
    needed = ratings_in(profile, formula)

    def evaluate(context: RankingContext, usable: Sequence[RatedLine]) -> Figures:
        value_of = figure(formula)

        @cache
        def value(ratings: Ratings) -> float | None:
            figures = (*ratings, context.score(*ratings).rpn)
            return value_of(dict(zip(VARIABLES, figures, strict=True)))

        keys = [value(rated.ratings) for rated in usable]
        return Figures(keys, [(key,) for key in keys])

    def lacks(context: RankingContext, rated: RatedLine) -> Sequence[str]:
        return context.unrated(rated, needed)

    return Method(name, formula, name, lacks, evaluate, (name,))
