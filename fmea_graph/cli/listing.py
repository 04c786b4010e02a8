"""`fmea projects` and `fmea lines`."""

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.options import open_kb, opened_project, output_options, revised_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import LINE_FIGURES, LINE_TEXTS, Col, plain_columns
from fmea_graph.model.table import Table


@click.command("projects")
@output_options
def projects_command(out: Output) -> None:
    """List the projects and catalogues.

    \b
    Example:
      fmea projects --format json
    """
    show = plain_columns("name", "kind", "lines", "failures", "profile")
    out.table(open_kb().projects(), [*show, Col("Product", lambda r: r["header"].get("product"))])


@click.command("lines")
@opened_project
@revised_option
@click.option("--details", is_flag=True, help="Add all other fields of a line to JSON and CSV.")
@output_options
def lines_command(project: Project[Table], revised: bool, details: bool, out: Output) -> None:
    """List all lines, rated or not, in sheet order.

    \b
    Examples:
      fmea lines -p abs
      fmea lines --details -o lines.csv
    """
    origin = [Col("S from", "severity_from")] if details else []
    table = project.lines(revised=revised, details=details)
    out.table(table, [*LINE_TEXTS, *LINE_FIGURES, *origin])
