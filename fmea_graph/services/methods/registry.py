"""The methods that rank lines. A new one is a file in this folder and a line here."""

from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import Profile
from fmea_graph.services.methods import criticality, extended_rpn, ratings, rf_index, sensitivity
from fmea_graph.services.methods.base import Method

BUILT_IN = (
    ratings.RPN,
    ratings.AP,
    ratings.SEVERITY,
    sensitivity.METHOD,
    extended_rpn.METHOD,
    criticality.METHOD,
    rf_index.METHOD,
)


def methods_of(profile: Profile) -> list[Method]:
    return [*BUILT_IN, *(ratings.own_method(name, profile) for name in profile.methods)]


def find_method(profile: Profile, name: str) -> Method:
    methods = {method.name: method for method in methods_of(profile)}
    if method := methods.get(str(name).strip().lower()):
        return method
    raise InputError(f"There is no method '{name}'. Choose from {', '.join(methods)}.")
