"""Has Graphviz place boxes of given sizes, and route the arrows between them."""

import json
import math
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from fmea_graph.writing.diagrams.diagram import Diagram

Point = tuple[float, float]
Size = tuple[float, float]

_POINTS_PER_INCH = 72
_TOO_WIDE = 2400
_PAGE = (1000, 540)
# Of the blocks that hold others, and of those that do not.
_COLUMNS = ((1, 4), (1, 6), (1, 8), (2, 3), (2, 4), (3, 2), (3, 3), (4, 2), (6, 1), (6, 2), (3, 6))
# Graphviz keeps its state in globals, and the workbench draws from several threads.
_GRAPHVIZ = threading.Lock()


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Route(NamedTuple):
    curve: list[Point]
    """A start, then three points for each cubic Bézier segment."""
    tip: Point
    label: Point | None


class Layout(NamedTuple):
    """In pixels from the top left, in the order of the diagram's boxes and arrows."""

    size: Size
    frames: list[Frame]
    routes: list[Route]


def lay_out(diagram: Diagram, sizes: list[Size], labels: Mapping[int, Size]) -> Layout:
    """`sizes` has one for each box: of a box that holds others, that of its heading."""
    if not diagram.boxes:
        return Layout((0, 0), [], [])
    source = _Source(diagram, sizes, labels)
    if not diagram.arrows:
        # Blocks without arrows are packed; of a few ways to do so, take what fills a page best.
        packed = [_run(diagram, source.text(columns=pair), "osage") for pair in _COLUMNS]
        return min(packed, key=lambda found: (_shrinking(found.size), found.size[1]))
    across = _run(diagram, source.text("LR"), "dot")
    if across.size[0] > _TOO_WIDE and not source.children.keys() - {None}:
        upward = _run(diagram, source.text("BT"), "dot")
        return upward if upward.size[0] < across.size[0] / 2 else across
    return across


class _Source:
    """The graph in DOT. Boxes are named by number, and labels are empty tables of their size."""

    def __init__(self, diagram: Diagram, sizes: list[Size], labels: Mapping[int, Size]) -> None:
        number = {box.id: index for index, box in enumerate(diagram.boxes)}
        self.sizes, self.labels = sizes, labels
        self.parents = [number.get(box.inside or "") for box in diagram.boxes]
        self.children: dict[int | None, list[int]] = defaultdict(list)
        for index, parent in enumerate(self.parents):
            self.children[parent].append(index)
        self.ends = [(number[arrow.tail], number[arrow.head]) for arrow in diagram.arrows]
        self.effects = [f"n{n}" for n, box in enumerate(diagram.boxes) if box.style == "effect"]
        self.linked = {end for pair in self.ends for end in pair}

    def text(self, direction: str = "LR", columns: tuple[int, int] | None = None) -> str:
        settings = f"rankdir={direction} compound=true nodesep=0.16 ranksep=0.3 nslimit=8"
        return "\n".join(
            [
                f"digraph {{ graph [{settings}]",
                'node [shape=box fixedsize=true label=""] edge [arrowsize=0.7]',
                *self._contents(None, columns),
                *map(self._arrow, range(len(self.ends))),
                f"{{ rank=max; {' '.join(self.effects)} }}" if self.effects else "",
                "}",
            ]
        )

    def _contents(self, holder: int | None, columns: tuple[int, int] | None) -> Iterator[str]:
        held = self.children[holder]
        leaves = [index for index in held if index not in self.children]
        if columns:
            across = min(columns[len(leaves) == len(held)], len(held))
            yield f'pack=10 packmode="array_ult{across}"'
        for index in held:
            width, height = self.sizes[index]
            if index in self.children:
                yield f"subgraph cluster{index} {{ sortv={index} label={_blank((width, height))}"
                # An arrow needs a node to end at, even where it is cut off at the frame.
                yield f"n{index} [width=0.02 height=0.02]" * (index in self.linked)
                yield from self._contents(index, columns)
                yield "}"
            else:
                inches = f"width={width / _POINTS_PER_INCH} height={height / _POINTS_PER_INCH}"
                yield f"n{index} [sortv={index} {inches}]"
        if self.ends:
            # Boxes without arrows would otherwise form one tall column.
            loose = [index for index in leaves if index not in self.linked]
            for place, (left, right) in enumerate(pairwise(loose), 1):
                yield f"n{left} -> n{right} [style=invis]" * bool(place % 4)

    def _arrow(self, index: int) -> str:
        tail, head = self.ends[index]
        attributes = [f"id=a{index}"]
        for name, end, other in (("ltail", tail, head), ("lhead", head, tail)):
            if end in self.children and not self._holds(end, other):
                attributes.append(f"{name}=cluster{end}")
        if index in self.labels:
            attributes.append(f"label={_blank(self.labels[index])}")
        return f"n{tail} -> n{head} [{' '.join(attributes)}]"

    def _holds(self, holder: int, box: int | None) -> bool:
        while box is not None and box != holder:
            box = self.parents[box]
        return box == holder


def _shrinking(size: Size) -> float:
    return max(size[0] / _PAGE[0], size[1] / _PAGE[1], 1)


def _blank(size: Size) -> str:
    width, height = map(math.ceil, size)
    return (
        f'<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0" WIDTH="{width}" HEIGHT="{height}">'
        "<TR><TD></TD></TR></TABLE>>"
    )


def _run(diagram: Diagram, source: str, engine: str) -> Layout:
    import pygraphviz

    with _GRAPHVIZ:
        graph = pygraphviz.AGraph(string=source)
        placed = json.loads(graph.draw(format="json0", prog=engine))
        graph.close()
    left, bottom, right, top = map(float, placed["bb"].split(","))

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return x - left, top - y

    objects = {found["name"]: found for found in placed["objects"]}
    frames = []
    for index in range(len(diagram.boxes)):
        if cluster := objects.get(f"cluster{index}"):
            x0, y0, x1, y1 = map(float, cluster["bb"].split(","))
            frames.append(Frame(x0 - left, top - y1, x1 - x0, y1 - y0))
        else:
            node = objects[f"n{index}"]
            width, height = (float(node[key]) * _POINTS_PER_INCH for key in ("width", "height"))
            x, y = point(node["pos"])
            frames.append(Frame(x - width / 2, y - height / 2, width, height))

    def route(edge: dict[str, Any]) -> Route:
        tip, *curve = map(point, edge["pos"].split(";")[0].split())
        return Route(curve, tip, point(edge["lp"]) if edge.get("lp") else None)

    edges = {edge.get("id"): edge for edge in placed.get("edges", [])}
    routes = [route(edges[f"a{index}"]) for index in range(len(diagram.arrows))]
    return Layout((right - left, top - bottom), frames, routes)
