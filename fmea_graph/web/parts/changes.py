"""Lines before and after a change."""

from collections.abc import Callable, Sequence

from fmea_graph.services.common.outcome import LineChange
from fmea_graph.web.parts.grid import FIGURES, Column, Grid, column
from fmea_graph.web.session import Record


def show_changes(
    changed: Sequence[LineChange], on_row: Callable[[Record], object] | None = None
) -> Grid:
    rows = [_row(change) for change in changed]
    texts = ("project", "line", "mode", "cause")
    state = [Column("state", "Change", width=100)] if any(row["state"] for row in rows) else []
    return Grid([*map(column, texts), *state, *map(shift_column, FIGURES)], rows, on_row=on_row)


def shift_column(key: str) -> Column:
    """Its cells are pairs of before and after."""
    return Column(key, column(key).title, "shift", width=96 if key == "rpn" else 68)


def _row(change: LineChange) -> Record:
    before, after = change.before, change.after
    line = after or before
    return {
        "project": change.project,
        "line": change.line,
        "state": None if before and after else "added" if after else "removed",
        **{key: getattr(line, key) for key in ("id", "mode", "cause")},
        **{key: (getattr(before or line, key), getattr(line, key)) for key in FIGURES},
    }
