"""Writes a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fmea_graph.model.errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A scratch path with the same ending, which replaces `path` if the block ends well."""
    target = Path(path)
    scratch = target.parent / f".{target.stem}.{os.urandom(4).hex()}{target.suffix}"
    try:
        scratch.touch()
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(target)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot write {target}: {error.strerror or error}.{hint}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()
