"""The ZIP container of XLSX and ODS, unpacked only within the limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from fmea_graph.reading import limits

DAMAGED = "the workbook is damaged or cut short. Open it in a spreadsheet program and save it again"
LOCKED = "the workbook is protected by a password. Save a copy without one"


class Archive:
    def __init__(self, file: str, data: bytes) -> None:
        self.file, self.data = file, data
        with self._guarded():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        parts = self._zip.infolist()
        if len(parts) > limits.ARCHIVE_PARTS:
            raise limits.unreadable(file, f"it has more than {limits.ARCHIVE_PARTS:,} parts")
        size = sum(part.file_size for part in parts)
        if size > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // 2**20
            cause = f"it unpacks to {size // 2**20:,} MB; the limit is {limit} MB"
            raise limits.unreadable(file, cause)
        self.names = [part.filename for part in parts]

    def read(self, name: str) -> bytes:
        """Never more than the part declares, so a false declaration cannot get round the limit."""
        with self._guarded(), self._zip.open(name) as part:
            return part.read(self._zip.getinfo(name).file_size + 1)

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
