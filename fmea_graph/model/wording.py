"""How a field, a value, a list of names or a line is written in a sentence."""

from collections.abc import Sequence
from typing import Any

from fmea_graph.model.values import LineValues, Record

_CAPITALS = {"rpn": "RPN", "ap": "AP", "stated_rpn": "stated RPN", "stated_ap": "stated AP"}


def field_name(name: str) -> str:
    """A column that we do not know goes by its header."""
    if name.startswith("extra."):
        return name.removeprefix("extra.")
    return _CAPITALS.get(name) or name.replace("_", " ")


def as_heading(name: str) -> str:
    """`Severity class` for `severity_class`."""
    return name.replace("_", " ").capitalize()


def some(names: Sequence[str], most: int = 5) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def shown(value: Any) -> str:
    if value is None or value == ():
        return "blank"
    if isinstance(value, Record):
        return "another one"
    if isinstance(value, tuple):
        return repr(" / ".join(str(p[0] if isinstance(p, tuple) else p) for p in value))
    return f"{value:g}" if isinstance(value, float) else repr(value)


def gist(said: LineValues) -> str:
    """What a line is about."""
    return said.mode + (f", caused by {said.cause}" if said.cause else "")
