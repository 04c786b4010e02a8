"""The commands under `fmea catalog`."""

from typing import Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.catalogs import text
from fmea_graph.cli.editing.options import require_writable
from fmea_graph.cli.options import (
    baseline_option,
    dry_run_option,
    open_kb,
    open_project,
    opened_project,
    output_options,
    project_option,
    why_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.terminal import say
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted

_prefer = click.option(
    "--prefer",
    type=click.Choice(["catalog", "local"]),
    help="Which value to keep where both sides changed a field.",
)


@click.group("catalog")
def catalog_command() -> None:
    """Publish parts, reuse them, and keep the copies current.

    A catalogue is a project: the other commands work on it too, with -p.

    \b
    Examples:
      fmea catalog publish parts --from abs --item "Inductive sensor"
      fmea catalog use parts -p truck --item "Inductive sensor"
      fmea catalog status
    """


@catalog_command.command("publish")
@click.argument("catalog")
@click.option(
    "--from",
    "-p",
    "--project",
    "project",
    metavar="NAME",
    help="The project. May be left out when there is one.",
)
@click.option("--item", metavar="ITEM", help="The item, with its parts. Default: everything.")
@click.option("--name", metavar="NAME", help="The entry's name. Default: the item's.")
@click.option(
    "--line", "lines", metavar="LINE", multiple=True, help="Publish only this line of a copy."
)
@_prefer
@why_option
@dry_run_option
@output_options
def publish_command(catalog: str, project: str | None, out: Output, **options: Any) -> None:
    """Make an item an entry of a catalogue, new or existing.

    Publishing again updates the entry. Publishing a copy writes its changes to the entry.

    \b
    Example:
      fmea catalog publish parts --from abs --item "Inductive sensor"
    """
    require_writable(out)
    report = open_project(project).catalog_publish(catalog, **options)
    text.show_report(report, out, dry_run=options["dry_run"])
    if report.conflicts:
        say("The catalogue's values are kept. Resolve with --prefer catalog or --prefer local.")


@catalog_command.command("use")
@click.argument("catalog")
@project_option
@click.option("--item", metavar="ITEM", help="The catalogue's entry. Default: everything.")
@click.option("--parent", metavar="ITEM", help="The project's item that it becomes a part of.")
@click.option("--name", metavar="NAME", help="The copy's name. Default: the entry's.")
@click.option("--line", "lines", metavar="LINE", multiple=True, help="Copy only this line.")
@why_option
@dry_run_option
@output_options
def use_command(catalog: str, project: str | None, out: Output, **options: Any) -> None:
    """Copy an entry into a project, new or existing.

    \b
    Example:
      fmea catalog use parts -p truck --item Cogwheel --parent Axle --name "Left cog"
    """
    require_writable(out)
    report = open_kb().catalog_use(catalog, project, **options)
    text.show_report(report, out, dry_run=options["dry_run"])


@catalog_command.command("status")
@click.argument("catalog", required=False)
@click.option("-p", "--project", metavar="NAME", help="The project. Default: all projects.")
@baseline_option
@output_options
def status_command(
    catalog: str | None, project: str | None, baseline: str | None, out: Output
) -> None:
    """Show what is out of date, and what an update does to RPN and AP.

    \b
    Example:
      fmea catalog status -p truck
    """
    scope = open_kb() if project is None and baseline is None else open_project(project, baseline)
    table = scope.catalog_status(catalog)
    out.result(table, text=lambda: text.status_text(table, styled=out.styled))
    text.advise((row["state"], row["pending"]) for row in table.records())


@catalog_command.command("update")
@click.argument("catalog", required=False)
@project_option
@click.option("--line", "lines", metavar="LINE", multiple=True, help="Only this line.")
@_prefer
@click.option(
    "--removed",
    type=click.Choice(["keep", "delete"]),
    help="What to do with lines that the catalogue has removed.",
)
@why_option
@dry_run_option
@output_options
def update_command(catalog: str | None, project: str | None, out: Output, **options: Any) -> None:
    """Apply the catalogues' changes, and keep the project's own.

    Conflicts and lines that the catalogue removed are flagged until you resolve them.

    \b
    Examples:
      fmea catalog update -p truck
      fmea catalog update -p truck --line DL3 --prefer catalog
    """
    require_writable(out)
    report = open_project(project).catalog_update(catalog, **options)
    text.show_report(report, out, dry_run=options["dry_run"])
    resolved = {"removed"} if options["removed"] else set()
    text.advise((d.state, False) for d in report.differences if d.state not in resolved)


@catalog_command.command("list")
@click.argument("catalog", required=False)
@output_options
def list_command(catalog: str | None, out: Output) -> None:
    """List the entries, and the projects that use each.

    \b
    Example:
      fmea catalog list
    """
    out.table(open_kb().catalog_list(catalog), text.ENTRIES)


@catalog_command.command("search")
@click.argument("words", nargs=-1, required=True)
@click.option("-p", "--project", metavar="NAME", help="Search only this catalogue or project.")
@click.option("--top", type=click.IntRange(1), default=20, metavar="N", help="Default: 20.")
@output_options
def search_command(words: tuple[str, ...], project: str | None, top: int, out: Output) -> None:
    """Find failures despite wording and typos.

    \b
    Example:
      fmea catalog search "brokn wire"
    """
    out.table(open_kb().catalog_search(" ".join(words), project, top=top), text.MATCHES)


@catalog_command.command("suggest")
@opened_project
@click.option("--item", metavar="ITEM", help="Only this item and those under it.")
@click.option(
    "--top", type=click.IntRange(1), default=10, metavar="N", help="For each item. Default: 10."
)
@output_options
def suggest_command(project: Project[Table], item: str | None, top: int, out: Output) -> None:
    """List modes and causes that similar items have and this one lacks.

    \b
    Example:
      fmea catalog suggest -p truck --item "Speed sensor"
    """
    out.table(project.catalog_suggest(item, top=top), text.SUGGESTIONS)


@catalog_command.command("starter")
@click.argument("name", default="starter")
@why_option
@dry_run_option
def starter_command(name: str, why: str | None, dry_run: bool) -> None:
    """Load common mechanical, electronic, software and process causes.

    They are model-written and have no ratings.

    \b
    Example:
      fmea catalog starter
    """
    report = open_kb().catalog_starter(name, why=why, dry_run=dry_run)
    causes = counted(report.sheets[0].lines, "starter cause")
    has = ("would have" if dry_run else "now has") if report.changed else "already has"
    say(f"'{report.project}' {has} the {causes}.")
    say("They are model-written and have no ratings. Check each against your own product.")
