"""`fmea check`."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import click

from fmea_graph.cli.editing.options import refuse_edit_flags, run_edit
from fmea_graph.cli.options import (
    baseline_option,
    dry_run_option,
    open_kb,
    open_project,
    output_options,
    project_option,
    today_option,
    why_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import plain_columns
from fmea_graph.cli.terminal import printable, wrapped
from fmea_graph.model.errors import DirectEditError, NotFoundError
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted

_SHOWN = 3
_COLOURS = {"error": "red", "warning": "yellow", "note": "blue"}
_RULE_COLUMNS = plain_columns("code", "level", "on", "title")


@click.command("check")
@project_option
@baseline_option
@click.option("--only", metavar="CODE", multiple=True, help="List all findings of just this rule.")
@click.option("--details", is_flag=True, help="List every finding, with its place and its remedy.")
@click.option("--strict", is_flag=True, help="Exit with 1 on warnings too.")
@today_option
@click.option("--rules", is_flag=True, help="List the rules instead.")
@click.option("--off", metavar="CODE", multiple=True, help="Turn a rule off in this project.")
@click.option("--on", metavar="CODE", multiple=True, help="Turn a rule on again.")
@click.option("--repair", is_flag=True, help="Repair what was changed outside fmea-graph.")
@why_option
@dry_run_option
@output_options
def check_command(
    project: str | None,
    baseline: str | None,
    only: tuple[str, ...],
    details: bool,
    strict: bool,
    today: str | None,
    rules: bool,
    off: tuple[str, ...],
    on: tuple[str, ...],
    repair: bool,
    why: str | None,
    dry_run: bool,
    out: Output,
) -> None:
    """Review the analysis as an auditor would.

    Shows the first findings of each rule, and a command that fixes one. Exits with 1 if there is
    an error. JSON and CSV hold every finding. With --off, --on or --repair it makes that change
    and does no check.

    \b
    Examples:
      fmea check
      fmea check --only unreached-effect
      fmea check --off no-function -m "Functions are in the requirements"
    """
    if rules + repair + bool(off or on) > 1:
        raise click.UsageError("Give only one of --rules, --repair, and --off or --on.")
    if off or on:
        run_edit(
            lambda how: open_project(project, baseline).check_switch(off=off, on=on, **how),
            why,
            dry_run,
            out,
        )
        return
    if repair:
        if baseline is not None:
            raise click.UsageError("A baseline can only be read. Give --repair without --baseline.")
        run_edit(lambda how: open_kb().repair(**how), why, dry_run, out)
        return
    refuse_edit_flags(why, dry_run, "--off, --on or --repair")
    if rules:
        out.table(open_project(project, baseline).check_rules(), _RULE_COLUMNS)
        return
    table = _findings(project, baseline, only, today)
    brief = Table(table.columns[:4], [row[:4] for row in table.rows], table.notes)
    out.result(
        table if details else brief,
        text=lambda: _text(table.records(), every=details or bool(only), styled=out.styled),
    )
    failing = {"error", "warning"} if strict else {"error"}
    if any(row[1] in failing for row in table.rows):
        click.get_current_context().exit(1)


def _findings(
    name: str | None, baseline: str | None, only: tuple[str, ...], today: str | None
) -> Table:
    try:
        project = open_project(name, baseline)
    except (NotFoundError, DirectEditError):
        # Damage may be the reason why the project cannot be opened.
        if (damage := open_kb().check_database(details=True)).rows:
            return damage
        raise
    return project.check(only=only, details=True, today=today)


def _text(findings: list[dict[str, Any]], *, every: bool, styled: bool) -> Iterator[str]:
    cut = None
    for code, found in groupby(findings, key=lambda finding: finding["code"]):
        group = list(found)
        level = group[0]["level"]
        for row in wrapped(f"{level} {code}: {group[0]['title']} ({len(group):,})", "", "  "):
            yield click.style(row, fg=_COLOURS[level], bold=True) if styled else row
        yield from _each(group) if every else _first(group)
        cut = cut or (code if len(group) > _SHOWN and not every else None)
        yield ""
    levels = Counter(finding["level"] for finding in findings)
    totals = ", ".join(counted(levels[level], level) for level in _COLOURS)
    yield f"{totals}." if findings else "No findings."
    if cut:
        yield f"To list all of one rule, add its code: --only {cut}"


def _first(group: list[dict[str, Any]]) -> Iterator[str]:
    for finding in group[:_SHOWN]:
        yield from _problem(finding, finding["line"])
    if len(group) > _SHOWN:
        yield f"  ... and {len(group) - _SHOWN:,} more"
    first = group[0]
    which = f". For {first['line'] or 'the first'}" if len(group) > 1 else ""
    yield from wrapped(f"{first['remedy']}{which}:", "  ")
    yield from _commands(first)


def _each(group: list[dict[str, Any]]) -> Iterator[str]:
    for finding in group:
        yield from _problem(finding, finding["line"] and f"{finding['line']} ({finding['place']})")
        yield from wrapped(f"{finding['remedy']}:", "    ")
        yield from _commands(finding, "  ")


def _problem(finding: dict[str, Any], where: str | None) -> list[str]:
    return wrapped(f"{where}: {finding['problem']}" if where else finding["problem"], "  ", "    ")


def _commands(finding: dict[str, Any], indent: str = "") -> list[str]:
    """Never wrapped, so that they can be copied."""
    return [f"{indent}    {printable(command)}" for command in finding["commands"]]
