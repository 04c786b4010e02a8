import csv
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest

from fmea_graph.analysis.formula import Formula
from fmea_graph.analysis.scoring import Score, scorer
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import Profile, Scale

score = scorer(Profile())


def test_all_thousand_action_priorities():
    path = Path(__file__).parent.parent / "data" / "action-priority.csv"
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 1000
    for row in rows:
        assert score(int(row["S"]), int(row["O"]), int(row["D"])).ap == row["AP"], row


@pytest.mark.parametrize(
    ("ratings", "level"),
    [
        ((5, 4, 1), "neglected"),
        ((7, 3, 1), "tolerable"),
        ((5, 4, 2), "tolerable"),
        ((7, 6, 1), "controlled"),
        ((5, 4, 3), "controlled"),
        ((7, 9, 1), "intolerable"),
        ((5, 4, 5), "intolerable"),
        ((7, 3, 5), "unacceptable"),
    ],
)
def test_each_safety_bound_belongs_to_the_lower_level(ratings, level):
    assert score(*ratings).safety_level == level


@pytest.mark.parametrize("ratings", [(None, 2, 3), (9, None, 3), (9, 9, None), (11, 2, 2)])
def test_a_missing_rating_is_never_assumed(ratings):
    assert score(*ratings) == Score()


def test_other_scales_have_no_action_priority():
    five = Scale((1, 5))
    assert scorer(Profile(severity=five, occurrence=five, detection=five))(5, 5, 4) == Score(100)


def test_a_formula_needs_only_the_ratings_in_it():
    rpn = scorer(Profile(rpn="S * O / 2"))(4, 3, None).rpn
    assert rpn == 6
    assert isinstance(rpn, int)


def test_the_default_profile_is_stored_as_nothing():
    assert msgspec.json.encode(Profile()) == b"{}"


def test_a_caret_is_a_power():
    assert Formula("2 * S^2 + O")({"S": 3, "O": 1}) == 19


@pytest.mark.parametrize("text", ["S.real", "'a' * S", "[S]", "X * S", "S *", "S(2)", ""])
def test_only_arithmetic_on_the_ratings_is_a_formula(text):
    with pytest.raises(InputError, match="formula"):
        Formula(text)


@pytest.mark.parametrize("text", ["S / (O - 1)", "9 ** 9 ** 9 ** S", "sqrt(-S)", "min"])
def test_a_formula_without_a_value_says_where(text):
    with pytest.raises(InputError, match="has no value"):
        Formula(text)({"S": 3, "O": 1})


def test_the_default_profile_loads_no_heavy_library():
    code = (
        "import sys; from fmea_graph.analysis.scoring import Profile, scorer;"
        "scorer(Profile())(1, 2, 3); print({'simpleeval', 'numpy', 'tomllib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
