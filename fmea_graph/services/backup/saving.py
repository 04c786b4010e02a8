"""Writes a backup."""

from itertools import chain
from pathlib import Path

from fmea_graph.model.errors import DirectEditError, InputError, NotFoundError
from fmea_graph.model.files import is_stream, replacing
from fmea_graph.services.backup.backup_file import write_entries
from fmea_graph.services.common.originals import require_free
from fmea_graph.services.common.repair import repaired
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.mending.diagnosis import Diagnosis
from fmea_graph.store.base import every_node
from fmea_graph.store.survey import Survey


def backup(db: Database, path: Path, *, overwrite: bool) -> int:
    """Gives the revision that the backup holds."""
    require_free(db, path)
    if not overwrite and path.exists() and not is_stream(path):
        raise InputError(f"{path} exists. Give another name, or --overwrite.")
    if (survey := db.store.survey(if_small=True)) is None or not survey.changes:
        try:
            return _streamed(db, path)
        except DirectEditError:
            if (survey := db.store.survey()) is None:
                raise
    return _of_survey(db, path, survey)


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


def _of_survey(db: Database, path: Path, survey: Survey) -> int:
    """A damaged database is saved as a repair would leave it, so that the backup restores whole."""
    if survey.damage or survey.altered or survey.lost:
        survey, _ = repaired(db, Diagnosis(survey), "Only in this backup")
        db.store.notify(
            f"{db.store.location} was changed outside fmea-graph. The backup holds it as "
            "`fmea check --repair` would leave it. `fmea check` lists the damage."
        )
    nodes = (survey.nodes[node_id] for node_id in sorted(survey.nodes))
    with replacing(path) as scratch:
        write_entries(scratch, chain(nodes, survey.changes, survey.past), survey.format)
    return len(survey.changes)
