"""Charts each line's rank under every method, with the firmness of its place in the top."""

from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from fmea_graph.model.table import Table
from fmea_graph.writing.charts import style
from fmea_graph.writing.charts.ranking import first_lines, label_bars

_COLOURS = (style.BLUE, style.ORANGE, style.INK, style.GREEN, style.RED, style.PINK, style.SKY)
_MARKERS = "osD^vPX*<>"


@style.drawing()
def comparison_chart(table: Table, most: int = style.MOST_ROWS) -> Figure:
    lines = first_lines(table, most)
    keys = [key for key in table.columns if key.startswith("rank_")]
    figure = style.row_figure("Where the methods disagree", len(lines), len(table.rows))
    ranks, firmness = figure.subplots(1, 2, sharey=True, width_ratios=(3.6, 1))
    for row, line in enumerate(lines):
        known = [line[key] for key in keys if line[key] is not None]
        ranks.plot([min(known), max(known)], [row, row], color="#e9ecf0", linewidth=13, zorder=1)
    for place, (key, colour, marker) in enumerate(zip(keys, cycle(_COLOURS), cycle(_MARKERS))):
        # Each method has its own height within a row, so that equal ranks do not hide each other.
        offset = 0.56 * ((place + 0.5) / len(keys) - 0.5)
        points = [(n[key], row + offset) for row, n in enumerate(lines) if n[key] is not None]
        name = style.short(key.removeprefix("rank_"), 16)
        ranks.plot(*zip(*points, strict=True), marker, color=colour, markersize=4.5, label=name)
    style.label_rows(ranks, [style.line_label(line) for line in lines])
    ranks.set_xlabel("Rank (1 is the worst)")
    ranks.xaxis.set_major_locator(MaxNLocator(integer=True))
    shares = [line["firmness"] for line in lines]
    bars = firmness.barh(range(len(lines)), [share or 0 for share in shares], 0.68, color="#aab2bd")
    label_bars(firmness, bars, ["" if share is None else f"{share:.0%}" for share in shares])
    firmness.set(xlim=(0, 1.5), xticks=(0, 1), xlabel="Trials in the top")
    firmness.xaxis.set_major_formatter(PercentFormatter(1))
    firmness.tick_params(axis="y", length=0)
    figure.legend(loc="outside lower right", ncols=min(7, len(keys)))
    return figure
