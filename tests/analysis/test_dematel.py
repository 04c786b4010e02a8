import numpy as np
import pytest
from scipy import sparse

from fmea_graph.analysis.dematel import TotalRelation, from_links
from fmea_graph.model.errors import InputError

both_forms = pytest.mark.parametrize("form", [np.array, sparse.csr_array], ids=["dense", "sparse"])


def solved(matrix, form=np.array, **options):
    matrix = np.array(matrix, dtype=float)
    return TotalRelation(form(matrix), [f"F{n}" for n in range(len(matrix))], **options)


def series(normalised):
    """N + N² + ..., doubling the number of terms at each step."""
    total, power = normalised, normalised
    for _ in range(40):
        total, power = total + power @ total, power @ power
    return total


@both_forms
@pytest.mark.parametrize("normalise", ["rows", "rows-and-columns"])
@pytest.mark.parametrize("seed", range(15))
def test_agrees_with_the_series(seed, normalise, form):
    random = np.random.default_rng(seed)
    size = random.integers(5, 40)
    matrix = random.integers(0, 5, (size, size)) * (random.random((size, size)) < 0.2 + seed / 18)
    np.fill_diagonal(matrix, 0)
    largest = max(matrix.sum(1).max(), matrix.sum(0).max() * (normalise != "rows"))
    expected = series(matrix / largest)
    total = solved(matrix, form, normalise=normalise)
    assert total.among(range(size)) == pytest.approx(expected, abs=1e-10)
    assert total.among([3, 1]) == pytest.approx(expected[np.ix_([3, 1], [3, 1])], abs=1e-10)
    assert total.d == pytest.approx(expected.sum(1))
    assert total.r == pytest.approx(expected.sum(0))
    assert total.threshold == pytest.approx(expected.mean())


@both_forms
@pytest.mark.parametrize(
    ("matrix", "group"),
    [
        ([[0, 1], [1, 0]], "'F0', 'F1':"),
        ([[0, 1, 2], [2, 0, 1], [1, 2, 0]], "'F0', 'F1', 'F2':"),
        ([[0, 3, 0, 0], [0, 0, 3, 0], [0, 3, 0, 0], [1, 0, 0, 0]], "group 'F1', 'F2':"),
        ([[0, 0.1, 0.2], [0.3, 0, 0], [0.15, 0.15, 0]], "'F0', 'F1', 'F2':"),
    ],
)
def test_a_divergent_series_is_refused_with_its_group(matrix, group, form):
    with pytest.raises(InputError, match=f"{group}.*diverges.*damping"):
        solved(matrix, form)


@both_forms
def test_refuses_just_those_whose_spectral_radius_is_one(form):
    random = np.random.default_rng(0)
    outcomes = set()
    for _ in range(300):
        matrix = (random.random((4, 4)) < 0.4) * (1 - np.eye(4))
        if matrix.any():
            diverges = abs(np.linalg.eigvals(matrix / matrix.sum(1).max())).max() > 1 - 1e-9
            outcomes.add(bool(diverges))
            if diverges:
                with pytest.raises(InputError):
                    solved(matrix, form)
            else:
                assert solved(matrix, form).d.max() < 1000
    assert outcomes == {True, False}


@both_forms
def test_damping_makes_it_converge(form):
    assert solved([[0, 1], [1, 0]], form, damping=0.9).d == pytest.approx([9, 9])


def test_rounding_noise_makes_no_cause():
    half = np.triu(np.random.default_rng(1).integers(0, 5, (12, 12)), 1)
    assert not solved(half + half.T).relation.any()


def test_a_chain_longer_than_the_series_is_summed():
    size = 3000
    chain = from_links({(n, n + 1): 4 for n in range(size - 1)}, size)
    total = TotalRelation(chain, [str(n) for n in range(size)])
    assert total.r == pytest.approx(np.arange(size))
    assert total.d == pytest.approx(np.arange(size)[::-1])


@pytest.mark.parametrize("options", [{"damping": 0}, {"damping": 1.1}, {"normalise": "max"}])
def test_bad_options(options):
    with pytest.raises(InputError):
        solved([[0, 1], [0, 0]], **options)
