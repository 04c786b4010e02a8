"""Writes a diagram to a file, in the format that its ending names."""

import os
from pathlib import Path

from fmea_graph.model.errors import InputError
from fmea_graph.model.files import replacing
from fmea_graph.writing.diagrams.diagram import Diagram
from fmea_graph.writing.diagrams.svg import to_svg


def save(diagram: Diagram, path: str | os.PathLike[str]) -> None:
    ending = Path(path).suffix.lower()
    if ending == ".svg":
        with replacing(path) as scratch:
            scratch.write_text(to_svg(diagram), encoding="utf-8")
    elif ending == ".png":
        from fmea_graph.writing.charts import output
        from fmea_graph.writing.diagrams.png import to_figure

        output.save(to_figure(diagram), path)
    else:
        raise InputError(f"A diagram is written as .svg or .png, not as '{Path(path).name}'.")
