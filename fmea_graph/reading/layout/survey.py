"""Lists each sheet's columns with their likely roles, even where the import would be refused."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from fmea_graph.model.table import Table
from fmea_graph.reading.cells import column_index
from fmea_graph.reading.forms import with_form
from fmea_graph.reading.grid import worksheet_grids
from fmea_graph.reading.layout.sheets import find_layouts
from fmea_graph.reading.options import ReadOptions

_COLUMNS = ("sheet", "letter", "header", "role", "reason", "samples")
_SAMPLES = 3


def survey_columns(path: str | os.PathLike[str], options: ReadOptions) -> Table:
    return Table(_COLUMNS, list(_rows(path, with_form(options))))


def _rows(path: str | os.PathLike[str], options: ReadOptions) -> Iterator[tuple[object, ...]]:
    for grid in worksheet_grids(path, options.encoding):
        for layout in find_layouts(Path(path).name, grid, options, any_table=True)[:1]:
            for column in layout.columns():
                cells = filter(None, layout.table.cells[column_index(column.letter)])
                samples = list(dict.fromkeys(islice(cells, 200)))[:_SAMPLES]
                yield grid.name, column.letter, column.header, column.role, column.reason, samples
