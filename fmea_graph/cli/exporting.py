"""`fmea export`."""

from pathlib import Path
from typing import Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.options import opened_project
from fmea_graph.cli.paths import OUTPUT
from fmea_graph.cli.terminal import say
from fmea_graph.model.forms import export_layouts
from fmea_graph.model.table import Table


@click.command("export")
@opened_project
@click.option(
    "-o",
    "--output",
    required=True,
    type=OUTPUT,
    help="A file ending in .xlsx, .csv, .xml (MSR), .graphml or .yaml.",
)
@click.option(
    "--form",
    type=click.Choice(list(export_layouts())),
    help="The workbook's layout. Default: aiag-vda, or mil-std-1629a for a criticality analysis.",
)
@click.option("--plain", is_flag=True, help="Leave out the ids and hidden data, as for a customer.")
@click.option("--overwrite", is_flag=True, help="Replace even a worksheet that was imported.")
def export_command(project: Project[Table], output: Path, **options: Any) -> None:
    """Write a project as a workbook, CSV, MSR XML, GraphML or YAML.

    If you edit the file and `fmea import` it, only your edits are applied.

    \b
    Examples:
      fmea export -o pump.xlsx
      fmea export -o customer.xlsx --form aiag4 --plain
      fmea export -o pump.yaml
    """
    say(f"Wrote {project.export(output, **options)}")
