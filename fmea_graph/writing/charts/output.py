"""Writes a chart as SVG text, or as an SVG or PNG file."""

import io
import os
import warnings
from pathlib import Path

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from fmea_graph.model.errors import InputError
from fmea_graph.model.files import replacing
from fmea_graph.writing.charts.style import drawing, fonts, short

_MOST_PIXELS = 12_000


@drawing()
def svg_text(figure: Figure) -> str:
    """An `<svg>` element, fit for a file or a page. The same figure gives the same text."""
    stream = io.StringIO()
    figure.savefig(
        stream, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
    )
    text = stream.getvalue()
    return text[text.index("<svg") :]


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    ending = Path(path).suffix.lower()
    if ending not in (".svg", ".png"):
        raise InputError(f"A chart is written as .svg or .png, not as '{Path(path).name}'.")
    with replacing(path) as scratch, drawing():
        if ending == ".svg":
            scratch.write_text(svg_text(figure), encoding="utf-8")
        else:
            dpi = min(170, _MOST_PIXELS / max(figure.get_size_inches()))
            figure.savefig(scratch, format="png", dpi=dpi)
    if ending == ".png" and (letters := _without_font(figure)):
        message = f"No installed font has the letters {short(letters, 20)}. Write an .svg instead."
        warnings.warn(message, stacklevel=2)


def _without_font(figure: Figure) -> str:
    letters = {letter for text in figure.findobj(Text) for letter in text.get_text()} - {"\n"}
    for name in fonts():
        file = font_manager.findfont(font_manager.FontProperties(family=[name]))
        font = font_manager.get_font(file)
        letters = {letter for letter in letters if not font.get_char_index(ord(letter))}
    return "".join(sorted(letters))
