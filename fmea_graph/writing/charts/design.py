"""Draws the correlation matrix as a heat map, and in design order with its coupled blocks."""

from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from fmea_graph.model.assessments import Coupling, DesignMatrix
from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.writing.charts import style

_STRENGTHS = {
    9: ("#08467d", "9 lost without it"),
    3: ("#7db8e0", "3 reduced"),
    1: ("#dcebf6", "1 slightly degraded"),
}
_MOST_ROWS, _MOST_COLUMNS = 400, 150


@style.drawing()
def design_chart(matrix: DesignMatrix) -> Figure:
    rolled = ", rolled up" * all(row.rolled_up for row in matrix.rows)
    title = f"Correlation matrix, level {matrix.level} of {matrix.levels}{rolled}"
    figure, axes = _heat_map(matrix, title, [])
    groups = _groups([row.item_path[-2] if len(row.item_path) > 1 else None for row in matrix.rows])
    for _, start, _ in groups[1:]:
        axes.axhline(start - 0.5, color=style.INK, linewidth=0.9)
    for _, start, _ in _groups(matrix.supports)[1:]:
        axes.axvline(start - 0.5, color=style.INK, linewidth=0.9)
    named = [(name, (start + end - 1) / 2) for name, start, end in groups if name]
    side = axes.secondary_yaxis("right")
    side.set_ticks([middle for _, middle in named], [style.short(name, 20) for name, _ in named])
    side.tick_params(length=0, labelsize=8)
    return figure


@style.drawing()
def coupling_chart(coupling: Coupling) -> Figure:
    matrix = coupling.matrix
    frame = Patch(facecolor="none", edgecolor=style.RED, linewidth=2.5, label="coupled block")
    title = f"Design matrix, level {matrix.level} of {matrix.levels}: {coupling.kind}"
    figure, axes = _heat_map(matrix, title, [frame] * (coupling.kind == "coupled"))
    left = top = -0.5
    for block in coupling.blocks:
        width, height = len(block.functions), len(block.items)
        colour, weight = (style.RED, 3) if block.coupled else (style.INK, 1)
        box = Rectangle((left, top), width, height, fill=False, ec=colour, lw=weight, clip_on=False)
        axes.add_patch(box).set_zorder(3 + block.coupled)
        left, top = left + width, top + height
    return figure


def _heat_map(matrix: DesignMatrix, title: str, legend: list[Patch]) -> tuple[Figure, Axes]:
    width, height = len(matrix.functions), len(matrix.rows)
    if height > _MOST_ROWS or width > _MOST_COLUMNS:
        text = f"{height:,} items by {width:,} functions are too many to draw."
        raise InputError(Message(text, Remedy.DRAW_UPPER_LEVEL))
    step = 0.45 if height < 12 else 0.21
    figure = style.new_figure(title, 2.5 + step * height, max(7, 4.2 + 0.3 * width))
    axes = figure.subplots()
    for y, row in enumerate(matrix.rows):
        for x, strength in enumerate(row.strengths):
            if strength:
                colour = _STRENGTHS[9 if strength >= 9 else 3 if strength >= 3 else 1][0]
                axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=colour, ec="white"))
                ink = style.ink_on(colour)
                axes.text(x, y, f"{strength:g}", ha="center", va="center_baseline", color=ink)
    axes.hlines([y - 0.5 for y in range(height)], -0.5, width - 0.5, style.PALE, lw=0.5, zorder=0)
    axes.vlines([x - 0.5 for x in range(width)], -0.5, height - 0.5, style.PALE, lw=0.5, zorder=0)
    axes.set(xlim=(-0.5, width - 0.5), ylim=(height - 0.5, -0.5))
    axes.xaxis.tick_top()
    names = [style.short(name, 30) for name in matrix.functions]
    axes.set_xticks(range(width), names, rotation=40, ha="left", rotation_mode="anchor")
    axes.set_yticks(range(height), [style.short(row.item, 34) for row in matrix.rows])
    axes.tick_params(length=0, labelsize=8)
    axes.spines[:].set_visible(True)
    keys = [Patch(color=colour, label=label) for colour, label in _STRENGTHS.values()]
    figure.legend(handles=keys + legend, loc="outside lower center", ncols=4, fontsize=8)
    return figure, axes


def _groups(names: Sequence[str | None]) -> list[tuple[str | None, int, int]]:
    """Each run of one name, with its first index and the one after its last."""
    found: list[tuple[str | None, int, int]] = []
    for name, run in groupby(names):
        start = found[-1][2] if found else 0
        found.append((name, start, start + len(list(run))))
    return found
