"""The two charts of Ványi and Pokorádi, on one list of lines in the order of K_S.

The first sets severity beside K_S and its threshold; the second sets the RPN beside K_S, K_O
and K_D. Each figure has its own axis, since K shrinks as a project grows and S does not.
"""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from fmea_graph.model.assessments import Ranking
from fmea_graph.writing.charts import style
from fmea_graph.writing.charts.ranking import first_lines, label_bars, threshold_line

Lines = Sequence[dict[str, Any]]
_FACTORS = (("k_s", "o", style.BLUE), ("k_o", "^", style.ORANGE), ("k_d", "s", style.GREEN))


@style.drawing()
def sensitivity_chart(ranking: Ranking, most: int = style.MOST_ROWS) -> Figure:
    lines = first_lines(ranking, most)
    title = f"Sensitivity{', revised' * ranking.revised}"
    figure = style.row_figure(title, len(lines), len(ranking.rows))
    severity, k_s, rpn, factors = figure.subplots(
        1, 4, sharey=True, width_ratios=(1, 2.2, 1.3, 2.2)
    )
    _plain(severity, lines, "severity", "Severity")
    _plain(rpn, lines, "rpn", "RPN")
    legend = _against_threshold(k_s, lines, ranking.threshold) + _factors(factors, lines)
    style.label_rows(severity, [style.line_label(line, 50) for line in lines])
    for axes in figure.axes:
        axes.tick_params(axis="y", length=0)
        axes.xaxis.set_major_locator(MaxNLocator(2 if axes in (severity, rpn) else 3))
        axes.grid(visible=True, axis="x")
    figure.legend(handles=legend, loc="outside lower right", ncols=len(legend))
    return figure


def _plain(axes: Axes, lines: Lines, key: str, title: str) -> None:
    values = [line[key] for line in lines]
    bars = axes.barh(range(len(lines)), values, 0.68, color="#aab2bd")
    label_bars(axes, bars, list(map(style.number, values)))
    axes.set_title(title, loc="left")
    axes.margins(x=0.5)


def _against_threshold(axes: Axes, lines: Lines, threshold: float | None) -> list[Artist]:
    values = [line["k_s"] for line in lines]
    colours = [style.RED if line["critical"] else style.SKY for line in lines]
    bars = axes.barh(range(len(lines)), values, 0.68, color=colours)
    label_bars(axes, bars, list(map(style.number, values)))
    axes.set_title("K_S", loc="left")
    axes.margins(x=0.35)
    if threshold is None:
        return []
    # A threshold far out of reach would squeeze the bars to nothing.
    if threshold > 3 * max(values):
        return [Patch(color="none", label=f"no line is near the threshold of {threshold:g}")]
    return [Patch(color=style.RED, label="critical"), threshold_line(axes, threshold)]


def _factors(axes: Axes, lines: Lines) -> list[Artist]:
    marks: list[Artist] = []
    for offset, (key, marker, colour) in zip((-0.2, 0, 0.2), _FACTORS, strict=True):
        places = [row + offset for row in range(len(lines))]
        values = [line[key] for line in lines]
        axes.hlines(places, 0, values, color=colour, linewidth=0.8)
        marks += axes.plot(values, places, marker, color=colour, markersize=4.5, label=key.upper())
    axes.set_title("K_S, K_O and K_D", loc="left")
    axes.set_xlim(left=0)
    return marks
