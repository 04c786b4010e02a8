"""Charts of the methods' results."""

from typing import TYPE_CHECKING, Any

from fmea_graph.api.base import FilePath, T
from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from fmea_graph.model.assessments import Ranking


def chart(result: Any, file: FilePath | None = None) -> "Figure":
    """A matplotlib figure of a result. With a `file` ending in .svg or .png, it is saved too.

    It draws what `rank`, `compare`, `matrix`, `criticality_matrix`, `fixes`, `dematel`,
    `design_matrix` and `design_coupling` give. A table may be filtered first.
    """
    from fmea_graph.writing.charts.choice import figure_of
    from fmea_graph.writing.charts.output import save

    figure = figure_of(_table_of(result) if hasattr(result, "attrs") else result)
    if file is not None:
        save(figure, file)
    return figure


def with_chart_settings(table: T, ranking: "Ranking") -> T:
    """Stores in a DataFrame's `attrs` what `chart` needs to draw the ranking."""
    if attrs := getattr(table, "attrs", None):
        names = ranking.__struct_fields__[len(Table.__struct_fields__) :]
        attrs["chart"] = {name: getattr(ranking, name) for name in names}
    return table


def _table_of(frame: "pd.DataFrame") -> Table:
    from fmea_graph.model.assessments import Ranking

    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    columns, notes = tuple(frame.columns), tuple(frame.attrs.get("notes", ()))
    settings = frame.attrs.get("chart")
    if settings and not {"rank", "line", "item", "mode", "cause", settings["figure"]} <= {*columns}:
        raise InputError("To draw a ranking, keep its columns; its rows may be filtered.")
    return Ranking(columns, rows, notes, **settings) if settings else Table(columns, rows, notes)
