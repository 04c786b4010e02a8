"""DEMATEL on a dense matrix and on a large failure net."""

import json
from pathlib import Path

import numpy as np

from benchmarks.generator import workbook
from benchmarks.measure import compare, fmea, heading, in_turns, run, state, timed
from fmea_graph.analysis.dematel import TotalRelation


def measure(folder: Path, lines: int) -> None:
    size = lines // 50
    direct = np.random.default_rng(1).integers(0, 5, (size, size)).astype(float)
    np.fill_diagonal(direct, 0)
    names = [str(number) for number in range(size)]

    def by_inverse() -> tuple[np.ndarray, np.ndarray]:
        normalised = direct / direct.sum(axis=1).max()
        total = normalised @ np.linalg.inv(np.eye(size) - normalised)
        return total.sum(axis=1), total.sum(axis=0)

    def by_solving() -> tuple[np.ndarray, np.ndarray]:
        relation = TotalRelation(direct, names)
        return relation.d, relation.r

    np.testing.assert_allclose(by_solving(), by_inverse())
    ours, theirs = in_turns(7, lambda _: timed(by_solving), lambda _: timed(by_inverse))
    heading("DEMATEL")
    compare(
        f"d and r of {size:,} dense factors; `N @ inv(I - N)`", ours.seconds, theirs.seconds, 0.5
    )

    # The generator gives a failure for about every two lines.
    database, result = folder / "influence.db", folder / "influence.json"
    run(fmea(database, "import", workbook(folder, lines * 2), "-p", "net"))
    cost = run(fmea(database, "dematel", "-o", result))
    failures = len(json.loads(result.read_bytes())["factors"])
    state(f"A net of {failures:,} failures, time", cost.seconds, "s")
    state(f"A net of {failures:,} failures, memory", cost.megabytes, "MB", under=1024)
