"""The ZIP container of XLSX and ODS, unpacked only within the limits."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from fmea_graph.model.errors import InputError
from fmea_graph.reading import limits

DAMAGED = "the workbook is damaged or cut short. Open it in a spreadsheet program and save it again"
LOCKED = "the workbook is protected by a password. Save a copy without one"
_CHUNK = 2**20


class Archive:
    def __init__(self, file: str, data: bytes) -> None:
        self.file, self.data = file, data
        with self._guarded():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        parts = self._zip.infolist()
        if len(parts) > limits.ARCHIVE_PARTS:
            raise limits.unreadable(file, f"it has more than {limits.ARCHIVE_PARTS:,} parts")
        self._size = sum(part.file_size for part in parts)
        self._kept = 0
        believable = min(len(data) * limits.PACKING, limits.SCANNED_BYTES)
        if self._size > max(believable, limits.UNPACKED_BYTES):
            raise self._too_large()
        self.names = list(dict.fromkeys(part.filename for part in parts))

    def size(self, name: str) -> int:
        return self._zip.getinfo(name).file_size

    def read(self, name: str) -> bytes:
        self.require_room(self.size(name))
        return self.kept(self.chunks(name))

    def chunks(self, name: str) -> Iterator[bytes]:
        """Never more than the part declares, so a false declaration cannot bypass a limit."""
        with self._guarded(), self._zip.open(name) as part:
            while chunk := part.read(_CHUNK):
                yield chunk

    def kept(self, pieces: Iterable[bytes]) -> bytes:
        """Joins them. All that is kept of the archive counts towards one limit."""
        whole = io.BytesIO()
        for piece in pieces:
            self.require_room(len(piece))
            self._kept += whole.write(piece)
        return whole.getvalue()

    def require_room(self, size: int) -> None:
        if self._kept + size > limits.UNPACKED_BYTES:
            raise self._too_large()

    def _too_large(self) -> InputError:
        size, kept, scanned = (
            f"{size // 2**20:,} MB"
            for size in (self._size, limits.UNPACKED_BYTES, limits.SCANNED_BYTES)
        )
        return limits.unreadable(
            self.file, f"it unpacks to {size}; the limit is {kept}, or {scanned} with empty cells"
        )

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            OSError,
            ValueError,
            RuntimeError,
            OverflowError,
        ) as error:
            raise limits.unreadable(self.file, DAMAGED) from error


def packed(parts: Mapping[str, bytes]) -> io.BytesIO:
    """A ZIP of the parts, not compressed, so that it need not be inflated a second time."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    buffer.seek(0)
    return buffer
