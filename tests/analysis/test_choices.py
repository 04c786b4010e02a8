from itertools import product

import numpy as np
import pytest

from fmea_graph.analysis import budget
from fmea_graph.analysis.firmness import firmness
from fmea_graph.analysis.single_points import Step, single_points


@pytest.mark.parametrize("seed", range(60))
def test_the_choice_within_a_budget_is_the_best_of_all(seed):
    random = np.random.default_rng(seed)
    gains = random.integers(0, 30, 11) / (1 + seed % 2 * 6)
    costs = random.integers(0, 20, 11)
    limit = int(random.integers(0, 70))
    every = np.array(list(product([0, 1], repeat=11)))
    found = budget.within_budget(gains.tolist(), costs.tolist(), limit)
    assert found.exact
    assert costs[found.chosen].sum() <= limit
    assert gains[found.chosen].sum() == pytest.approx((every @ gains)[every @ costs <= limit].max())


def test_a_search_that_is_too_large_owns_up_and_gives_a_bound(monkeypatch):
    monkeypatch.setattr(budget, "_MOST_STATES", 1)
    assert budget.within_budget([7, 5, 5], [6, 5, 5], 10) == ([0], False, 11)


def test_firmness_is_the_share_of_all_outcomes():
    # Of the 9 outcomes, the second line wins or ties in 3 and the first in 8.
    variants = [[2, 1, 0], [3, 2, 0], [4, 3, 0]]
    assert firmness(variants, 1, 20_000, seed=1) == pytest.approx([8 / 9, 3 / 9, 0], abs=0.01)
    assert firmness(variants, 1, 50, seed=1) == firmness(variants, 1, 50, seed=1)


def test_a_provision_on_every_way_up_is_needed():
    net = {
        1: Step([], True, "I", "Second pump"),
        2: Step([], True, "II", "None"),
        3: Step([1], False, "I", None),
        4: Step([1, 2], False, None, None),
        5: Step([4], False, None, "Relief valve"),
        6: Step([5], False, None, None),
        7: Step([], True, "III", None),
    }
    assert single_points(net) == {2: 2, 4: 2}


def test_the_worst_class_counts_and_loops_end():
    net = {1: Step([2], False, "I", None), 2: Step([1], False, "II", "-")}
    assert single_points(net) == {1: 1, 2: 1}
