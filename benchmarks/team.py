"""An edit and a trace on Neo4j, alone and beside other people's long work."""

import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import fmea_graph
from benchmarks import questions
from benchmarks.generator import workbook
from benchmarks.measure import Command, compare, fmea, heading, run
from benchmarks.on_neo4j import server_uri

IMPORTED = 20_000
QUERY_SECONDS = 30
IMPORTS = 5
_ENDLESS = "UNWIND range(1, 100000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)"
_WORK = ("set occurrence", "trace up")


def measure(folder: Path, lines: int) -> None:
    sheets = [workbook(folder, IMPORTED, seed) for seed in range(IMPORTS + 1)]
    numbers = count()
    with server_uri("2g", "512m") as uri:

        def once(times: dict[str, list[float]]) -> None:
            number = next(numbers)
            for name in _WORK:
                asked = [*questions.QUESTIONS[name](number), "-p", "p1"]
                times.setdefault(name, []).append(run(fmea(uri, *asked)).seconds)

        questions.fill(uri, folder, questions.SMALL, 1)
        run(fmea(uri, "import", sheets.pop(), "-p", "warm-up"))
        alone: dict[str, list[float]] = {}
        beside: dict[str, list[float]] = {}
        for _ in range(10):
            once({})
        for number, sheet in enumerate(sheets):
            for _ in range(4):
                once(alone)
            with _started(fmea(uri, "query", _ENDLESS, "--timeout", QUERY_SECONDS)) as query:
                time.sleep(1)
                with _started(fmea(uri, "import", sheet, "-p", f"other {number}")) as importing:
                    while importing.poll() is None and query.poll() is None:
                        once(beside)
                    importing.wait()
                query.wait()
        with fmea_graph.connect(uri) as kb:
            assert list(kb.projects()["lines"][1:]) == [IMPORTED] * (IMPORTS + 1)
    heading(f"Beside a {QUERY_SECONDS} s query and an import of {IMPORTED:,} lines elsewhere")
    for name in _WORK:
        usual, runs = statistics.median(alone[name]), len(beside[name])
        compare(f"`{name}`, median of {runs}; alone", statistics.median(beside[name]), usual, 3)
        compare(f"`{name}`, slowest of {runs}; alone", max(beside[name]), usual, 3)


@contextmanager
def _started(command: Command) -> Iterator[subprocess.Popen[bytes]]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as process:
        try:
            yield process
        finally:
            process.kill()
