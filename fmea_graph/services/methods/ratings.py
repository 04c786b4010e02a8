"""The methods that need nothing but a line's ratings: RPN, AP, severity and a profile's own."""

from collections.abc import Sequence
from functools import cache

from fmea_graph.analysis.scoring import VARIABLES, Ratings, figure, has_ap, ratings_in
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.profile import Profile
from fmea_graph.services.methods.base import Figures, Method, RankingContext, RatedLine

_ENOUGH_TO_TELL = 10
_LOW_SCALE = Message(
    "No rating is above 5, and Action Priority holds for scales of 1 to 10 only.",
    Remedy.SET_SHORT_SCALE,
)


def lacks_rpn(context: RankingContext, case: RatedLine) -> Sequence[str]:
    return () if case.score.rpn is not None else context.unrated(case, context.rpn_ratings)


def _lacks_ap(context: RankingContext, case: RatedLine) -> Sequence[str]:
    if case.score.ap is not None:
        return ()
    return context.unrated(case) if has_ap(context.profile) else ["an AP table for these scales"]


def _by_ap(context: RankingContext, cases: Sequence[RatedLine]) -> Figures:
    urgency = {level: -place for place, level in enumerate(context.profile.ap_levels)}

    @cache
    def key(ratings: Ratings) -> tuple[int, ...]:
        return urgency[context.score(*ratings).ap or ""], *(value or 0 for value in ratings)

    notes = [_LOW_SCALE] if may_be_on_a_short_scale(context) else []
    return Figures([key(case.ratings) for case in cases], notes=notes)


def may_be_on_a_short_scale(context: RankingContext) -> bool:
    """A sheet rated from 1 to 5 has low priority throughout if it is read as 1 to 10."""
    if context.profile.ap_table or not context.profile.has_standard_scales:
        return False
    low = all((rating or 0) <= 5 for case in context.cases for rating in case.ratings)
    return low and sum(case.score.ap is not None for case in context.cases) >= _ENOUGH_TO_TELL


RPN = Method(
    "rpn",
    "Risk priority number",
    "rpn",
    lacks_rpn,
    lambda context, cases: Figures([case.score.rpn for case in cases]),
)
AP = Method("ap", "Action Priority, then S, O and D", "ap", _lacks_ap, _by_ap)
SEVERITY = Method(
    "severity",
    "Severity alone",
    "severity",
    lambda context, case: ("severity",) if case.ratings[0] is None else (),
    lambda context, cases: Figures([case.ratings[0] for case in cases]),
)


def own_method(name: str, profile: Profile) -> Method:
    formula = profile.methods[name]
    needed = ratings_in(profile, formula)

    def evaluate(context: RankingContext, cases: Sequence[RatedLine]) -> Figures:
        value_of = figure(formula)

        @cache
        def value(ratings: Ratings) -> float | None:
            figures = (*ratings, context.score(*ratings).rpn)
            return value_of(dict(zip(VARIABLES, figures, strict=True)))

        keys = [value(case.ratings) for case in cases]
        return Figures(keys, [(key,) for key in keys])

    def lacks(context: RankingContext, case: RatedLine) -> Sequence[str]:
        return context.unrated(case, needed)

    return Method(name, formula, name, lacks, evaluate, (name,))
