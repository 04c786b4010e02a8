"""`fmea log`, `diff`, `undo` and `baseline`."""

from collections.abc import Iterator

import click

from fmea_graph.cli.editing.options import edit_options, refuse_edit_flags, run_edit
from fmea_graph.cli.editing.output import difference_text
from fmea_graph.cli.options import (
    dry_run_option,
    open_kb,
    open_project,
    output_options,
    project_option,
    why_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import Col
from fmea_graph.cli.terminal import wrapped
from fmea_graph.model.table import Table
from fmea_graph.model.times import local_time
from fmea_graph.services.common.differences import Difference
from fmea_graph.services.common.edit import Edit, EditOptions

_MOST_DETAILS = 30
_any_project = click.option("-p", "--project", metavar="NAME", help="Only this project's changes.")


@click.command("log")
@click.argument("line", required=False)
@_any_project
@click.option("--details", is_flag=True, help="Show each changed field, as for a line.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the latest N changes.")
@output_options
def log_command(
    line: str | None, project: str | None, details: bool, top: int | None, out: Output
) -> None:
    """Show who changed what, when and why, latest first.

    With LINE, all that happened to that line and its actions, even if it has been removed.

    \b
    Examples:
      fmea log --top 5 --details
      fmea log DL3 -p abs
    """
    if line is None and project is None:
        table = open_kb().log(details=details, top=top)
    else:
        table = open_project(project).log(line, details=details, top=top)
    out.result(table, text=lambda: _log_text(table))


@click.command("diff")
@click.argument("old", required=False)
@click.argument("new", required=False)
@project_option
@click.option(
    "--to-project", metavar="NAME", help="Compare with this project, at its revision NEW."
)
@output_options
def diff_command(
    old: str | None, new: str | None, project: str | None, to_project: str | None, out: Output
) -> None:
    """Compare two revisions, or two projects.

    OLD and NEW are baselines or numbers of changes. By default OLD is the latest baseline and NEW
    is now. Severities that changed by inheritance are shown too.

    \b
    Examples:
      fmea diff "Rev A"
      fmea diff "Rev A" "Rev B" -o changes.csv
      fmea diff -p front-axle --to-project rear-axle
    """
    table = open_project(project).diff(old, new, to_project=to_project)
    out.result(table, text=lambda: difference_text([Difference(*row) for row in table.rows]))


@click.command("undo")
@click.argument("change", type=int, required=False)
@_any_project
@edit_options
def undo_command(change: int | None, project: str | None, how: EditOptions) -> Edit:
    """Undo a change. The undo is recorded as a new change.

    The default is the latest change, skipping undos and undone changes. To redo, undo the undo by
    its number. An undo that would lose later work is refused.

    \b
    Examples:
      fmea undo
      fmea undo 12 -m "Rated the wrong line"
    """
    return (open_kb() if project is None else open_project(project)).undo(change, **how)


@click.command("baseline")
@click.argument("name", required=False)
@project_option
@click.option("--remove", is_flag=True, help="Remove the baseline.")
@why_option
@dry_run_option
@output_options
def baseline_command(
    name: str | None, project: str | None, remove: bool, why: str | None, dry_run: bool, out: Output
) -> None:
    """Name the present revision, or list the named ones.

    Commands that read take --baseline NAME, and then show the project as it was.

    \b
    Examples:
      fmea baseline "Rev A" -m "Design review passed"
      fmea rank --baseline "Rev A"
    """
    if name is None and remove:
        raise click.UsageError("Name the baseline.")
    opened = open_project(project)
    if name is not None:
        run_edit(lambda how: opened.baseline(name, remove=remove, **how), why, dry_run, out)
        return
    refuse_edit_flags(why, dry_run, "a baseline's name")
    when = Col("When", lambda row: local_time(row["time"]))
    columns = [Col("Baseline", "name"), Col("Change", "change"), when, Col("Who", "author")]
    out.table(opened.baselines(), [*columns, Col("Why", "why")])


def _log_text(table: Table) -> Iterator[str]:
    records = table.records()
    digits = max((len(str(row["change"])) for row in records), default=0)
    indent = " " * (digits + 2)
    several = len({name for row in records for name in row["projects"]}) > 1
    for index, row in enumerate(records):
        head = [local_time(row["time"]), row["author"]]
        head += [f"in {', '.join(row['projects'])}"] if several else []
        head += [f"undone by change {row['undone_by']}"] if row["undone_by"] else []
        yield from [""] if index else []
        yield from wrapped(", ".join(head), f"{row['change']:>{digits}}  ")
        yield from wrapped(row["summary"], indent)
        if row["why"]:
            yield from wrapped(f"Why: {row['why']}", indent)
        differences = [Difference(**entry) for entry in row.get("differences", ())]
        yield from difference_text(differences, indent + "  ", most=_MOST_DETAILS)
