"""Writes a backup."""

from itertools import chain
from pathlib import Path

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.files import replacing
from fmea_graph.services.backup.backup_file import write_entries
from fmea_graph.services.graph.database import Database
from fmea_graph.store.base import every_node


def backup(db: Database, path: Path, *, overwrite: bool) -> int:
    """Gives the revision that the backup holds."""
    _require_free(path, db.store.location, overwrite)
    with replacing(path) as scratch, db.store.read() as reader:
        changes = reader.changes()
        if not changes:
            # A mistyped --db must not put an empty backup in the place of a good one.
            raise NotFoundError(f"{db.store.location} holds nothing to back up.")
        reader.verify()
        past = (was for change in changes for was in reader.past_in(change.number))
        write_entries(scratch, chain(every_node(reader), changes, past), reader.format)
    return changes[-1].number


def _require_free(path: Path, location: str, overwrite: bool) -> None:
    try:
        if not path.exists():
            return
        is_database = "://" not in location and Path(location).exists() and path.samefile(location)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    if is_database:
        raise InputError(f"{path} is the database itself. Give the backup another name.")
    if not overwrite:
        raise InputError(f"{path} exists. Give another name, or --overwrite.")
