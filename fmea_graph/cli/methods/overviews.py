"""`fmea matrix`, `fmea compare` (ranks by method) and `fmea fixes` (best causes to improve)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.methods.options import names, phase_option, save_chart
from fmea_graph.cli.options import (
    baseline_option,
    open_kb,
    open_project,
    opened_project,
    output_options,
    project_option,
    revised_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import LINE_TEXTS, Col
from fmea_graph.cli.terminal import printable, wrapped
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.results import main_table
from fmea_graph.model.table import Table

if TYPE_CHECKING:
    from fmea_graph.model.assessments import RiskMatrix

_SHORT = {"severity": "S", "sensitivity": "K_S", "criticality": "Cm"}


@click.command("matrix")
@opened_project
@click.option("--rows", type=click.Choice(RATINGS), help="Default: severity.")
@click.option("--columns", type=click.Choice(RATINGS), help="Default: occurrence.")
@click.option("--criticality", is_flag=True, help="The criticality matrix of MIL-STD-1629A.")
@phase_option
@revised_option
@output_options
def matrix_command(
    project: Project[Table],
    rows: str | None,
    columns: str | None,
    criticality: bool,
    phase: str | None,
    revised: bool,
    out: Output,
) -> None:
    """Count the failure modes on two ratings.

    JSON gives each cell's lines. With -o ending in .svg or .png, draws the matrix.

    \b
    Examples:
      fmea matrix --columns detection -o matrix.png
      fmea matrix --criticality
    """
    if (criticality and (rows or columns)) or (phase and not criticality):
        raise click.UsageError("--criticality takes --phase, and neither --rows nor --columns.")
    if criticality:
        matrix = project.criticality_matrix(phase=phase, revised=revised)
    else:
        rows = rows or next(rating for rating in RATINGS if rating != columns)
        columns = columns or ("detection" if rows == "occurrence" else "occurrence")
        matrix = project.matrix(rows, columns, revised=revised)
    if not save_chart(matrix, out):
        out.result(main_table(matrix), json=matrix, text=lambda: _grid(matrix, styled=out.styled))


def _grid(matrix: "RiskMatrix", *, styled: bool) -> Iterator[str]:
    """Each count has its zone's mark after it, so that the zones show without colour too."""
    initials = [printable(zone)[:1].upper() for zone in matrix.zones]
    distinct = len(set(initials)) == len(initials) and all(map(str.isalpha, initials))
    marks = dict(zip(matrix.zones, initials if distinct else "abcdefghijklmnopqrst", strict=False))
    size = max(4, *(len(str(cell.modes)) + 2 for cell in matrix.cells))
    yield matrix.row_rating.replace("_", " ").capitalize()
    for row in matrix.rows:
        texts = []
        for cell in (matrix.cell(row, column) for column in matrix.columns):
            mark = marks.get(cell.zone or "", " ") if cell.modes else " "
            text = f"{cell.modes or '.':>{size - 1}}{mark}"
            red, green, blue = bytes.fromhex(cell.colour[1:])
            ink = "black" if 3 * red + 6 * green + blue > 1200 else "bright_white"
            texts.append(click.style(text, fg=ink, bg=(red, green, blue)) if styled else text)
        yield f"{row:>3} {''.join(texts)}".rstrip()
    across = "".join(f"{column:>{size - 1}} " for column in matrix.columns)
    yield f"    {across} {matrix.column_rating.replace('_', ' ').capitalize()}"
    if marks:
        legend = ", ".join(z if z == mark else f"{mark} {z}" for z, mark in marks.items())
        yield from ["", *wrapped(f"Failure modes, marked by {matrix.zoned_by}: {legend}")]


@click.command("compare")
@opened_project
@click.option(
    "--by", default="rpn", metavar="METHOD", help="The method for firmness. Default: rpn."
)
@click.option(
    "--top",
    type=click.IntRange(min=1),
    metavar="N",
    help="Firmness measures a place in the top N. Default: 10, or a third of the lines.",
)
@click.option("--trials", type=click.IntRange(min=1), default=1000, metavar="N", show_default=True)
@click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", show_default=True)
@revised_option
@output_options
def compare_command(project: Project[Table], out: Output, **options: Any) -> None:
    """Compare the methods' ranks, the largest differences first.

    Firmness is the share of trials, with every O and D off by up to one, in which a line is in
    the top N. With -o ending in .svg or .png, draws the first 30 lines.

    \b
    Example:
      fmea compare --top 5
    """
    table = project.compare(**options)
    if save_chart(table, out):
        return
    methods = [key.removeprefix("rank_") for key in table.columns if key.startswith("rank_")]
    ranks = [Col(_SHORT.get(name, name.upper()), f"rank_{name}") for name in methods]
    firmness = Col(
        "Firm", lambda row: None if row["firmness"] is None else f"{row['firmness']:4.0%}"
    )
    out.table(table, [*LINE_TEXTS, *ranks, Col("Spread", "spread"), firmness])


@click.command("fixes")
@project_option
@baseline_option
@click.option(
    "--all", "everywhere", is_flag=True, help="Over all projects, through the catalogues."
)
@click.option(
    "--by",
    type=click.Choice(["priority", "rpn"]),
    help="What to remove. Default: high-priority lines if there are any, else RPN.",
)
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="How many. Default: 10.")
@click.option("--budget", type=float, metavar="COST", help="The most that the actions may cost.")
@click.option("--occurrence", type=int, metavar="N", help="What a fix lowers occurrence to.")
@click.option("--detection", type=int, metavar="N", help="What a fix lowers detection to.")
@revised_option
@output_options
def fixes_command(
    project: str | None, baseline: str | None, everywhere: bool, out: Output, **options: Any
) -> None:
    """Find the few causes whose improvement removes the most risk.

    By default, a fix lowers occurrence to its lowest rating. With -o ending in .svg
    or .png, draws the fixes with their running total.

    \b
    Examples:
      fmea fixes --by rpn --occurrence 2
      fmea fixes --all --budget 20000
    """
    if everywhere and (project or baseline):
        raise click.UsageError("--all takes neither -p nor --baseline.")
    found = (open_kb() if everywhere else open_project(project, baseline)).fixes(**options)
    if save_chart(found, out):
        return
    show = [Col("#", "rank"), Col("Cause", "cause")]
    show += [names("projects")] if everywhere else []
    show += [Col("Lines", lambda row: len(row["line_ids"]))]
    if found.high:
        show += [Col("High", "high_removed"), Col("Total", "total_high_removed")]
    show += [Col("RPN", "rpn_removed"), Col("Total", "total_rpn_removed")]
    if any(fix.cost is not None for fix in found.fixes):
        show += [Col("Cost", "cost"), Col("Total", "total_cost")]
    out.table(main_table(found), show)
