"""`fmea import`."""

from pathlib import Path
from typing import Any, get_args

import click

from fmea_graph.cli.importing_account import say_account
from fmea_graph.cli.options import open_kb, project_option, why_option
from fmea_graph.model.nodes import ProjectKind


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@project_option
@click.option("--kind", type=click.Choice(get_args(ProjectKind)), help="Of a new project.")
@click.option("--dry-run", is_flag=True, help="Show how the files are read, and write nothing.")
@click.option("--replaces", metavar="FILE", help="The earlier name of a renamed, changed file.")
@click.option(
    "--prefer",
    type=click.Choice(["file", "local"]),
    help="Settle what changed both in the file and here.",
)
@why_option
def import_command(files: tuple[Path, ...], project: str | None, **options: Any) -> None:
    """Read worksheets into a project.

    Several files or sheets are levels of one analysis. A file that was imported before brings only
    its differences.

    \b
    Example:
      fmea import system.xlsx design.xlsx -p abs
    """
    report = open_kb().import_files(files, project, **options)
    say_account(report, dry_run=options["dry_run"])
