"""`fmea report`."""

from pathlib import Path

import click

from fmea_graph.cli.options import baseline_option, open_project, project_option
from fmea_graph.cli.terminal import say


@click.command("report")
@project_option
@baseline_option
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE.html",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write.",
)
@click.option(
    "--without",
    metavar="SECTION",
    multiple=True,
    help="Leave out blocks, risks, matrix, chains, analyses, actions, findings, worksheet or "
    "scales.",
)
def report_command(
    project: str | None, baseline: str | None, output: Path, without: tuple[str, ...]
) -> None:
    """Write a report to send: one HTML file that prints well.

    For a PDF, open it in a browser and print it.

    \b
    Examples:
      fmea report -o sensor.html
      fmea report -o summary.html --without worksheet
    """
    open_project(project, baseline).report(output, without=without)
    say(f"Wrote {output}")
