"""What an import has done, or would do."""

from collections import Counter

from nicegui import ui

from fmea_graph.model.text import counted
from fmea_graph.services.importing.report import ImportReport, SheetReport
from fmea_graph.web.parts import blocks


def show_sheets(sheets: list[SheetReport]) -> None:
    for sheet in sheets:
        name = f"{sheet.file} [{sheet.sheet}]" if sheet.sheet else sheet.file
        text = f"{name}: {counted(sheet.lines, 'line')}, {sheet.rated:,} with an RPN"
        if sheet.added != sheet.lines or sheet.removed:
            text += f"; {sheet.added:,} new, {sheet.changed:,} changed, {sheet.removed:,} removed"
        ui.label(text).classes("good")
        blocks.notes(sheet.notes)
        blocks.listing("Left out", sheet.skipped)


def show_findings(report: ImportReport) -> None:
    levels = Counter((join.lower, join.upper) for join in report.joined)
    blocks.listing(
        "Levels joined",
        (f"{lower} → {upper}: {counted(n, 'failure')}" for (lower, upper), n in levels.items()),
    )
    blocks.listing(
        "Joins undone", (f"{j.failure} ({j.lower} → {j.upper})" for j in report.unjoined)
    )
    blocks.listing(
        "Not joined, because several failure modes have the text. Link one in the failure net.",
        (f"{text}: {'; '.join(modes[:3])}" for text, modes in report.ambiguous.items()),
    )
    if report.inherited:
        blocks.hint(f"Severity is inherited by {counted(report.inherited, 'line')}.")
    for title, remarks in (
        ("Differences from the last import", report.differences),
        ("Changed on both sides. Resolve these with “Where both changed”.", report.conflicts),
        ("Inherited severity above the stated one", report.raised),
        ("Stated RPNs that are wrong", report.wrong_rpns),
    ):
        blocks.listing(title, (f"{r.place} ({r.line}): {r.message}" for r in remarks))
    blocks.listing("Loops", (", ".join(loop) for loop in report.loops))
