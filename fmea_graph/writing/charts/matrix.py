"""Draws the risk matrix and the criticality matrix."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from fmea_graph.model.assessments import RiskMatrix
from fmea_graph.model.wording import as_heading
from fmea_graph.writing.charts import style


@style.drawing()
def matrix_chart(matrix: RiskMatrix) -> Figure:
    kind = "Criticality" if matrix.column_rating == "severity_class" else "Risk"
    size = max(5.2, 0.42 * max(len(matrix.rows), len(matrix.columns)) + 1.6)
    figure = style.new_figure(f"{kind} matrix: failure modes in each cell", size, size + 0.3)
    axes = figure.subplots()
    width, height = len(matrix.columns), len(matrix.rows)
    for index, cell in enumerate(matrix.cells):
        y, x = divmod(index, width)
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=cell.colour, ec="white", lw=1))
        if cell.modes:
            ink, points = style.ink_on(cell.colour), 11 if cell.modes < 1000 else 8
            axes.text(x, y, str(cell.modes), ha="center", va="center", color=ink, size=points)
    _zone_borders(axes, matrix)
    axes.set(xlim=(-0.5, width - 0.5), ylim=(height - 0.5, -0.5))
    axes.set_xticks(range(width), map(str, matrix.columns))
    axes.set_yticks(range(height), map(str, matrix.rows))
    axes.set_xlabel(as_heading(matrix.column_rating))
    axes.set_ylabel(as_heading(matrix.row_rating))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    if matrix.zoned_by:
        zones = [
            Patch(facecolor=colour, edgecolor=style.GREY, label=style.short(name, 18))
            for name, colour in matrix.zones.items()
        ]
        title = matrix.zoned_by[0].upper() + matrix.zoned_by[1:]
        columns = len(zones) if sum(len(name) + 7 for name in matrix.zones) < 70 else 3
        figure.legend(handles=zones, loc="outside lower center", ncols=columns, title=title)
    return figure


def _zone_borders(axes: Axes, matrix: RiskMatrix) -> None:
    """A line between zones, so that they show whatever their colours."""
    width, cells = len(matrix.columns), matrix.cells
    for index, cell in enumerate(cells):
        y, x = divmod(index, width)
        if x and cells[index - 1].zone != cell.zone:
            axes.plot([x - 0.5] * 2, [y - 0.5, y + 0.5], color=style.INK, linewidth=1.2)
        if y and cells[index - width].zone != cell.zone:
            axes.plot([x - 0.5, x + 0.5], [y - 0.5] * 2, color=style.INK, linewidth=1.2)
