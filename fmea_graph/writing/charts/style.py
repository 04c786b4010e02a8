"""The look that all charts share.

Colours are from the palette of Okabe and Ito, and never carry a meaning alone: a shape, a hatch
or a figure repeats it, for grey print and colour-blind readers.
"""

import re
import threading
import unicodedata
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from fmea_graph.model.errors import InputError

BLUE, ORANGE, RED = "#0072b2", "#e69f00", "#d55e00"
SKY, GREEN, PINK = "#56b4e9", "#009e73", "#cc79a7"
INK, GREY, PALE = "#1f2328", "#6b7280", "#d9dde3"
WIDTH = 9.5
"""Inches. With type of 9 points, that stays legible across an A4 page."""
MOST_ROWS = 30

_FALLBACK_FONTS = (
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "SimHei", "Segoe UI", "Nirmala UI"),
    *("PingFang SC", "Hiragino Sans", "Arial Unicode MS", "Noto Sans CJK SC", "Noto Sans CJK JP"),
    *("Source Han Sans SC", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei", "Droid Sans Fallback"),
)
_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
# matplotlib's settings are global, and the workbench draws from several threads.
_LOCK = threading.RLock()


@contextmanager
def drawing() -> Iterator[None]:
    """Our settings, whatever the user's own are. Also a decorator."""
    with _LOCK, style.context("default"), mpl.rc_context(_settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


@cache
def fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]


def _settings() -> dict[Any, Any]:
    return {
        "text.parse_math": False,  # A user's "$5 to $9" is not a formula.
        "font.family": [*fonts(), "sans-serif"],
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": GREY,
        "axes.axisbelow": True,
        "grid.color": PALE,
        "grid.linewidth": 0.6,
        "legend.frameon": False,
        "hatch.linewidth": 0.6,
        "svg.fonttype": "none",  # Text stays text, so the reader's own fonts fill any gap.
        "svg.hashsalt": "fmea-graph",
        **dict.fromkeys(["text.color", "axes.labelcolor", "xtick.color", "ytick.color"], INK),
    }


def new_figure(title: str, height: float, width: float = WIDTH) -> Figure:
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    figure.suptitle(short(title, 110), x=0.008, ha="left", fontsize=11.5)
    return figure


def row_figure(title: str, rows: int, total: int, noun: str = "lines") -> Figure:
    """A figure as tall as its rows, whose title says so if they are not all."""
    if not rows:
        raise InputError(f"There are no {noun} to draw.")
    part = f": the first {rows} of {total:,} {noun}" if rows < total else ""
    return new_figure(title + part, 1.55 + 0.3 * max(rows, 2))


def label_rows(axes: Axes, labels: Sequence[str]) -> None:
    """The first at the top."""
    axes.set_yticks(range(len(labels)), labels, fontsize=8)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")


def line_label(line: Mapping[str, Any], width: int = 56) -> str:
    """Two lines of text: label, item and mode, then the cause."""
    item = f"{short(line['item'], int(width * 0.45))}: " if line["item"] else ""
    mode = item + line["mode"]
    first = mode if mode == line["line"] else f"{short(line['line'], 12)}  {mode}"
    return short(first, width) + (f"\n{short(line['cause'], width)}" if line["cause"] else "")


def short(text: object, width: int) -> str:
    """On one line, and at most as wide as so many Latin letters."""
    flat = " ".join(_NOT_XML.sub(" ", str(text)).split())
    used = 0.0
    for place, letter in enumerate(flat):
        wide = unicodedata.east_asian_width(letter) in "WF"
        used += 1.8 if wide else 1.25 if letter.isupper() else 1
        if used > width:
            return flat[: place - 1].rstrip() + "…"
    return flat


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def ink_on(colour: Any) -> str:
    red, green, blue = to_rgb(colour)
    return INK if 0.3 * red + 0.6 * green + 0.1 * blue > 0.5 else "white"
