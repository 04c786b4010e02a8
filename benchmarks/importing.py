"""Importing and ranking one large workbook, beside merely opening it."""

from pathlib import Path

from benchmarks.generator import workbook
from benchmarks.measure import Cost, compare, fmea, heading, in_turns, python, run, state


def measure(folder: Path, lines: int) -> None:
    path, database = workbook(folder, lines), folder / "import.db"
    by_pandas = f"import pandas; pandas.read_excel({str(path)!r}, None, engine='openpyxl')"
    by_calamine = (
        f"from python_calamine import load_workbook; book = load_workbook({str(path)!r})\n"
        "[book.get_sheet_by_name(name).to_python() for name in book.sheet_names]"
    )

    def importing(_: int) -> Cost:
        database.unlink(missing_ok=True)
        return run(fmea(database, "import", path, "-p", "large"))

    pandas, calamine, imported, ranked, again = in_turns(
        7,
        lambda _: run(python(by_pandas)),
        lambda _: run(python(by_calamine)),
        importing,
        lambda _: run(fmea(database, "rank", "-o", folder / "rank.csv")),
        lambda _: run(fmea(database, "import", path, "-p", "large")),
    )
    heading(f"{lines:,} lines in an XLSX file, on SQLite")
    compare("Import; pandas opens it", imported.seconds, pandas.seconds, 0.6)
    compare("Import; python-calamine reads it", imported.seconds, calamine.seconds, None)
    state("Import, memory", imported.megabytes, "MB", under=1024)
    compare("Import again, unchanged; pandas opens it", again.seconds, pandas.seconds, None)
    compare("Rank to CSV; pandas opens it", ranked.seconds, pandas.seconds, 0.15)
    state("Size of a line", database.stat().st_size / lines, "bytes")
