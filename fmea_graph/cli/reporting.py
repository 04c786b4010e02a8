"""`fmea report`."""

from pathlib import Path

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.options import opened_project, today_option
from fmea_graph.cli.paths import OUTPUT
from fmea_graph.cli.terminal import say
from fmea_graph.model.table import Table


@click.command("report")
@opened_project
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE.html",
    type=OUTPUT,
    help="The file to write.",
)
@click.option(
    "--without",
    metavar="SECTION",
    multiple=True,
    help="Leave out blocks, risks, matrix, chains, analyses, actions, findings, worksheet or "
    "scales.",
)
@today_option
def report_command(
    project: Project[Table], output: Path, without: tuple[str, ...], today: str | None
) -> None:
    """Write a report to send: one HTML file that prints well.

    For a PDF, open it in a browser and print it.

    \b
    Examples:
      fmea report -o sensor.html
      fmea report -o summary.html --without worksheet
    """
    say(f"Wrote {project.report(output, without=without, today=today)}")
