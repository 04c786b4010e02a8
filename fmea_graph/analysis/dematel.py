"""DEMATEL: how much influence each factor gives and receives, directly and indirectly.

    N = damping x A / the largest row sum of A        T = N + N² + ... = N (I - N)^-1
    d = row sums of T        r = column sums of T

A holds the direct influence of row on column. `d` and `r` take two linear solves, so T is
never formed for them, and a sparse A stays sparse.

>>> total = TotalRelation(np.array([[0, 4, 0], [0, 0, 2], [0, 0, 0]]), ["a", "b", "c"])
>>> total.d.tolist(), total.r.tolist()
([1.5, 0.5, 0.0], [0.0, 1.0, 1.0])
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.wording import some

Array = NDArray[np.float64]
Solver = Callable[[Array, bool], Array]
"""Gives (I - N)^-1 times its argument; with True, the transpose of that matrix times it."""

NORMALISATIONS = ("rows", "rows-and-columns")
NOISE = 1e-10
"""Figures that differ by less than this share are equal."""
_SERIES_TERMS = 1000
_BLOCK_CELLS = 2_000_000


def from_links(links: Mapping[tuple[int, int], float], size: int) -> Any:
    """The sparse A of these strengths, by row and column."""
    places = np.array(list(links), dtype=np.int64).reshape(-1, 2)
    strengths = np.fromiter(links.values(), float, len(links))
    return sparse.csr_array((strengths, (places[:, 0], places[:, 1])), shape=(size, size))


class TotalRelation:
    """The total-relation matrix T, computed on demand. `direct` is A: square, dense or sparse."""

    def __init__(
        self, direct: Any, names: Sequence[str], normalise: str = "rows", damping: float = 1
    ) -> None:
        row_sums = np.asarray(direct.sum(axis=1), dtype=float)
        scale = _scale(direct, row_sums, normalise, damping)
        _require_convergence(direct, row_sums, scale, names)
        is_sparse = sparse.issparse(direct)
        self._solve = _sparse_solver(direct / scale) if is_sparse else _dense_solver(direct, scale)
        self._direct, self._scale = direct, scale
        # T = (I - N)^-1 N, so a factor with no influence gets exactly 0.
        self.d = _tidy(self._solve(row_sums / scale, False))
        self.r = _tidy(self._solve(np.asarray(direct.sum(axis=0), dtype=float) / scale, True))
        self.threshold = float(self.d.sum()) / len(names) ** 2

    @property
    def prominence(self) -> Array:
        return self.d + self.r

    @property
    def relation(self) -> Array:
        relation = self.d - self.r
        return np.where(np.abs(relation) <= NOISE * self.prominence, 0.0, relation)

    def among(self, factors: Sequence[int]) -> Array:
        """The rows and columns of T for these factors. Paths through all others count."""
        step = max(1, _BLOCK_CELLS // len(self.d))
        blocks = []
        for start in range(0, len(factors), step):
            columns = self._direct[:, list(factors[start : start + step])] / self._scale
            dense = columns.toarray() if sparse.issparse(columns) else columns
            blocks.append(self._solve(dense, False)[list(factors)])
        return _tidy(np.hstack(blocks))


def quadrant(prominence: float, relation: float, mean_prominence: float) -> str:
    prominent = prominence >= mean_prominence * (1 - NOISE)
    if relation > 0:
        return "core driver" if prominent else "independent driver"
    return "driven" if prominent else "independent"


def _scale(direct: Any, row_sums: Array, normalise: str, damping: float) -> float:
    if normalise not in NORMALISATIONS:
        raise InputError(f"Normalise by {' or '.join(NORMALISATIONS)}, not by '{normalise}'.")
    if not 0 < damping <= 1:
        raise InputError(f"The damping must be above 0 and at most 1, not {damping:g}.")
    if not row_sums.any():
        raise InputError("No factor influences another: the matrix is empty or holds only 0.")
    largest = float(row_sums.max())
    if normalise == "rows-and-columns":
        largest = max(largest, float(direct.sum(axis=0).max()))
    return largest / damping


def _require_convergence(direct: Any, row_sums: Array, scale: float, names: Sequence[str]) -> None:
    """The series diverges only if some group's rows of N each sum to 1 within the group."""
    full = np.flatnonzero(row_sums >= scale * (1 - NOISE))
    inner = sparse.coo_array(direct[full][:, full])
    inner.eliminate_zeros()
    if not inner.nnz:
        return
    from scipy.sparse.csgraph import connected_components

    _, group = connected_components(inner, connection="strong")
    within = inner.data * (group[inner.row] == group[inner.col])
    leaks = np.bincount(inner.row, within, len(full)) < scale * (1 - NOISE)
    closed = np.setdiff1d(group, group[leaks])
    if closed.size:
        members = [f"'{names[index]}'" for index in full[group == closed[0]]]
        text = (
            f"The influence never dies away within the group {some(members, 10)}: "
            "each of these rows has the largest sum and influences nothing outside the group, so "
            "the series N + N² + ... diverges."
        )
        raise InputError(Message(text, Remedy.DAMP))


def _dense_solver(direct: Any, scale: float) -> Solver:
    system = np.divide(direct, -scale, dtype=float, order="C")
    system[np.diag_indices_from(system)] += 1
    # LAPACK reads by columns, so it factors the transpose in place, without a copy.
    factors = linalg.lu_factor(system.T, overwrite_a=True, check_finite=False)

    def solve(right: Array, transposed: bool) -> Array:
        found = linalg.lu_solve(factors, right, trans=0 if transposed else 1, check_finite=False)
        return np.asarray(found)

    return solve


def _sparse_solver(normalised: Any) -> Solver:
    """Sums the series, which needs no more memory than the net and mostly ends within a few
    terms. Factoring may fill a well-connected net in, so it is kept for long chains and loops.
    """

    @cache
    def factored() -> Any:
        from scipy.sparse.linalg import splu

        return splu(sparse.csc_array(sparse.eye_array(normalised.shape[0]) - normalised))

    def solve(right: Array, transposed: bool) -> Array:
        step = normalised.T if transposed else normalised
        total, term = right.copy(), right
        negligible = 1e-17 * right.max()
        for _ in range(_SERIES_TERMS):
            term = step @ term
            total += term
            if term.max() <= negligible:
                return total
        return np.asarray(factored().solve(right, "T" if transposed else "N"))

    return solve


def _tidy(figures: Array) -> Array:
    """Without the rounding noise of a solve around 0."""
    return np.where(figures <= 1e-15 * figures.max(), 0.0, figures)
