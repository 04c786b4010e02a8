"""`fmea rank`."""

from typing import Any

import click
from msgspec.structs import replace

from fmea_graph.api.project import Project
from fmea_graph.cli.methods.options import (
    critical_rpn_option,
    phase_option,
    save_chart,
    threshold_option,
)
from fmea_graph.cli.options import opened_project, output_options, revised_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import LINE_FIGURES, LINE_TEXTS, Col, before_after
from fmea_graph.model.table import Table

_RATINGS, _RPN = LINE_FIGURES[:3], LINE_FIGURES[3]
_FIGURES = {
    "sensitivity": [
        LINE_FIGURES[0],
        _RPN,
        Col("K", "k", from_width=110),
        Col("K_S", "k_s"),
        Col("K_O", "k_o", from_width=110),
        Col("K_D", "k_d", from_width=110),
        Col("Critical", "critical"),
    ],
    "erpn": [*_RATINGS, _RPN, Col("ERPN", "erpn")],
    "criticality": [
        Col("Class", "severity_class"),
        Col("Level", "probability_level"),
        Col("Mode rate", "mode_rate", from_width=110),
        Col("Cm", "criticality"),
        Col("Item Cr", "item_criticality"),
    ],
    "rf": [_RPN, Col("k", "k"), Col("RF", "rf"), Col("Full FMEA", "needs_fmea")],
}


@click.command("rank")
@opened_project
@click.option(
    "--by",
    default="rpn",
    metavar="METHOD",
    help="rpn (default), ap, severity, sensitivity, erpn, criticality, rf, or a profile's own.",
)
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the first N lines.")
@revised_option
@click.option("--before-after", is_flag=True, help="Rank as revised, with the figures before.")
@threshold_option
@critical_rpn_option
@phase_option
@output_options
def rank_command(project: Project[Table], by: str, out: Output, **options: Any) -> None:
    """Rank the lines, worst first.

    With -o ending in .svg or .png, draws the first 30.

    \b
    Examples:
      fmea rank --by ap --top 10
      fmea rank --before-after
      fmea rank --by sensitivity -o sensitivity.svg
    """
    table = project.rank(by, **options)
    if not save_chart(table, out):
        out.table(table, _shown(table, by.strip().lower()))


def _shown(table: Table, by: str) -> list[Col]:
    figures = list(_FIGURES.get(by, LINE_FIGURES))
    if by not in (*_FIGURES, "rpn", "ap", "severity"):
        figures.append(Col(by, by))
    if "category" in table.columns and by not in _FIGURES:
        figures.append(Col("Category", "category"))
    elif by == "rpn":
        figures.append(Col("Safety level", "safety_level", from_width=130))
    if "mission_phase" in table.columns:
        figures.insert(0, Col("Phase", "mission_phase"))
    columns = [Col("#", "rank"), *LINE_TEXTS, *figures]
    return [_with_before(column, table) for column in columns if _is_filled(column, table)]


def _is_filled(column: Col, table: Table) -> bool:
    if not isinstance(column.value, str):
        return True
    place = table.columns.index(column.value)
    return any(row[place] is not None for row in table.rows)


def _with_before(column: Col, table: Table) -> Col:
    key = column.value
    if not isinstance(key, str) or f"{key}_before" not in table.columns:
        return column
    return replace(column, value=lambda row: before_after(row[f"{key}_before"], row[key]))
