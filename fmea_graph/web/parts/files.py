"""Uploads files into a temporary folder, which is deleted when the page closes."""

import asyncio
import re
from collections.abc import Awaitable, Callable
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory, mkdtemp

from nicegui import events, ui

from fmea_graph.services.common.edit import Edit
from fmea_graph.web.guard import UPLOAD_BYTES, UPLOAD_MEGABYTES
from fmea_graph.web.parts import blocks
from fmea_graph.web.parts.dialogs import report
from fmea_graph.web.session import PageSession

_MOST_FILES = 20
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_DROP_ANYWHERE = """
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  runMethod(%d, "addFiles", [[...event.dataTransfer.files]]);
});
"""


class FilePicker:
    def __init__(
        self, session: PageSession, on_files: Callable[[list[Path]], Awaitable[None]]
    ) -> None:
        self._session, self._on_files = session, on_files
        self._folder: TemporaryDirectory[str] | None = None
        with session.client:
            self._upload = ui.upload(
                multiple=True,
                auto_upload=True,
                max_total_size=UPLOAD_BYTES,
                max_files=_MOST_FILES,
                on_multi_upload=self._take,
                on_rejected=self._refuse,
            ).classes("unseen")
        self._upload.on("failed", self._refuse, [])
        session.client.on_delete(self._delete_folder)

    def opened_by(self, button: ui.element) -> ui.element:
        """This runs in the browser, which opens its file dialog only on a click."""
        return button.on("click", js_handler=f"() => runMethod({self._upload.id}, 'pickFiles', [])")

    def take_drops(self) -> None:
        self._session.client.run_javascript(_DROP_ANYWHERE % self._upload.id)

    async def _take(self, event: events.MultiUploadEventArguments) -> None:
        self._upload.reset()
        self._delete_folder()
        self._folder = TemporaryDirectory(prefix="fmea-", ignore_cleanup_errors=True)
        paths = [Path(mkdtemp(dir=self._folder.name), safe_name(f.name)) for f in event.files]
        for file, path in zip(event.files, paths, strict=True):
            await file.save(path)
        await self._session.handler(self._on_files, paths)()

    def _refuse(self) -> None:
        self._upload.reset()
        limit = f"at most {_MOST_FILES} files and {UPLOAD_MEGABYTES} MB"
        self._session.say(f"The upload was refused. One upload can have {limit}.", "error")

    def _delete_folder(self) -> None:
        if self._folder:
            self._folder.cleanup()


def file_button(session: PageSession, text: str, store: Callable[[list[Path]], Edit]) -> None:
    """`store` is called off the event loop."""

    async def take(paths: list[Path]) -> None:
        report(session, await asyncio.to_thread(store, paths))
        await session.catch_up()

    FilePicker(session, take).opened_by(blocks.quiet_button(text, "upload_file", None))


def safe_name(name: str) -> str:
    """An import identifies a source by its name, so only what Windows forbids is changed."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", PureWindowsPath(name).name).strip(" .")
    name = name.encode(errors="replace")[-240:].decode(errors="ignore")
    return f"_{name}" if not name or _DEVICES.fullmatch(name) else name
