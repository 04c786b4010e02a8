from itertools import permutations

import numpy as np

from fmea_graph.analysis.correlation import levels
from fmea_graph.analysis.coupling import Block, coupling
from fmea_graph.analysis.rf_index import weights


def by_trying_every_order(matrix):
    orders = [list(order) for order in permutations(range(len(matrix)))]
    kind = "coupled"
    for ordered in (matrix[rows][:, columns] for rows in orders for columns in orders):
        if ordered.diagonal().all() and not np.tril(ordered, -1).any():
            if not np.triu(ordered, 1).any():
                return "uncoupled"
            kind = "decoupled"
    return kind


def test_the_kind_is_that_of_the_best_order_and_no_block_disturbs_an_earlier_one():
    random = np.random.default_rng(0)
    seen = set()
    for _ in range(200):
        matrix = random.choice([1, 3, 9], (4, 4)) * (random.random((4, 4)) < 0.2)
        matrix[range(4), random.permutation(4)] = 3
        kind, blocks = coupling(matrix.tolist())
        assert kind == by_trying_every_order(matrix)
        seen.add(kind)
        settled = []
        for block in blocks:
            assert len(block.items) == len(block.functions)
            assert not matrix[block.items][:, settled].any()
            settled += block.functions
        assert sorted(settled) == [0, 1, 2, 3]
    assert len(seen) == 3


def test_too_few_items_couple_the_functions():
    assert coupling([[9, 3]]) == ("coupled", [Block([0], [0, 1])])


def test_spare_items_join_a_function():
    assert coupling([[9, 0], [3, 0], [0, 9]]) == (
        "uncoupled",
        [Block([0, 1], [0]), Block([2], [1])],
    )


def test_three_levels_roll_up():
    parent = {1: None, 2: 1, 3: 1, 4: 2, 5: 2, 6: 3}
    supports = {20: [10], 21: [11], 30: [20], 31: [20], 32: [21]}
    found = levels({4: {30: 9, 31: 3}, 5: {31: 1, 32: 3}, 6: {32: 9}}, parent, supports)
    assert [level.rows for level in found[:2]] == [
        {1: {10: 9, 11: 9}},
        {2: {20: 9, 21: 3}, 3: {21: 9}},
    ]
    assert weights(found, parent)[4] == (1 + 3 / 3) * (1 + 3 / 2) * (1 + 9 / 2)


def test_a_given_upper_row_counts_instead_of_the_roll_up():
    found = levels({1: {10: 9}, 2: {20: 9, 21: 9}}, {2: 1}, {20: [10], 21: [11]})
    assert found[0].rows == {1: {10: 9}}


def test_a_function_that_is_not_broken_down_stands_for_itself():
    found = levels({2: {20: 9, 11: 3}}, {2: 1}, {20: [10]})
    assert found[0].rows == {1: {10: 9, 11: 3}}
