"""The report and the exports, as downloads."""

import asyncio
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from nicegui import ui

from fmea_graph.model.forms import export_layouts
from fmea_graph.web.parts import blocks
from fmea_graph.web.session import PageSession

_SECTIONS = {
    "blocks": "Block diagram",
    "risks": "Top risks",
    "matrix": "Risk matrix",
    "chains": "Failure chains",
    "analyses": "Analyses",
    "actions": "Actions",
    "findings": "Open findings",
    "worksheet": "Worksheet",
    "scales": "Rating scales",
}
_FORMS = {"": "As suits the project"} | {n: form.label for n, form in export_layouts().items()}
_OTHERS = (
    ("CSV", ".csv", "One plain table of all lines"),
    ("MSR XML", ".xml", "For other FMEA programs"),
    ("GraphML", ".graphml", "The failure net, for graph programs"),
    ("YAML", ".yaml", "Text, for version control"),
)


async def show(session: PageSession) -> None:
    project = session.project
    with blocks.sheet("narrow"):
        blocks.heading("Export", 1)
        with blocks.box("card stack"):
            blocks.heading("Report")
            blocks.hint("One HTML file to send or print. It opens with a summary for managers.")
            with blocks.box("fields three"):
                ticks = {key: ui.checkbox(name, value=True) for key, name in _SECTIONS.items()}

            def report(path: Path) -> None:
                project.report(path, without=[key for key in ticks if not ticks[key].value])

            with blocks.box("bar"):
                _button(session, "Download the report", ".html", report)
        with blocks.box("card stack"):
            blocks.heading("Worksheet")
            blocks.hint("A workbook that others edit can be dropped on the first page again.")
            with blocks.box("bar"):
                form = ui.select(_FORMS, label="Form", value="").classes("medium")
                plain = ui.checkbox("Without ids and hidden data, for a customer")

            def export(path: Path) -> None:
                layout = form.value if path.suffix == ".xlsx" else None
                has_ids = path.suffix in (".xlsx", ".csv", ".xml")
                project.export(path, form=layout or None, plain=has_ids and bool(plain.value))

            with blocks.box("bar"):
                _button(session, "Download the workbook", ".xlsx", export)
                for name, ending, use in _OTHERS:
                    _button(session, name, ending, export).props("flat").classes("quiet").tooltip(
                        use
                    )


def _button(
    session: PageSession, text: str, ending: str, write: Callable[[Path], None]
) -> ui.button:
    async def download() -> None:
        with blocks.loading(button):
            content = await asyncio.to_thread(partial(_written, ending, write))
        name = re.sub(r'[\\/:*?"<>|]', "-", session.project.name)
        ui.download.content(content, name + ending, "application/octet-stream")

    button = ui.button(text, icon="download", on_click=session.handler(download))
    return button


def _written(ending: str, write: Callable[[Path], None]) -> bytes:
    with TemporaryDirectory(prefix="fmea-") as folder:
        write(path := Path(folder, f"export{ending}"))
        return path.read_bytes()
