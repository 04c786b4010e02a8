"""Draws a diagram as a matplotlib figure, for PNG."""

from functools import cache

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from fmea_graph.writing.charts.style import drawing, fonts
from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.lettering import FONTS
from fmea_graph.writing.diagrams.scene import ARROW, MARGIN, Block, Link, Text, scene_of

# matplotlib's own font, for where no other is installed, runs this much wider than Arial.
_DEJAVU = 1.15
_PER_INCH = 72
_END_OF_CYRILLIC = "\u0530"


@drawing()
def to_figure(diagram: Diagram) -> Figure:
    scene = scene_of(diagram)
    width, height = (side + 2 * MARGIN for side in scene.size)
    figure = Figure(figsize=(width / _PER_INCH, height / _PER_INCH))
    FigureCanvasAgg(figure)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-MARGIN, width - MARGIN))
    axes.set_ylim(scene.top - MARGIN + height, scene.top - MARGIN)
    axes.set_axis_off()
    for block in scene.blocks:
        _block(axes, block)
    for link in scene.links:
        _link(axes, link)
    parts: list[Block | Link] = [*scene.blocks, *scene.links]
    for text in (*scene.captions, *(text for part in parts for text in part.texts)):
        _text(axes, text)
    return figure


def _block(axes: Axes, block: Block) -> None:
    x, y, width, height = block.frame
    axes.add_patch(
        FancyBboxPatch(
            (x, y),
            width,
            height,
            f"round,pad=0,rounding_size={block.radius}",
            facecolor=block.fill,
            edgecolor=block.stroke,
            linewidth=block.weight,
            linestyle="--" if block.dashed else "-",
        )
    )


def _link(axes: Axes, link: Link) -> None:
    path = Path(link.curve, [Path.MOVETO, *[Path.CURVE4] * (len(link.curve) - 1)])
    axes.add_patch(PathPatch(path, fill=False, color=ARROW, linestyle="--" if link.dashed else "-"))
    axes.add_patch(Polygon(link.head, facecolor=ARROW))


def _text(axes: Axes, text: Text) -> None:
    # The fonts for other scripts may have no bold, and matplotlib would complain of each.
    bold = text.bold and max(text.text) < _END_OF_CYRILLIC
    drawn = axes.text(
        *text.at,
        text.text,
        color=text.colour,
        family=[*_arial(), *(fonts()[:1] if bold else fonts())],
        size=text.size / (1 if _arial() else _DEJAVU),
        weight="bold" if bold else "normal",
        horizontalalignment="center" if text.centred else "left",
    )
    font = drawn.get_fontproperties()
    width, _, _ = text_to_path.get_text_width_height_descent(text.text, font, ismath=False)
    if width > text.width:
        drawn.set_fontsize(font.get_size_in_points() * text.width / width)


@cache
def _arial() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return [name for name in FONTS if name in installed][:1]
