"""Writes a backup."""

from itertools import chain
from pathlib import Path

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.files import is_stream, replacing
from fmea_graph.services.backup.backup_file import write_entries
from fmea_graph.services.common.originals import require_free
from fmea_graph.services.graph.database import Database
from fmea_graph.store.base import every_node


def backup(db: Database, path: Path, *, overwrite: bool) -> int:
    """Gives the revision that the backup holds."""
    require_free(db, path)
    if not overwrite and path.exists() and not is_stream(path):
        raise InputError(f"{path} exists. Give another name, or --overwrite.")
    with replacing(path) as scratch, db.store.read() as reader:
        changes = reader.changes()
        if not changes:
            # A mistyped --db must not put an empty backup in the place of a good one.
            raise NotFoundError(f"{db.store.location} holds nothing to back up.")
        reader.verify()
        past = (was for change in changes for was in reader.past_in(change.number))
        write_entries(scratch, chain(every_node(reader), changes, past), reader.format)
    return changes[-1].number
