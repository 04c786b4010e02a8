"""Times whole processes, and prints each figure beside its baseline."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Command = Sequence[object]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float = 0
    """Peak resident memory."""


def fmea(database: object, *arguments: object) -> Command:
    return [sys.executable, "-m", "fmea_graph", "--db", database, *arguments]


def python(code: str) -> Command:
    return [sys.executable, "-c", code]


def run(command: Command, *, accept: Sequence[int] = (0,)) -> Cost:
    """Through a bare launcher, because a child's peak memory starts from its parent's."""
    with tempfile.NamedTemporaryFile("r") as result:
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, result.name, *map(str, command)]
        done = subprocess.run(launcher, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if done.returncode not in accept:
            raise SystemExit(f"{command} failed:\n{done.stderr.decode()}")
        seconds, peak = map(float, result.read().split())
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as result:
    print(time.perf_counter() - start, usage.ru_maxrss, file=result)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def timed(work: Callable[[], object]) -> Cost:
    start = time.perf_counter()
    work()
    return Cost(time.perf_counter() - start)


def median(costs: Iterable[Cost]) -> Cost:
    listed = list(costs)
    return Cost(statistics.median(c.seconds for c in listed), max(c.megabytes for c in listed))


def in_turns(rounds: int, *measures: Callable[[int], Cost]) -> list[Cost]:
    """The median of each. They take turns, so that a busy moment weighs on all alike."""
    results = [[measure(number) for measure in measures] for number in range(rounds)]
    return [median(costs) for costs in zip(*results, strict=True)]


def heading(title: str) -> None:
    print(f"\n### {title}\n\n| Work | Measured | Baseline | Ratio | Target | Met |")
    print("|---|--:|--:|--:|--:|---|", flush=True)


def compare(work: str, ours: float, baseline: float, most: float | None, unit: str = "s") -> None:
    ratio = ours / baseline
    target = "| |" if most is None else f"{most:g} | {'yes' if ratio <= most else 'NO'} |"
    figures = f"{_figure(ours, unit)} | {_figure(baseline, unit)} | {ratio:.2f}"
    print(f"| {work} | {figures} | {target}", flush=True)


def state(work: str, ours: float, unit: str, under: float | None = None) -> None:
    met = "| |" if under is None else f"{under:g} {unit} | {'yes' if ours < under else 'NO'} |"
    print(f"| {work} | {_figure(ours, unit)} | | | {met}", flush=True)


def _figure(value: float, unit: str) -> str:
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"
