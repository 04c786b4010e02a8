"""The methods that need nothing but a line's ratings: RPN, AP, severity and a profile's own."""

from collections.abc import Sequence
from functools import cache

from fmea_graph.analysis.scoring import VARIABLES, Ratings, figure, has_ap, ratings_in
from fmea_graph.model.profile import Profile
from fmea_graph.services.methods.base import Case, Figures, Method, Study

_ENOUGH_TO_TELL = 10
_LOW_SCALE = (
    "No rating is above 5, and Action Priority holds for scales of 1 to 10 only. If yours run "
    "from 1 to 5, say so: fmea profile set 1-5"
)


def lacks_rpn(study: Study, case: Case) -> Sequence[str]:
    return () if case.score.rpn is not None else study.unrated(case, study.rpn_ratings)


def _lacks_ap(study: Study, case: Case) -> Sequence[str]:
    if case.score.ap is not None:
        return ()
    return study.unrated(case) if has_ap(study.profile) else ["an AP table for these scales"]


def _by_ap(study: Study, cases: Sequence[Case]) -> Figures:
    urgency = {level: -place for place, level in enumerate(study.profile.ap_levels)}

    @cache
    def key(ratings: Ratings) -> tuple[int, ...]:
        return urgency[study.score(*ratings).ap or ""], *(value or 0 for value in ratings)

    notes = [_LOW_SCALE] if may_be_on_a_short_scale(study) else []
    return Figures([key(case.ratings) for case in cases], notes=notes)


def may_be_on_a_short_scale(study: Study) -> bool:
    """A sheet rated from 1 to 5 has low priority throughout if it is read as 1 to 10."""
    if study.profile.ap_table or not study.profile.has_standard_scales:
        return False
    low = all((rating or 0) <= 5 for case in study.cases for rating in case.ratings)
    return low and sum(case.score.ap is not None for case in study.cases) >= _ENOUGH_TO_TELL


RPN = Method(
    "rpn",
    "Risk priority number",
    "rpn",
    lacks_rpn,
    lambda study, cases: Figures([case.score.rpn for case in cases]),
)
AP = Method("ap", "Action Priority, then S, O and D", "ap", _lacks_ap, _by_ap)
SEVERITY = Method(
    "severity",
    "Severity alone",
    "severity",
    lambda study, case: ("severity",) if case.ratings[0] is None else (),
    lambda study, cases: Figures([case.ratings[0] for case in cases]),
)


def own_method(name: str, profile: Profile) -> Method:
    formula = profile.methods[name]
    needed = ratings_in(profile, formula)

    def evaluate(study: Study, cases: Sequence[Case]) -> Figures:
        value_of = figure(formula)

        @cache
        def value(ratings: Ratings) -> float | None:
            figures = (*ratings, study.score(*ratings).rpn)
            return value_of(dict(zip(VARIABLES, figures, strict=True)))

        keys = [value(case.ratings) for case in cases]
        return Figures(keys, [(key,) for key in keys])

    def lacks(study: Study, case: Case) -> Sequence[str]:
        return study.unrated(case, needed)

    return Method(name, formula, name, lacks, evaluate, (name,))
