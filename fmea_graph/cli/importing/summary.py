"""The summary that `fmea import` prints at its end."""

from collections import Counter
from collections.abc import Iterable

from fmea_graph.cli.terminal import say, say_some
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.importing.report import ImportReport, Join, Remark, SheetReport

_COLUMNS = ("file", "sheet", "lines", "rated", "added", "changed", "removed", "continued")


def sheet_table(report: ImportReport) -> Table:
    return Table(_COLUMNS, [[getattr(sheet, key) for key in _COLUMNS] for sheet in report.sheets])


def say_summary(report: ImportReport, *, dry_run: bool = False) -> None:
    for sheet in report.sheets:
        _say_sheet(sheet)
    say_some("Differences:", _remarks(report.differences), most=20)
    say_some("Levels joined:", _levels(report.joined))
    say_some("Joins undone:", (f"{j.failure} ({j.lower} -> {j.upper})" for j in report.unjoined))
    say_some(
        "Not joined, because several failure modes have the text (`fmea link` picks one):",
        (f"{text}: {'; '.join(modes[:3])}" for text, modes in report.ambiguous.items()),
        most=5,
    )
    if report.inherited:
        say(f"Severity inherited by {counted(report.inherited, 'line')}.")
    say_some("Inherited severity above the stated one:", _remarks(report.raised))
    say_some("Stated RPNs that are wrong:", _remarks(report.wrong_rpns))
    say_some("Loops:", (", ".join(loop[:12]) + " ..." * (len(loop) > 12) for loop in report.loops))
    say_some(
        "Changed on both sides. Both values are kept, and the project's value counts until you "
        "import again with --prefer file or --prefer local:",
        _remarks(report.conflicts),
        most=50,
    )
    if dry_run:
        say("Dry run: nothing was written.")
    else:
        say(f"Imported into '{report.project}'." if report.changed else "Nothing changed.")


def _say_sheet(sheet: SheetReport) -> None:
    name = f"{sheet.file} [{sheet.sheet}]" if sheet.sheet else sheet.file
    text = f"{name}: {counted(sheet.lines, 'line')} read, {sheet.rated:,} with an RPN"
    if sheet.added != sheet.lines or sheet.removed:
        text += f"; {sheet.added:,} added, {sheet.changed:,} changed, {sheet.removed:,} removed"
    say(text + ".")
    for note in sheet.notes:
        say(f"  {note}")
    say_some("  Left out:", (f"  {problem}" for problem in sheet.skipped), len(sheet.skipped))


def _levels(joins: Iterable[Join]) -> Iterable[str]:
    counts = Counter((join.lower, join.upper) for join in joins)
    return (f"{lower} -> {upper}: {counted(n, 'failure')}" for (lower, upper), n in counts.items())


def _remarks(remarks: Iterable[Remark]) -> Iterable[str]:
    return (f"{remark.place} ({remark.line}): {remark.message}" for remark in remarks)
