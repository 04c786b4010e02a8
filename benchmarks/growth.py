"""Whole-project work at ten times the lines, beside itself."""

import shutil
from pathlib import Path

from benchmarks.generator import workbook
from benchmarks.measure import Cost, compare, fmea, heading, median, run


def _costs(folder: Path, lines: int) -> dict[str, Cost]:
    database, pair = folder / f"growth-{lines}.db", folder / f"growth-pair-{lines}.db"
    database.unlink(missing_ok=True)
    costs = {"import": run(fmea(database, "import", workbook(folder, lines), "-p", "a"))}
    costs["check"] = run(fmea(database, "check"), accept=(0, 1))
    costs["export"] = run(fmea(database, "export", "-o", folder / "export.xlsx"))
    costs["report"] = run(fmea(database, "report", "-o", folder / "report.html"))
    costs["fixes"] = run(fmea(database, "fixes"))
    shutil.copyfile(database, pair)
    run(fmea(pair, "import", workbook(folder, lines, seed=2), "-p", "b"))
    costs["catalog suggest"] = run(fmea(pair, "catalog", "suggest", "-p", "a"))
    return costs


def measure(folder: Path, lines: int) -> None:
    rounds = [(_costs(folder, lines // 10), _costs(folder, lines)) for _ in range(3)]
    small, large = (
        {name: median(costs[name] for costs in runs) for name in runs[0]}
        for runs in zip(*rounds, strict=True)
    )
    heading(f"{lines:,} lines beside {lines // 10:,}, on SQLite")
    for name, cost in large.items():
        compare(f"`{name}`, time", cost.seconds, small[name].seconds, 12)
        compare(f"`{name}`, memory", cost.megabytes, small[name].megabytes, 12, "MB")
