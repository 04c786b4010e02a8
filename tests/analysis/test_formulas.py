import doctest
import importlib
import pkgutil

import pytest

import fmea_graph.analysis
from fmea_graph.analysis import occurrence
from fmea_graph.analysis.criticality import probability_level
from fmea_graph.analysis.extended_rpn import Costs, extended_rpn

MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.iter_modules(fmea_graph.analysis.__path__, "fmea_graph.analysis.")
]


@pytest.mark.parametrize(
    "module", [m for m in MODULES if ">>>" in m.__doc__], ids=lambda m: m.__name__
)
def test_the_example_in_each_method_holds(module):
    assert doctest.testmod(module).failed == 0


@pytest.mark.parametrize(
    ("ratings", "si", "misprinted_se", "printed"),
    [
        ((2, 9, 5), 1, 0.5, 1.4),
        ((4, 3, 4), 2, 0.8, 1.9),
        ((4, 2, 5), 2, 0.6, 1.1),
        ((5, 2, 4), 3, 0.8, 2.3),
    ],
)
def test_the_papers_misprinted_costs_give_its_printed_erpn(ratings, si, misprinted_se, printed):
    assert round(extended_rpn(*ratings, Costs(si, misprinted_se), 1).erpn, 1) == printed


def test_each_probability_bound_belongs_to_the_lower_level():
    bounds = [1, 0.21, 0.2, 0.11, 0.1, 0.011, 0.01, 0.0011, 0.001, 0]
    assert "".join(map(probability_level, bounds)) == "AABBCCDDEE"


def test_no_failure_shows_no_more_than_one_in_that_many():
    assert occurrence.from_failures(0, 100) == 6
    assert occurrence.from_failures(0, 2_000_000) == 1
