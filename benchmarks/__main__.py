"""Runs the benchmark, and prints its figures as Markdown. Needs Linux or macOS."""

import argparse
import compileall
import os
import platform
import sqlite3
import tempfile
from pathlib import Path

from benchmarks import (
    first_release,
    growth,
    history,
    importing,
    influence,
    on_neo4j,
    questions,
    team,
    workbench,
)

PARTS = {
    "release": first_release.measure,
    "neo4j-release": first_release.measure_on_neo4j,
    "import": importing.measure,
    "questions": questions.measure,
    "growth": growth.measure,
    "history": history.measure,
    "dematel": influence.measure,
    "workbench": workbench.measure,
    "neo4j-import": on_neo4j.measure_import,
    "neo4j-questions": on_neo4j.measure_questions,
    "neo4j-team": team.measure,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"Of: {', '.join(PARTS)}.")
    parser.add_argument("--lines", type=int, default=100_000, help="Of one project.")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    )
    # As installing does, and did for the baselines' libraries.
    compileall.compile_dir(Path(__file__).parent.parent / "fmea_graph", quiet=1)
    with tempfile.TemporaryDirectory(prefix="fmea-bench-") as folder:
        for part in arguments.parts or PARTS:
            PARTS[part](Path(folder), arguments.lines)


if __name__ == "__main__":
    main()
