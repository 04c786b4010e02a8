"""What the analyses share: a heading with controls, then charts and tables of the results."""

import base64
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from nicegui import ui
from nicegui.elements.mixins.value_element import ValueElement

from fmea_graph.api.charts import chart
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.table import Table
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.grid import FIGURES, Grid, columns_of
from fmea_graph.web.session import PageSession
from fmea_graph.web.words import for_page

LINE_KEYS = ("line", "item", "mode", "cause", *FIGURES)


class Chart(NamedTuple):
    title: str
    svg: bytes


class Listing(NamedTuple):
    title: str
    table: Table
    keys: tuple[str, ...]
    of_lines: bool = True


Part = Chart | Listing | str | Callable[[], object]
"""A text is a note, and a function draws something of its own."""


def chart_part(title: str, result: object) -> Chart:
    with TemporaryDirectory(prefix="fmea-") as folder:
        chart(result, path := Path(folder, "chart.svg"))
        return Chart(title, path.read_bytes())


def controls(title: str, purpose: str) -> ui.element:
    with blocks.box("bar") as bar, blocks.box("grow"):
        blocks.heading(title, 1)
        blocks.hint(purpose)
    return bar


def revised_switch() -> ui.switch:
    return ui.switch("After actions").tooltip("Takes the revised ratings where there are any")


async def show_parts(
    session: PageSession, parts: Callable[[], Iterable[Part]], *fields: ValueElement[Any]
) -> None:
    """Shows the parts, and again whenever a field or the database changes."""

    def load() -> list[Part]:
        found: list[Part] = []
        try:
            found.extend(parts())
        except (InputError, NotFoundError) as error:
            # A project need not have the inputs of every method, so this is not shown as an error.
            reason = for_page(error)
            found.append(lambda: blocks.empty("insights", "Not available here", reason))
        return found

    def draw(found: list[Part]) -> None:
        for part in found:
            _draw(session, part)

    await blocks.Panel(load, draw).keep_current(session, *fields)


def _show_listing(session: PageSession, listing: Listing) -> None:
    if rows := listing.table.records():
        blocks.heading(listing.title, 3)
        on_row = session.open_line if listing.of_lines else None
        Grid(columns_of(listing.keys, rows), rows, on_row=on_row)
    blocks.notes(listing.table.notes)


def _draw(session: PageSession, part: Part) -> None:
    if isinstance(part, Chart):
        # As an image it runs nothing and restyles nothing, and it can be saved or copied.
        source = "data:image/svg+xml;base64," + base64.b64encode(part.svg).decode()
        with blocks.box("card chart"):
            ui.element("img").props.update({"src": source, "alt": part.title})
    elif isinstance(part, Listing):
        _show_listing(session, part)
    elif isinstance(part, str):
        blocks.hint(part)
    else:
        part()
