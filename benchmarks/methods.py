"""DEMATEL, dense and on a large net, and how `fixes` and `compare` grow with a project."""

import sys
from pathlib import Path

import numpy as np

from benchmarks.generator import workbook
from benchmarks.measure import compare, fmea, heading, in_turns, run, state, timed
from fmea_graph.analysis.dematel import TotalRelation

FACTORS = 2000


def dense() -> None:
    direct = np.random.default_rng(1).integers(0, 5, (FACTORS, FACTORS)).astype(float)
    np.fill_diagonal(direct, 0)
    names = [str(number) for number in range(FACTORS)]

    def by_inverse() -> None:
        normalised = direct / direct.sum(axis=1).max()
        total = normalised @ np.linalg.inv(np.eye(FACTORS) - normalised)
        total.sum(axis=1), total.sum(axis=0)

    ours, baseline = in_turns(
        5, lambda _: timed(lambda: TotalRelation(direct, names)), lambda _: timed(by_inverse)
    )
    work = f"DEMATEL's d and r, {FACTORS:,} dense factors, in process; `N @ inv(I - N)`"
    compare(work, ours.seconds, baseline.seconds, 0.5)


def measure(folder: Path, lines: int) -> None:
    heading("Methods")
    dense()
    large, small = (_filled(folder, size) for size in (lines, lines // 10))
    for command in ("fixes", "compare"):
        question = command, "-o", folder / "answer.csv"
        of_large, of_small = in_turns(
            3,
            lambda _, question=question: run(fmea(large, *question)),
            lambda _, question=question: run(fmea(small, *question)),
        )
        work = f"`{command}`, {lines:,} lines; {lines // 10:,}"
        compare(work, of_large.seconds, of_small.seconds, 12)
        compare(f"{work}, memory", of_large.megabytes, of_small.megabytes, 12, "MB")
    # The generator makes about 0.6 failures a line.
    answer = folder / "dematel.csv"
    cost = run(fmea(_filled(folder, 2 * lines), "dematel", "-o", answer))
    failures = len(answer.read_text(encoding="utf-8").splitlines()) - 1
    state(f"`dematel` on a net of {failures:,} failures", cost.seconds, "s")
    state("The same, memory", cost.megabytes, "MB", 1024)


def _filled(folder: Path, lines: int) -> Path:
    database = folder / f"methods-{lines}.db"
    if not database.exists():
        run(fmea(database, "import", workbook(folder, lines), "-p", "p1"))
    return database


if __name__ == "__main__":
    measure(Path(sys.argv[1]), 100_000)
