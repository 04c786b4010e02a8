"""Takes dropped files into a folder that goes when the page does."""

import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory, mkdtemp

from nicegui import events, ui

from fmea_graph.web.guard import UPLOAD_BYTES, UPLOAD_MEGABYTES
from fmea_graph.web.parts import blocks
from fmea_graph.web.visit import Record, Visit

_MOST_FILES = 20
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_DROP_ANYWHERE = """
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  runMethod(%d, "addFiles", [[...event.dataTransfer.files]]);
});
"""


@dataclass
class Upload:
    """A file, and what the user has said about how to read it."""

    path: Path
    roles: dict[str, str] = field(default_factory=dict)
    """By a column's header or letter."""
    scales: dict[str, str] = field(default_factory=dict)
    settings: Record = field(default_factory=dict)
    """Further arguments of `import_files`."""

    @property
    def mapping(self) -> dict[str, list[str]]:
        mapping: dict[str, list[str]] = {}
        for name, role in self.roles.items():
            mapping.setdefault(role, []).append(name)
        return mapping

    @property
    def options(self) -> Record:
        return {"mapping": self.mapping, "scales": dict(self.scales), **self.settings}


class DropZone:
    def __init__(self, visit: Visit, on_files: Callable[[list[Upload]], Awaitable[None]]) -> None:
        self._visit, self._on_files = visit, on_files
        self._folder: TemporaryDirectory[str] | None = None
        self._upload = ui.upload(
            multiple=True,
            auto_upload=True,
            max_total_size=UPLOAD_BYTES,
            max_files=_MOST_FILES,
            on_multi_upload=self._take,
            on_rejected=self._refuse,
        ).classes("unseen")
        self._upload.on("failed", self._refuse, [])
        pick = f"() => runMethod({self._upload.id}, 'pickFiles', [])"
        with ui.element("button").classes("drop").on("click", js_handler=pick):
            ui.icon("upload_file")
            ui.label("Drop worksheets here, or click to choose them").classes("strong")
            blocks.hint("Excel, OpenDocument, CSV or MSR XML. You see first how they are read.")
        visit.client.run_javascript(_DROP_ANYWHERE % self._upload.id)
        visit.client.on_delete(self._tidy)

    async def _take(self, event: events.MultiUploadEventArguments) -> None:
        self._upload.reset()
        self._tidy()
        self._folder = TemporaryDirectory(prefix="fmea-", ignore_cleanup_errors=True)
        uploads = []
        for file in event.files:
            path = Path(mkdtemp(dir=self._folder.name), safe_name(file.name))
            await file.save(path)
            uploads.append(Upload(path))
        await self._visit.handler(self._on_files, uploads)()

    def _refuse(self) -> None:
        self._upload.reset()
        limit = f"at most {_MOST_FILES} files and {UPLOAD_MEGABYTES} MB"
        self._visit.say(f"That was not taken. One upload can have {limit}.", "fault")

    def _tidy(self) -> None:
        if self._folder:
            self._folder.cleanup()


def safe_name(name: str) -> str:
    """The import knows a source by its name, so that is kept wherever a file can have it."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", PureWindowsPath(name).name).strip(" .")
    name = name.encode(errors="replace")[-240:].decode(errors="ignore")
    return f"_{name}" if not name or _DEVICES.fullmatch(name) else name
