"""Draws a ranking as bars, with the figures before the actions where it has them."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fmea_graph.model.assessments import Ranking
from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table
from fmea_graph.writing.charts import style

_NAMES = {
    "rpn": "RPN",
    "ap": "Action Priority",
    "k_s": "sensitivity K_S",
    "erpn": "extended RPN",
    "criticality": "mode criticality, per million",
    "rf": "RF index",
}


def first_lines(table: Table, most: int) -> list[dict[str, Any]]:
    return Table(table.columns, table.rows[:most]).records()


@style.drawing()
def ranking_chart(ranking: Ranking, most: int = style.MOST_ROWS) -> Figure:
    """Action Priority is no number, so its bars show the RPN and take the level's colour."""
    by_ap = ranking.figure == "ap"
    key = "rpn" if by_ap else ranking.figure
    lines = [line for line in first_lines(ranking, most) if by_ap or line[key] is not None]
    if ranking.rows and not lines:
        raise InputError("These lines have no rates to draw. Draw the criticality matrix instead.")
    title = f"Lines by {_NAMES.get(ranking.figure, ranking.figure)}{', revised' * ranking.revised}"
    figure = style.row_figure(title, len(lines), len(ranking.rows))
    axes = figure.subplots()
    colours = [ranking.ap_colours[line["ap"]] if by_ap else style.BLUE for line in lines]
    legend: list[Artist] = []
    if f"{key}_before" in ranking.columns:
        hatched = {"facecolor": "white", "edgecolor": style.GREY, "hatch": "////"}
        _bars(axes, lines, key, "_before", by_ap, -0.21, 0.4, **hatched)
        _bars(axes, lines, key, "", by_ap, 0.21, 0.4, color=colours, edgecolor=style.GREY)
        legend.append(Patch(label="before", **hatched))  # type: ignore[arg-type]
        legend += [] if by_ap else [Patch(label="revised", color=style.BLUE)]
    else:
        _bars(axes, lines, key, "", by_ap, 0, 0.68, color=colours, edgecolor=style.GREY)
    for level, colour in reversed(ranking.ap_colours.items()) if by_ap else ():
        legend.append(Patch(label=style.short(level, 20), facecolor=colour, edgecolor=style.GREY))
    if ranking.threshold is not None:
        legend.append(threshold_line(axes, ranking.threshold))
    style.label_rows(axes, [style.line_label(line) for line in lines])
    axes.set_xlabel(_NAMES.get(key, key))
    axes.margins(x=0.12)
    if legend:
        figure.legend(handles=legend, loc="outside lower right", ncols=len(legend))
    return figure


def threshold_line(axes: Axes, threshold: float) -> Artist:
    label = f"threshold {threshold:g}"
    return axes.axvline(threshold, color=style.INK, linestyle="--", linewidth=1, label=label)


def label_bars(axes: Axes, bars: Any, labels: Sequence[str], size: float = 8) -> None:
    """On a white ground, so that no line runs through a figure."""
    ground = {"facecolor": "white", "edgecolor": "none", "pad": 1.2}
    axes.bar_label(bars, list(labels), padding=3, fontsize=size, bbox=ground, zorder=4)


def _bars(
    axes: Axes,
    lines: Sequence[dict[str, Any]],
    key: str,
    suffix: str,
    with_ap: bool,
    offset: float,
    height: float,
    **look: Any,
) -> None:
    values = [line[key + suffix] for line in lines]
    labels = ["" if value is None else style.number(value) for value in values]
    if with_ap:
        levels = (style.short(line["ap" + suffix] or "", 12) for line in lines)
        labels = [f"{level}  {label}" for level, label in zip(levels, labels, strict=True)]
    places = [row + offset for row in range(len(lines))]
    bars = axes.barh(places, [value or 0 for value in values], height, linewidth=0.5, **look)
    label_bars(axes, bars, labels, 7 if offset else 8)
