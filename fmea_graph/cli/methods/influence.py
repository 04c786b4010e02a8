"""`fmea dematel` and `fmea influence`."""

from pathlib import Path
from typing import Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.methods.options import save_chart, strength_or_none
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
from fmea_graph.cli.paths import InputFiles
from fmea_graph.cli.tables import Col, plain_columns, render
from fmea_graph.model.assessments import total_table
from fmea_graph.model.results import main_table
from fmea_graph.model.table import Table
from fmea_graph.services.common.edit import Edit, EditOptions


@click.command("dematel")
@click.argument("files", cls=InputFiles, required=False, metavar="[FILE]...")
@project_option
@baseline_option
@click.option("--net", is_flag=True, help="Use the failure net; stored judgements override it.")
@click.option(
    "--normalise",
    type=click.Choice(["rows", "rows-and-columns"]),
    default="rows",
    help="Divide by the largest sum of these. Default: rows.",
)
@click.option(
    "--damping", type=float, default=1.0, metavar="X", help="Use a value below 1 if T diverges."
)
@click.option(
    "--threshold", type=float, metavar="X", help="Draw arrows above this. Default: the mean of T."
)
@click.option(
    "--top",
    type=click.IntRange(min=1),
    default=30,
    metavar="N",
    help="How many leading factors the diagram and T hold. Default: 30.",
)
@click.option("--total", is_flag=True, help="Show the total-relation matrix T.")
@revised_option
@output_options
def dematel_command(
    files: tuple[Path, ...],
    project: str | None,
    baseline: str | None,
    net: bool,
    total: bool,
    revised: bool,
    out: Output,
    **settings: Any,
) -> None:
    """Find the failures that drive the others.

    It uses the first that exists: the mean of the matrix files, the project's stored judgements,
    or its failure net. With -o ending in .svg or .png, draws the cause-and-effect diagram.

    \b
    Examples:
      fmea dematel design.xlsx quality.xlsx -o diagram.svg
      fmea dematel -p abs
    """
    if files and not (project or baseline or net or revised):
        result = open_kb().dematel(files, **settings)
    else:
        result = open_project(project, baseline).dematel(
            files, net=net, revised=revised, **settings
        )
    if save_chart(result, out):
        return
    table = total_table(result) if total else main_table(result)
    show = [
        Col("Factor", lambda row: ": ".join(filter(None, [row["item"], row["name"]]))),
        Col("d", lambda row: round(row["d"], 4)),
        Col("r", lambda row: round(row["r"], 4)),
        Col("d + r", lambda row: round(row["prominence"], 4)),
        Col("d - r", lambda row: round(row["relation"], 4)),
        Col("Quadrant", "quadrant"),
        *[Col("RPN", "rpn")] * any(factor.rpn is not None for factor in result.factors),
    ]
    text = render(table, None if total else show, styled=out.styled)
    out.result(table, json=result, text=lambda: text)


@click.group("influence")
def influence_command() -> None:
    """Store the team's judgements of influence, for DEMATEL.

    \b
    Example:
      fmea influence set "Cable cut" "Cable shorted" 2
    """


@influence_command.command("list")
@opened_project
@output_options
def list_command(project: Project[Table], out: Output) -> None:
    """List the stored judgements.

    \b
    Example:
      fmea influence list
    """
    out.table(project.influences(), plain_columns("source", "target", "strength"))


@influence_command.command("set")
@click.argument("source")
@click.argument("target")
@click.argument("strength", type=float, required=False)
@project_option
@click.option("--remove", is_flag=True, help="Remove the judgement.")
@edit_options
def set_command(
    source: str,
    target: str,
    strength: float | None,
    project: str | None,
    remove: bool,
    how: EditOptions,
) -> Edit:
    """Say how strongly one failure influences another, from 0 to 4.

    \b
    Example:
      fmea influence set "Cable cut" "Cable shorted" 2
    """
    strength = strength_or_none(strength, remove=remove)
    return open_project(project).set_influence(source, target, strength, **how)


@influence_command.command("import")
@click.argument("files", cls=InputFiles, required=True, metavar="FILE...")
@project_option
@edit_options
def import_command(files: tuple[Path, ...], project: str | None, how: EditOptions) -> Edit:
    """Store the mean of matrix files.

    Their factors are failures or lines of the project.

    \b
    Example:
      fmea influence import design.xlsx quality.xlsx -p abs
    """
    return open_project(project).import_influences(files, **how)
