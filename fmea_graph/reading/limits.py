"""Size limits for files. Each is far above real use, and keeps a bad file from hanging us."""

import os
import stat
from pathlib import Path

from fmea_graph.model.errors import InputError, Problem

FILE_BYTES = 200 * 2**20
UNPACKED_BYTES = 600 * 2**20
"""What we keep of a workbook."""
SCANNED_BYTES = 4_000 * 2**20
"""With the empty cells of its sheets, which cost time but no memory."""
PACKING = 100
"""The highest compression ratio allowed beyond `UNPACKED_BYTES`. Real cells have about 10."""
ARCHIVE_PARTS = 10_000
ROWS = 1_048_576
COLUMNS = 4_096
CELLS = 20_000_000
"""Rows times columns, over all the sheets of a file."""
CELL_CHARACTERS = 32_767
"""As in Excel, like the rows."""
NESTING = 100
FORM_BYTES = 2**20


def unreadable(
    file: str, cause: str, sheet: str | None = None, cell: str | None = None
) -> InputError:
    """The error for a file that cannot be read at all."""
    return InputError(f"Cannot read {file}.", [Problem(file, cause, sheet, cell)])


def read_bytes(path: str | os.PathLike[str], limit: int = FILE_BYTES) -> bytes:
    """A file's content, if it is an ordinary file of at most `limit` bytes."""
    source = Path(path)
    name = source.name or str(source)
    try:
        status = source.stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "not an ordinary file"
            raise unreadable(name, f"this is {kind}")
        if status.st_size > limit:
            raise unreadable(name, f"the file is larger than the limit of {limit // 2**20} MB")
        return source.read_bytes()
    except FileNotFoundError as error:
        raise InputError(f"There is no such file: {source}") from error
    except PermissionError as error:
        raise unreadable(name, "permission denied. Is it open in another program?") from error
    except (OSError, ValueError) as error:
        raise unreadable(name, str(error)) from error


def check_size(file: str, sheet: str | None, rows: int, columns: int) -> None:
    """Refuses a table before room is made for it."""
    for count, limit, what in (
        (rows, ROWS, "rows"),
        (columns, COLUMNS, "columns"),
        (rows * columns, CELLS, "cells"),
    ):
        if count > limit:
            raise unreadable(file, f"it has {count:,} {what}; the limit is {limit:,}", sheet)


def check_cells(file: str, cells: int) -> None:
    """For the sheets of a file together."""
    if cells > CELLS:
        raise unreadable(file, f"it has more cells than the limit of {CELLS:,}")
