"""Puts labels beside points so that none covers another, a point or the edge of the plot."""

import math
from collections.abc import Iterator, Sequence

from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from fmea_graph.writing.charts import style

Point = tuple[float, float]
# Points between a mark's centre and its label: the least, and where a leader line starts.
_NEAR, _FAR = 6, 15


def place_labels(
    axes: Axes, points: Sequence[Point], labels: Sequence[str], avoid: Sequence[Text]
) -> None:
    """Call this last: it fixes the layout. Each label takes the nearest place that is free."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    pixels = figure.dpi / 72
    centres = [(x, y) for x, y in axes.transData.transform(points).tolist()]
    taken = [Bbox.from_bounds(x, y, 0, 0).padded(5 * pixels) for x, y in centres]
    taken += [text.get_window_extent() for text in avoid]
    ground = {"facecolor": "white", "edgecolor": "none", "pad": 0.3, "alpha": 0.85}
    for point, centre, label in zip(points, centres, labels, strict=True):
        text = axes.text(*point, label, ha="center", va="center", size=8, bbox=ground, zorder=5)
        size = text.get_window_extent().padded(pixels)
        boxes = _around(centre, size.width, size.height, pixels)
        inside = (box for box in boxes if all(axes.bbox.contains(*c) for c in box.corners()))
        free = (box for box in inside if not box.count_overlaps(taken))
        box = next((box for box in free if _is_clear(box, centre, centres, pixels)), size)
        taken.append(box)
        to_data = axes.transData.inverted().transform
        x, y = to_data(((box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2))
        text.set_position((x, y))
        if _gap(box, centre) >= _FAR * pixels:
            x, y = to_data(_nearest(box, centre))
            axes.plot([point[0], x], [point[1], y], color=style.INK, lw=0.5, zorder=3)


def _is_clear(box: Bbox, own: Point, centres: Sequence[Point], pixels: float) -> bool:
    """Nobody can take it for another point's label: it is nearest its own, or gets a leader."""
    gap = _gap(box, own)
    others = (_gap(box, centre) for centre in centres if centre != own)
    return gap >= _FAR * pixels or min(others, default=math.inf) > gap + 4 * pixels


def _nearest(box: Bbox, point: Point) -> Point:
    return min(max(point[0], box.x0), box.x1), min(max(point[1], box.y0), box.y1)


def _gap(box: Bbox, point: Point) -> float:
    return math.dist(_nearest(box, point), point)


def _around(centre: Point, width: float, height: float, pixels: float) -> Iterator[Bbox]:
    for distance in range(_NEAR, 400, 6):
        for degrees in (0, 180, 90, 270, 45, 135, 315, 225, 20, 160, 340, 200, 70, 110, 290, 250):
            across, up = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
            longer = max(abs(across), abs(up))
            x = centre[0] + across * distance * pixels + across / longer * width / 2
            y = centre[1] + up * distance * pixels + up / longer * height / 2
            yield Bbox.from_bounds(x - width / 2, y - height / 2, width, height)
