"""The boxes and arrows of a diagram, before they are laid out."""

from typing import Literal, NamedTuple

import msgspec

Style = Literal["effect", "next-effect", "mode", "cause", "line", "item", "more"]


class Box(msgspec.Struct, frozen=True):
    id: str
    """A public id. The box for what was left out has one that ends in `-more`."""
    style: Style
    title: str
    above: str | None = None
    below: str | None = None
    hint: str | None = None
    """Shown on hovering; by default the whole of the texts."""
    colour: str | None = None
    """`#rrggbb`, instead of the style's fill."""
    marked: bool = False
    inside: str | None = None
    """The box that holds it, which must come earlier."""


class Arrow(NamedTuple):
    tail: str
    head: str
    kind: str
    """A relationship type, or `MORE` for one that replaces those left out."""
    label: str | None = None


class Diagram(msgspec.Struct, frozen=True):
    title: str
    boxes: list[Box]
    arrows: list[Arrow]
    notes: list[str]
    """Printed under it, such as what was left out."""
