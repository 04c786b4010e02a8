"""Makes standard output and error UTF-8, and lets a command finish if writing to them fails."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

import click

ONLY_OUTPUT_LOST = "Only the output is lost. If the command changed anything, that is saved."


class _FailSafeWriter(io.RawIOBase):
    """Passes bytes on until that fails. It then keeps the error, and drops the rest."""

    def __init__(self, stream: Any) -> None:
        # Bypasses the stream's own buffer, which Python would try to write again at exit.
        self._raw = getattr(stream.buffer, "raw", stream.buffer) if stream else None
        self.error: OSError | None = None

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno() if self._raw else super().fileno()

    def write(self, data: Any) -> Any:
        if self.error is None:
            try:
                if self._raw is None:
                    raise OSError(errno.EBADF, "It is closed")
                return self._raw.write(data)
            except OSError as error:
                self.error = error
        return len(data)

    @property
    def is_closed_pipe(self) -> bool:
        """Windows reports it as an invalid argument."""
        codes = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)
        return self.error is not None and self.error.errno in codes


@contextmanager
def guarded_streams() -> Iterator[None]:
    """The command runs to its end, and so still says what it saved. Then a failure is reported."""
    before = sys.stdout, sys.stderr
    (stdout, out), (stderr, err) = _guarded(sys.stdout), _guarded(sys.stderr)
    sys.stdout, sys.stderr = stdout, stderr
    code: str | int | None = None
    try:
        yield
    except SystemExit as ending:
        code = ending.code or 0
    finally:
        stdout.flush()
        if out.error and not out.is_closed_pipe:
            cause = out.error.strerror or out.error
            click.ClickException(
                f"Cannot write to standard output: {cause}. {ONLY_OUTPUT_LOST}"
            ).show()
        stderr.flush()
        sys.stdout, sys.stderr = before
    if not code and (out.error or err.error):
        code = 1
    if code is not None:
        sys.exit(code)


def _guarded(stream: TextIO | None) -> tuple[TextIO, _FailSafeWriter]:
    if stream is not None and (not isinstance(stream, io.TextIOWrapper) or stream.isatty()):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
        return stream, _FailSafeWriter(None)
    with suppress(OSError):
        if stream is not None:
            stream.flush()
    writer = _FailSafeWriter(stream)
    # Windows gives a pipe its legacy code page, which cannot hold most users' texts.
    lines = stream is not None and stream.line_buffering
    buffer = io.BufferedWriter(writer)
    return io.TextIOWrapper(buffer, "utf-8", "replace", line_buffering=lines), writer
