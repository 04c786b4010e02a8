"""Draws a diagram as SVG that can stand alone or inside a page, several to a page.

A box is `<g class="node STYLE" data-id=ID>`, an arrow `<g class="edge" data-from=ID data-to=ID
data-type=TYPE>`. Colours are attributes, so that a page's style sheet overrides them.
Each text states its length, since we cannot know which font the reader has.
"""

from collections.abc import Iterator
from html import escape

from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.layout import Point
from fmea_graph.writing.diagrams.lettering import FONTS, clean
from fmea_graph.writing.diagrams.scene import ARROW, MARGIN, Block, Link, Text, scene_of

_DASHES = ' stroke-dasharray="4 3"'


def to_svg(diagram: Diagram, *, captioned: bool = True) -> str:
    """Without `captioned`, the title and the notes are left to the page."""
    scene = scene_of(diagram, captioned=captioned)
    margin = MARGIN if captioned else 2
    x, y = -margin, scene.top - margin
    width, height = (round(side + 2 * margin) for side in scene.size)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="img" '
        f'aria-label="{escape(scene.title)}" width="{width}" height="{height}" '
        f'viewBox="{x} {y} {width} {height}" font-family="{", ".join(FONTS)}, sans-serif">',
        f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#fff"/>',
        *map(_text, scene.captions),
        *("".join(_block(block)) for block in scene.blocks),
        *map(_link, scene.links),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"


def _block(block: Block) -> Iterator[str]:
    box, (x, y, width, height) = block.box, block.frame
    hint = box.hint or ": ".join(filter(None, (box.above, box.title)))
    classes = f"node {box.style}" + " start" * box.marked
    yield f'<g class="{classes}" data-id="{escape(box.id)}"><title>{escape(clean(hint))}</title>'
    yield (
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'rx="{block.radius}" fill="{escape(block.fill)}" '
        f'stroke="{escape(block.stroke)}" stroke-width="{block.weight}"'
        f"{_DASHES * block.dashed}/>"
    )
    yield from map(_text, block.texts)
    yield "</g>"


def _link(link: Link) -> str:
    tail, head, kind, _ = link.arrow
    return (
        f'<g class="edge" data-from="{escape(tail)}" data-to="{escape(head)}" '
        f'data-type="{escape(kind)}">'
        f'<path d="M{_points(link.curve[:1])}C{_points(link.curve[1:])}" '
        f'fill="none" stroke="{ARROW}"{_DASHES * link.dashed}/>'
        f'<polygon points="{_points(link.head)}" fill="{ARROW}"/>'
        f"{''.join(map(_text, link.texts))}</g>"
    )


def _text(text: Text) -> str:
    looks = ' text-anchor="middle"' * text.centred + ' font-weight="bold"' * text.bold
    return (
        f'<text x="{text.at[0]:.1f}" y="{text.at[1]:.1f}" font-size="{text.size}" '
        f'textLength="{text.width:.1f}" lengthAdjust="spacingAndGlyphs" '
        f'fill="{text.colour}"{looks}>{escape(text.text)}</text>'
    )


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
