"""Writes a report as HTML, by filling its template."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from html import escape
from itertools import count
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from fmea_graph.writing.charts.style import ink_on
from fmea_graph.writing.report.document import Cell, Report, Value

_CONTROL = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)
_TAG = re.compile("<[^>]*>")
_ID = re.compile(r'( id="|href="#|url\(#)')
_ink = cache(ink_on)


def pieces(report: Report) -> Iterator[str]:
    """The page bit by bit, so that a long worksheet is never in memory twice."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent, encoding="utf-8"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    numbers = count(1)
    environment.filters.update(
        cells=_cells, css_text=_css_text, ink=_ink, svg=lambda svg: _inline(svg, next(numbers))
    )
    stream = environment.get_template("report.html.j2").stream(report=report)
    stream.enable_buffering(2000)
    return (_CONTROL.sub("\ufffd", piece) for piece in stream)


def figure(value: float) -> str:
    """Four significant digits, and never an exponent for a large number."""
    if value == int(value) or abs(value) >= 1000:
        return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.0f}"
    return f"{value:.4g}"


def _cells(values: Sequence[Value], aligns: Sequence[str]) -> Markup:
    """A row at a time, since a template's loop over a million cells takes far longer."""
    tags = ("<td>" if align == "left" else f'<td class="{align}">' for align in aligns)
    return Markup("".join(f"{tag}{_cell(v)}</td>" for tag, v in zip(tags, values, strict=True)))


def _cell(value: Value) -> str:
    if isinstance(value, list):
        return "".join(f"<p>{_cell(part)}</p>" for part in value)
    if not isinstance(value, Cell):
        return escape(_text(value), quote=False)
    shown = _cell(value.text)
    if value.colour and shown:
        style = escape(f"background:{value.colour};color:{_ink(value.colour)}")
        shown = f'<span class="badge" style="{style}">{shown}</span>'
    elif value.look:
        shown = f'<span class="{value.look}">{shown}</span>'
    return f"{shown}<small>{_cell(value.below)}</small>" if value.below else shown


def _text(value: str | float | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return ("yes" if value else "no") if isinstance(value, bool) else figure(value)


def _css_text(text: str) -> Markup:
    """A CSS string in which every character is an escape, so none can end it."""
    return Markup('"' + "".join(f"\\{ord(char):x} " for char in text[:90]) + '"')


def _inline(svg: str, number: int) -> Markup:
    """Each chart numbers its parts from 1, and a page's ids must differ."""
    return Markup(
        _TAG.sub(lambda tag: _ID.sub(rf"\1p{number}-", tag[0]), svg) if _is_chart(svg) else svg
    )


def _is_chart(svg: str) -> bool:
    return 'class="diagram"' not in svg[:80]
