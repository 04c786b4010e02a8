"""`fmea must-test`, `fmea single-points` and `fmea occurrence`."""

from typing import Any

import click

from fmea_graph.api.methods.assessing import occurrence_from
from fmea_graph.api.project import Project
from fmea_graph.cli.editing.options import refuse_edit_flags, run_edit
from fmea_graph.cli.methods.options import threshold_option
from fmea_graph.cli.options import (
    baseline_option,
    dry_run_option,
    open_project,
    opened_project,
    output_options,
    project_option,
    revised_option,
    why_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import LINE_TEXTS, Col
from fmea_graph.model.table import Table


@click.command("must-test")
@opened_project
@threshold_option
@revised_option
@output_options
def must_test_command(project: Project[Table], out: Output, **options: Any) -> None:
    """List the functions that must be tested, by sensitivity.

    \b
    Example:
      fmea must-test --threshold 0.5
    """
    function = Col("Function", lambda row: ": ".join(filter(None, [row["item"], row["function"]])))
    figures = [Col("K_S", "k_s"), Col("Weight", "weight"), Col("Priority", "priority")]
    worst = Col("Line", lambda row: row["lines"][0])
    show = [Col("#", "rank"), function, worst, *figures, Col("Must test", "must_test")]
    out.table(project.must_test(**options), show)


@click.command("single-points")
@opened_project
@revised_option
@output_options
def single_points_command(project: Project[Table], revised: bool, out: Output) -> None:
    """List the single-point failures of MIL-STD-1629A.

    They reach a class I or II effect with no compensating provision on the way.

    \b
    Example:
      fmea single-points
    """
    show = [*LINE_TEXTS, Col("Class", "severity_class"), Col("From", "class_from")]
    out.table(project.single_points(revised=revised), show)


@click.command("occurrence")
@project_option
@baseline_option
@click.option("--failures", type=float, metavar="N", help="The number of failures, with --parts.")
@click.option("--parts", type=float, metavar="N", help="The number of parts, with --failures.")
@click.option("--cpk", type=float, metavar="X", help="The process capability index.")
@click.option("--days-between", type=float, metavar="N", help="The days between events.")
@click.option("--apply", is_flag=True, help="Set each line's occurrence from its data.")
@why_option
@dry_run_option
@output_options
def occurrence_command(
    project: str | None,
    baseline: str | None,
    apply: bool,
    why: str | None,
    dry_run: bool,
    out: Output,
    **data: float | None,
) -> None:
    """Rate occurrence from failure counts, Cpk or intervals.

    Rates the figures that you give or, without any, the data on the project's lines.

    \b
    Examples:
      fmea occurrence --failures 3 --parts 10000
      fmea occurrence --apply -m "Returns of 2026"
    """
    if not apply:
        refuse_edit_flags(why, dry_run, "--apply")
    if any(value is not None for value in data.values()):
        if apply or project or baseline:
            raise click.UsageError("To put data on a line, use: fmea set LINE --cpk 1.33")
        rating = occurrence_from(**data)
        table = Table(("occurrence",), [(rating,)])
        out.result(table, json={"occurrence": rating}, text=lambda: [str(rating)])
        return
    opened = open_project(project, baseline)
    if apply:
        run_edit(lambda how: opened.apply_occurrence(**how), why, dry_run, out)
        return
    titles = {"Failures": "failures", "Parts": "parts", "Cpk": "cpk", "Days": "days_between"}
    titles |= {"O": "occurrence", "By data": "data_occurrence"}
    show = [*LINE_TEXTS[:2], *(Col(title, key) for title, key in titles.items())]
    out.table(opened.occurrence(), show)
