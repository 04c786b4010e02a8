"""`fmea rank`."""

import click

from fmea_graph.cli.options import open_project, output_options, project_option, revised_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import LINE_FIGURES, LINE_TEXTS, Col


@click.command("rank")
@project_option
@click.option("--by", default="rpn", metavar="METHOD", help="rpn (default), ap or severity.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the first N lines.")
@revised_option
@output_options
def rank_command(project: str | None, by: str, top: int | None, revised: bool, out: Output) -> None:
    """Rank the lines, worst first.

    \b
    Example:
      fmea rank --by ap --top 10
    """
    table = open_project(project).rank(by, top=top, revised=revised)
    out.table(table, [Col("#", "rank"), *LINE_TEXTS, *LINE_FIGURES])
