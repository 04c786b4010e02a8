"""Questions with a small answer, in a large database and in a small one."""

from collections.abc import Callable
from pathlib import Path

from benchmarks.generator import PROBE, PROBE_LINE, workbook
from benchmarks.measure import Command, Cost, compare, fmea, heading, in_turns, python, run

SMALL = 1000
PROJECTS = 10
ROUNDS = 9
_BY_PART = "trace up PART"
"""A part of a text is looked for in the whole project, so it has no target."""

# Each takes the round's number, so that every `set` is a real change.
QUESTIONS: dict[str, Callable[[int], Command]] = {
    "trace up": lambda _: ["trace", "up", PROBE],
    "trace down": lambda _: ["trace", "down", "Tank overfilled"],
    _BY_PART: lambda _: ["trace", "up", PROBE[3:]],
    "impact": lambda _: ["impact", PROBE, "--occurrence", 10],
    "set occurrence": lambda n: ["set", PROBE_LINE, "--occurrence", 1 + n % 9],
    "set severity": lambda n: ["set", "P1", "--severity", 1 + n % 6],
    "set cause": lambda n: ["set", PROBE_LINE, "--cause", f"Shim {n} left out"],
}


def fill(database: object, folder: Path, lines: int, projects: int) -> list[Cost]:
    return [
        run(fmea(database, "import", workbook(folder, lines, seed), "-p", f"p{seed}"))
        for seed in range(1, projects + 1)
    ]


def ask(large: object, small: object, lines: int, *, store: str) -> None:
    """Both databases are filled."""
    heading(f"A small answer among {PROJECTS * lines:,} lines, on {store}")
    for name, question in QUESTIONS.items():

        def asking(
            database: object, question: Callable[[int], Command] = question
        ) -> Callable[[int], Cost]:
            return lambda number: run(fmea(database, *question(number), "-p", "p1"))

        in_large, in_small, pandas = in_turns(
            ROUNDS, asking(large), asking(small), lambda _: run(python("import pandas"))
        )
        most = (None, None) if name == _BY_PART else (1.5, 0.6)
        compare(f"`{name}`; among {SMALL:,} lines", in_large.seconds, in_small.seconds, most[0])
        if store == "SQLite":
            compare(f"`{name}`; `import pandas`", in_large.seconds, pandas.seconds, most[1])


def measure(folder: Path, lines: int) -> None:
    large, small = folder / "large.db", folder / "small.db"
    fill(large, folder, lines, PROJECTS)
    fill(small, folder, SMALL, 1)
    ask(large, small, lines, store="SQLite")
