"""A diagram as plain shapes in their places, from which SVG and PNG are drawn alike."""

import math
from typing import NamedTuple

from fmea_graph.writing.diagrams.diagram import Arrow, Box, Diagram
from fmea_graph.writing.diagrams.layout import Frame, Point, Route, Size, lay_out
from fmea_graph.writing.diagrams.lettering import clean, width_of, wrap

INK, FAINT, ARROW = "#1c2733", "#4f5d6b", "#6b7886"
MARGIN = 12
_STYLES = {
    "effect": ("#fdeceb", "#b5352c"),
    "next-effect": ("#fdf3ec", "#b86a2e"),
    "mode": ("#e9f0f9", "#35639c"),
    "cause": ("#f3f1ea", "#857a55"),
    "line": ("#ffffff", "#8794a1"),
    "item": ("#e9f0f9", "#35639c"),
    "more": ("#ffffff", "#8794a1"),
}
_HOLDER_FILLS = ("#f5f7fa", "#ffffff")
_ROOM = 140
_PADDING = 7
_TWO_ROWS = 30
_LEADING = 1.25
_NARROWEST = 440


class Text(NamedTuple):
    text: str
    size: float
    colour: str = INK
    bold: bool = False
    at: Point = (0, 0)
    """On the baseline."""
    centred: bool = True

    @property
    def width(self) -> float:
        """The room that it has. It is drawn no wider, whatever the font is."""
        return width_of(self.text, self.size, bold=self.bold)


class Block(NamedTuple):
    box: Box
    frame: Frame
    fill: str
    stroke: str
    texts: list[Text]

    @property
    def radius(self) -> int:
        return 9 if self.box.style == "line" else 2

    @property
    def weight(self) -> float:
        return 2.5 if self.box.marked else 1

    @property
    def dashed(self) -> bool:
        return self.box.style == "more"


class Link(NamedTuple):
    arrow: Arrow
    curve: list[Point]
    head: list[Point]
    texts: list[Text]

    @property
    def dashed(self) -> bool:
        return self.arrow.kind in ("FEEDS", "MORE")


class Scene(NamedTuple):
    """The drawing starts at 0, 0; the title is above it, at `top`."""

    title: str
    top: float
    size: Size
    blocks: list[Block]
    links: list[Link]
    captions: list[Text]


def scene_of(diagram: Diagram, *, captioned: bool = True) -> Scene:
    holders = {box.inside for box in diagram.boxes}
    texts = [_texts(box, box.id in holders) for box in diagram.boxes]
    labels = {
        index: [Text(row, 10, FAINT) for row in wrap(arrow.label, 110, 10, 3)]
        for index, arrow in enumerate(diagram.arrows)
        if arrow.label
    }
    sizes = [
        _extent(rows) if box.id in holders else _size(box, rows)
        for box, rows in zip(diagram.boxes, texts, strict=True)
    ]
    layout = lay_out(diagram, sizes, {index: _extent(rows) for index, rows in labels.items()})

    depths: dict[str | None, int] = {None: -1}
    blocks = []
    for box, rows, frame in zip(diagram.boxes, texts, layout.frames, strict=True):
        depths[box.id] = depths[box.inside] + 1
        fill, stroke = _STYLES[box.style]
        middle = frame.y + frame.height / 2
        if box.id in holders:
            fill, stroke = _HOLDER_FILLS[depths[box.id] % 2], _STYLES["more"][1]
            middle = frame.y + _PADDING + _extent(rows)[1] / 2
        stroke = INK if box.marked and box.style == "line" else box.colour or stroke
        placed = _placed(rows, (frame.x + frame.width / 2, middle))
        blocks.append(Block(box, frame, _tint(box.colour) or fill, stroke, placed))
    links = [
        _link(arrow, route, labels.get(index, []))
        for index, (arrow, route) in enumerate(zip(diagram.arrows, layout.routes, strict=True))
    ]
    scene = Scene(clean(diagram.title), 0, layout.size, blocks, links, [])
    return _captioned(scene, diagram) if captioned else scene


def _texts(box: Box, is_holder: bool) -> list[Text]:
    small = box.style in ("line", "more")
    size, room = (10 if small else 12), (90 if small else _ROOM * (1.5 if is_holder else 1))
    bold = box.style == "line" or is_holder or box.marked
    rows = [Text(row, 10, FAINT) for row in wrap(box.above or "", room, 10, 2)]
    title = wrap(box.title, room, size, 2 if small else 6, bold=bold)
    rows += [Text(row, size, FAINT if box.style == "more" else INK, bold) for row in title]
    for part in (box.below or "").split("\n"):
        rows += [Text(row, 10, FAINT) for row in wrap(part, room, 10, 2)]
    return rows


def _extent(rows: list[Text]) -> Size:
    width = max((row.width for row in rows), default=0)
    return width + 4, sum(row.size * _LEADING for row in rows)


def _size(box: Box, rows: list[Text]) -> Size:
    width, height = _extent(rows)
    if box.style in ("line", "more"):
        return width + _PADDING, height + _PADDING
    return max(width, _ROOM + 4) + _PADDING, max(height, _TWO_ROWS) + 1.5 * _PADDING


def _placed(rows: list[Text], centre: Point) -> list[Text]:
    y, placed = centre[1] - _extent(rows)[1] / 2, []
    for row in rows:
        y += row.size * _LEADING
        placed.append(row._replace(at=(centre[0], y - row.size * 0.3)))
    return placed


def _link(arrow: Arrow, route: Route, rows: list[Text]) -> Link:
    (x0, y0), (x1, y1) = route.curve[-1], route.tip
    length = math.hypot(x1 - x0, y1 - y0) or 1
    dx, dy = 3 * (y1 - y0) / length, 3 * (x0 - x1) / length
    head = [route.tip, (x0 + dx, y0 + dy), (x0 - dx, y0 - dy)]
    return Link(arrow, route.curve, head, _placed(rows, route.label) if route.label else [])


def _tint(colour: str | None) -> str | None:
    """Pale enough for dark text, whatever the profile's colour is."""
    if colour is None:
        return None
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - value) * 0.25):02x}" for value in channels)


def _captioned(scene: Scene, diagram: Diagram) -> Scene:
    width, y = max(scene.size[0], _NARROWEST), scene.size[1] + 8
    title = wrap(diagram.title, width, 15, 2, bold=True)
    top = -len(title) * 19 - 10
    captions = [
        Text(row, 15, INK, True, (0, top + 14 + 19 * index), False)
        for index, row in enumerate(title)
    ]
    for note in diagram.notes:
        for row in wrap(note, width, 11, 4):
            y += 15
            captions.append(Text(row, 11, FAINT, False, (0, y), False))
    return scene._replace(top=top, size=(width, y - top), captions=captions)
