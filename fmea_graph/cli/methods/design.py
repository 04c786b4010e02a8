"""`fmea design`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.methods.options import critical_rpn_option, names, save_chart, strength_or_none
from fmea_graph.cli.options import (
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
from fmea_graph.cli.terminal import wrapped
from fmea_graph.model.results import main_table
from fmea_graph.model.table import Table
from fmea_graph.services.common.edit import Edit, EditOptions

if TYPE_CHECKING:
    from fmea_graph.model.assessments import DesignMatrix

_add_option = click.option("--add", is_flag=True, help="Create a missing item or function.")
_LEVEL = click.IntRange(min=1)


@click.group("design")
def design_command() -> None:
    """Axiomatic design: correlations, coupling and the RF index.

    \b
    Example:
      fmea design import matrix.xlsx -p door
    """


@design_command.command("import")
@click.argument("files", cls=InputFiles, required=True, metavar="FILE...")
@project_option
@edit_options
def import_command(files: tuple[Path, ...], project: str | None, how: EditOptions) -> Edit:
    """Read correlation matrices.

    Items go down the side, and functions along the top.

    \b
    Example:
      fmea design import matrix.xlsx -p door
    """
    return open_kb().design_import(files, project, **how)


@design_command.command("matrix")
@opened_project
@click.option("--level", type=_LEVEL, metavar="N", help="1 is the top. Default: the lowest.")
@output_options
def matrix_command(project: Project[Table], level: int | None, out: Output) -> None:
    """Show the correlation matrix of a level.

    With -o ending in .svg or .png, draws it as a heat map.

    \b
    Example:
      fmea design matrix --level 1 -o subsystems.png
    """
    matrix = project.design_matrix(level)
    if not save_chart(matrix, out):
        out.result(
            main_table(matrix), json=matrix, text=lambda: _numbered(matrix, styled=out.styled)
        )


def _numbered(matrix: "DesignMatrix", *, styled: bool) -> Iterator[str]:
    """Functions are numbered, since their names would not fit above the columns."""
    numbers = [f"F{number}" for number in range(1, len(matrix.functions) + 1)]
    rows = [(r.item, *(s or None for s in r.strengths), r.factor, r.k) for r in matrix.rows]
    yield from render(Table(("Item", *numbers, "Factor", "k"), rows), None, styled=styled)
    yield ""
    for number, name, upper in zip(numbers, matrix.functions, matrix.supports, strict=True):
        yield from wrapped(f"{upper}: {name}" if upper else name, f"{number:4}")


@design_command.command("coupling")
@opened_project
@click.option("--level", type=_LEVEL, metavar="N", help="Default: 1, the top.")
@click.option("--strong", is_flag=True, help="Count only the links of strength 9.")
@output_options
def coupling_command(project: Project[Table], level: int | None, strong: bool, out: Output) -> None:
    """Find the coupled blocks of a level, and a workable order.

    With -o ending in .svg or .png, draws the ordered matrix with its blocks.

    \b
    Example:
      fmea design coupling --strong
    """
    found = project.design_coupling(level, strong=strong)
    if save_chart(found, out):
        return
    show = [Col("Step", "step"), names("functions"), names("items"), Col("Coupled", "coupled")]
    table = main_table(found)
    out.result(table, json=found, text=lambda: render(table, show, styled=out.styled))


@design_command.command("items")
@opened_project
@critical_rpn_option
@revised_option
@output_options
def items_command(project: Project[Table], out: Output, **options: Any) -> None:
    """List the items with k, RF, and which need a full FMEA.

    \b
    Example:
      fmea design items --critical-rpn 80
    """
    name = Col("Item", lambda row: "  " * (len(row["item_path"]) - 1) + row["item"])
    titles = {"Factor": "factor", "k": "k", "RPN": "rpn", "RF": "rf", "Full FMEA": "needs_fmea"}
    out.table(project.design_items(**options), [name, *(Col(*pair) for pair in titles.items())])


@design_command.command("functions")
@opened_project
@output_options
def functions_command(project: Project[Table], out: Output) -> None:
    """List the functions, each with those that it supports.

    \b
    Example:
      fmea design functions
    """
    show = plain_columns("id", "function", "item")
    out.table(project.design_functions(), [*show, names("supports")])


@design_command.command("set")
@click.argument("item")
@click.argument("function")
@click.argument("strength", type=float, required=False)
@project_option
@click.option("--remove", is_flag=True, help="Remove the cell from the matrix.")
@_add_option
@edit_options
def set_command(
    project: str | None, strength: float | None, remove: bool, how: EditOptions, **options: Any
) -> Edit:
    """Set an item's link to a function: 9, 3, 1 or 0.

    Without the item, the function is lost (9), reduced (3) or slightly degraded (1).

    \b
    Examples:
      fmea design set Trolley "Stop door" 3
      fmea design set "Motion gear / Damper" "Stop door" 9 --add
    """
    strength = strength_or_none(strength, remove=remove)
    return open_project(project).design_set(strength=strength, **options, **how)


@design_command.command("support")
@click.argument("function")
@click.argument("upper")
@project_option
@click.option("--remove", is_flag=True, help="Remove it from under that function.")
@_add_option
@edit_options
def support_command(project: str | None, how: EditOptions, **options: Any) -> Edit:
    """Put a function under another in the function tree.

    \b
    Example:
      fmea design support "Hold open" "Open and close" --add
    """
    return open_project(project).design_support(**options, **how)
