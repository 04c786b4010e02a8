"""Recognises a synchronised folder, and makes the copy that an upgrade leaves beside a file."""

import re
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from fmea_graph.model.errors import InputError, StoreError
from fmea_graph.model.files import replacing

# As the services name them: "OneDrive - Company", "OneDrive-Personal", "Company Dropbox",
# "Dropbox (Personal)".
_SYNCHRONISED = {
    "OneDrive": r"OneDrive( ?-.+)?",
    "Dropbox": r"(.+ )?Dropbox( ?[-(].+)?",
}


def sync_service(database: Path) -> str | None:
    """The service that copies the file's folder to other machines, without heeding locks."""
    folders = [*database.parent.parts, *database.resolve().parent.parts]
    for service, name in _SYNCHRONISED.items():
        if any(re.fullmatch(name, folder, re.IGNORECASE) for folder in folders):
            return service
    return None


def copy_beside(database: Path, connection: sqlite3.Connection, version: int) -> Path:
    """`plant.db` is copied to `plant.format-1.db`, or to the first free name after that.

    SQLite does the reading: on POSIX, closing the file in any other way would drop our locks.
    """
    names = (
        database.with_stem(f"{database.stem}.format-{version}{f'-{n}' * (n > 1)}") for n in count(1)
    )
    copy = next(name for name in names if not name.exists())
    try:
        with replacing(copy) as scratch:
            shutil.copymode(database, scratch)
            with closing(sqlite3.connect(scratch)) as target:
                connection.backup(target)
    except (InputError, sqlite3.Error) as error:
        raise StoreError(
            f"{database} must be copied before it is upgraded to a new format, and that failed: "
            f"{str(error).rstrip('.')}. Nothing was changed."
        ) from error
    return copy
