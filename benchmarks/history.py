"""How much the history adds to a file."""

import csv
from pathlib import Path

import fmea_graph
from benchmarks.generator import HEADER, project
from benchmarks.measure import compare, heading

LINES = 5000
WORK = {"removals": "300 lines removed singly", "insertions": "Ten imports with a new first row"}


def sizes(folder: Path, work: str) -> tuple[int, int]:
    """Of the file after the first import of one sheet, and after the work."""
    rows = [row for sheet in project(LINES, seed=1).values() for row in sheet]
    database, sheet = folder / f"{work}.db", folder / "plant.csv"
    with fmea_graph.connect(database) as kb:

        def read() -> None:
            with sheet.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows([HEADER, *rows])
            kb.import_files(sheet, "plant")

        read()
        start = database.stat().st_size
        for row in rows[::16][:300] if work == "removals" else ():
            kb.project().remove(str(row[0]))
        for number in range(10 if work == "insertions" else 0):
            rows.insert(0, [f"N{number}", *rows[0][1:4], f"New mode {number}", *rows[0][5:]])
            read()
        assert (
            len(kb.project().lines()) == {"removals": LINES - 300, "insertions": LINES + 10}[work]
        )
    return start, database.stat().st_size


def measure(folder: Path, lines: int) -> None:
    heading(f"The size of a file with {LINES:,} lines")
    for work, title in WORK.items():
        start, end = sizes(folder, work)
        compare(f"{title}; at the start", end / 1e6, start / 1e6, 1.5, "MB")
