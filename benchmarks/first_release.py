"""Import, rank, trace and edit beside the first release, on both stores."""

from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.generator import workbook
from benchmarks.measure import Command, Cost, compare, heading, in_turns, run
from benchmarks.on_neo4j import server_uri
from benchmarks.questions import QUESTIONS
from tools import releases

MOST = 1.15
_CHECKOUT = Path(__file__).resolve().parent.parent
_ASKED = ("trace up", "trace down", "set occurrence", "set severity", "set cause")


def measure(folder: Path, lines: int) -> None:
    files = [folder / "today.db", folder / "first.db"]

    def importing(number: int) -> Command:
        return ["import", workbook(folder, lines), "-p", "p0"]

    def empty(side: int) -> None:
        files[side].unlink(missing_ok=True)

    heading(f"{lines:,} lines on SQLite, beside the first release")
    _beside("import", files, importing, rounds=7, prepare=empty)
    _ask(files, folder)


def measure_on_neo4j(folder: Path, lines: int) -> None:
    def importing(number: int) -> Command:
        return ["import", workbook(folder, lines // 10, number), "-p", f"p{number}"]

    with server_uri("2g", "512m") as today, server_uri("2g", "512m") as first:
        heading(f"{lines // 10:,} lines on Neo4j, beside the first release")
        _beside("import", [today, first], importing, rounds=9)
        _ask([today, first], folder)


def _ask(databases: Sequence[object], folder: Path) -> None:
    _beside("rank", databases, lambda _: ["rank", "-p", "p0", "-o", folder / "rank.csv"], rounds=9)
    for name in _ASKED:
        _beside(name, databases, lambda n, name=name: [*QUESTIONS[name](n), "-p", "p0"], rounds=21)


def _beside(
    work: str,
    databases: Sequence[object],
    arguments: Callable[[int], Command],
    rounds: int,
    prepare: Callable[[int], None] = lambda _: None,
) -> None:
    """Each release has a database of its own, and both are started in the same way."""
    packages = _CHECKOUT, releases.installed(releases.FIRST)

    def running(side: int) -> Callable[[int], Cost]:
        def once(number: int) -> Cost:
            prepare(side)
            program = releases.fmea_of(packages[side])
            return run([*program, "--db", databases[side], *arguments(number)])

        return once

    today, first = in_turns(rounds, running(0), running(1))
    compare(f"`{work}`", today.seconds, first.seconds, MOST)
