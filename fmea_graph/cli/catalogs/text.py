"""How the results of `fmea catalog` read in a terminal."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from fmea_graph.cli.changes import change_table, change_text
from fmea_graph.cli.editing.output import say_recorded
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import Col, before_after, render
from fmea_graph.cli.terminal import say, wrapped
from fmea_graph.model.table import Table
from fmea_graph.services.catalog.report import CatalogReport

Row = dict[str, Any]
_MOST_LINES = 30

ENTRIES = (
    Col("Catalogue", "catalog"),
    Col("Version", "version"),
    Col("Entry", "entry"),
    Col("Lines", "lines"),
    Col("Uses", "uses"),
    Col("In", lambda row: ", ".join(row["projects"])),
)
MATCHES = (
    Col("Match", lambda row: f"{row['score']:.0%}"),
    Col("Failure", "name"),
    Col("Kind", "kind"),
    Col("Catalogue", "catalog"),
    Col("Item", "item"),
    Col("Line", lambda row: ", ".join(row["lines"][:2]) + " ..." * (len(row["lines"]) > 2)),
    Col("Prevention", "prevention_control", from_width=130),
)
SUGGESTIONS = (
    Col("Item", "item"),
    Col("Lacks", "kind"),
    Col("Failure mode", "mode"),
    Col("Cause", "cause"),
    Col("Source", lambda r: f"{r['source']} {r['source_line']}: {r['source_item'] or 'no item'}"),
    Col("Because of", "reason", from_width=110),
)


def show_report(report: CatalogReport, out: Output, *, dry_run: bool) -> None:
    out.result(change_table(report.changed), json=report, text=lambda: _report_text(report, out))
    for note in (f"{report.summary}.", *report.notes):
        say(note)
    say_recorded(report.change, dry_run=dry_run)


def _report_text(report: CatalogReport, out: Output) -> Iterator[str]:
    """The changed figures, then the other differences: controls, links, conflicts and removals."""
    most = len(report.changed) if out.path else _MOST_LINES
    yield from change_text(report.changed[:most], home=report.project, styled=out.styled)
    if (more := len(report.changed) - most) > 0:
        yield f"... and {more:,} more. --format csv lists all."
    others = [d for d in report.differences if d.state != "added"]
    yield from [""] * bool(others and report.changed)
    for found in others:
        yield from wrapped(f"{found.line} {found.state}: {found.message}", "", "  ")


def status_text(table: Table, *, styled: bool) -> Iterator[str]:
    """A table for each project."""
    figures = {"S": "severity", "RPN": "rpn", "AP": "ap"}
    show = [Col("Line", "line"), Col("State", "state"), Col("What", _what)]
    show += [Col(title, partial(_figure, key=key)) for title, key in figures.items()]
    projects: dict[str, list[Any]] = {}
    for row in table.rows:
        projects.setdefault(row[0], []).append(row)
    for index, (project, rows) in enumerate(projects.items()):
        part = Table(table.columns, rows)
        catalogs = {r["catalog"]: r["latest"] for r in part.records() if r["latest"]}
        latest = ", ".join(f"{name} version {version}" for name, version in catalogs.items())
        yield from [""] * bool(index)
        yield from wrapped(f"{project}, against {latest}" if latest else project)
        yield from render(part, show, styled=styled)


def advise(states: Iterable[tuple[str, bool]]) -> None:
    """Says what to do next, given each difference's state and whether it is pending."""
    found = set(states)
    if any(pending for _, pending in found):
        say("Nothing was written. Apply this with `fmea catalog update -p PROJECT`.")
    if ("conflict", False) in found:
        say("Local values are kept. Resolve with `fmea catalog update --prefer catalog|local`.")
    if ("removed", False) in found:
        say("Resolve flagged lines with `fmea catalog update --removed keep|delete`.")


def _what(row: Row) -> str:
    if row["state"] == "added" or not row["mode"]:
        return str(row["message"])
    return f"{row['cause'] or row['mode']}: {row['message']}"


def _figure(row: Row, key: str) -> str:
    after = row[f"{key}_after"]
    return before_after(after if row["state"] == "added" else row[f"{key}_before"], after)
