"""A table that sorts and filters, and draws only the rows in view.

It is our own element around NiceGUI's copy of AG Grid. NiceGUI's element runs option keys that
start with a colon as code, and keeps every row as an observed dictionary.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

import msgspec
from nicegui import ui
from nicegui.elements import aggrid  # noqa: F401  (puts AG Grid into the page's import map)

from fmea_graph.web.session import Record
from fmea_graph.web.words import title

FIGURES = ("severity", "occurrence", "detection", "rpn", "ap")
_LETTERS = {"severity": "S", "occurrence": "O", "detection": "D"}
_NARROW = {"line": 84, "rank": 72, "project": 160, "owner": 130, "due": 112, "status": 112}
_FITS = 9


class Column(msgspec.Struct, frozen=True, omit_defaults=True):
    key: str
    title: str
    kind: Literal["text", "number", "severity", "ap", "shift", "tag", "button"] = "text"
    width: int | None = None
    """None: it shares the room that is left, by the length of its texts."""
    pinned: Literal["left", "right"] | None = None
    hidden: bool = False
    editor: Literal["text", "cause", "severity", "occurrence", "detection"] | None = None
    hint: str | None = None


def column(key: str, sample: object = "") -> Column:
    """The usual column for one of the API's keys. `sample` is a value of it."""
    if key in _LETTERS:
        return Column(key, _LETTERS[key], "number", 52, hint=title(key))
    if key == "ap":
        return Column(key, "AP", "ap", 62, hint="Action Priority")
    longest = max(map(len, title(key).split()))
    if key in ("rpn", "rank") or isinstance(sample, int | float):
        return Column(
            key, title(key), "number", max(62, 34 + 8 * longest) + 24 * (" " in title(key))
        )
    return Column(key, title(key), width=_NARROW.get(key))


def columns_of(keys: Iterable[str], rows: Sequence[Record]) -> list[Column]:
    """Without those that no row fills."""
    samples = {
        key: next((row[key] for row in rows if row.get(key) is not None), None) for key in keys
    }
    return [column(key, sample) for key, sample in samples.items() if sample is not None]


def encoded(value: object) -> str:
    return msgspec.json.encode(value).decode()


class Grid(ui.element, component="../static/grid.js"):
    def __init__(
        self,
        columns: Sequence[Column],
        rows: Sequence[Record],
        *,
        on_row: Callable[[Record], object] | None = None,
        on_button: Callable[[str, Record], object] | None = None,
        fill: bool = False,
    ) -> None:
        """With `fill` it takes the room that the page has left, else a few rows' worth."""
        super().__init__()
        fits = not fill and len(rows) <= _FITS
        self.classes("grid fill" if fill else "grid" if fits else "grid tall")
        self.props["table"] = encoded(
            {
                "columns": columns,
                "rows": [[row.get(column.key) for column in columns] for row in rows],
                "fits": fits,
                "clickable": on_row is not None,
            }
        )
        if on_row:
            self.on("row", lambda event: on_row(rows[event.args]))
        if on_button:
            self.on("button", lambda event: on_button(event.args["key"], rows[event.args["row"]]))
