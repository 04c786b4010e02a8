"""Writes a backup."""

from itertools import chain
from pathlib import Path

from fmea_graph.model.errors import DirectEditError, InputError, NotFoundError
from fmea_graph.model.files import is_stream, replacing
from fmea_graph.services.backup.backup_file import write_entries
from fmea_graph.services.common.originals import require_free
from fmea_graph.services.common.repair import repaired
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.repair.diagnosis import Diagnosis
from fmea_graph.store.base import every_node
from fmea_graph.store.scan import Scan


def backup(db: Database, path: Path, *, overwrite: bool) -> int:
    """Gives the revision that the backup holds."""
    require_free(db, path)
    if not overwrite and path.exists() and not is_stream(path):
        raise InputError(f"{path} exists. Give another name, or --overwrite.")
    if (scan := db.store.scan(if_small=True)) is None or not scan.changes:
        try:
            return _streamed(db, path)
        except DirectEditError:
            if (scan := db.store.scan()) is None:
                raise
    return _of_scan(db, path, scan)


def _streamed(db: Database, path: Path) -> int:
    with replacing(path) as scratch, db.store.read() as reader:
        changes = reader.changes()
        if not changes:
            # A mistyped --db must not put an empty backup in the place of a good one.
            raise NotFoundError(f"{db.store.location} holds nothing to back up.")
        reader.verify()
        past = (was for change in changes for was in reader.past_in(change.number))
        write_entries(scratch, chain(every_node(reader), changes, past), reader.format)
    return changes[-1].number


def _of_scan(db: Database, path: Path, scan: Scan) -> int:
    """A damaged database is saved as a repair would leave it, so that the backup restores whole."""
    if scan.damage or scan.altered or scan.lost:
        scan, _ = repaired(db, Diagnosis(scan), "Only in this backup")
        db.store.notify(
            f"{db.store.location} was changed outside fmea-graph. The backup holds it as "
            "`fmea check --repair` would leave it. `fmea check` lists the damage."
        )
    nodes = (scan.nodes[node_id] for node_id in sorted(scan.nodes))
    with replacing(path) as scratch:
        write_entries(scratch, chain(nodes, scan.changes, scan.past), scan.format)
    return len(scan.changes)
