"""Turns a diagnosis into the database as it should be, with one change that tells of it."""

from dataclasses import replace as copy_with
from typing import Unpack

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Past
from fmea_graph.model.errors import NotFoundError
from fmea_graph.model.text import counted
from fmea_graph.services.common.differences import between
from fmea_graph.services.common.edit import Edit, EditOptions, checked
from fmea_graph.services.common.outcome import changed_lines
from fmea_graph.services.graph.database import REPAIR, Database, writes
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.repair.diagnosis import Diagnosis
from fmea_graph.services.graph.view import View
from fmea_graph.store.base import FORMAT_VERSION
from fmea_graph.store.scan import Scan
from fmea_graph.store.scan_reader import MemoryReader

_MOST_NOTES = 30


@writes
def repair(db: Database, **how: Unpack[EditOptions]) -> Edit:
    """Of the whole database, since links and damage know no projects."""
    why = checked(how).get("why")
    edits: list[Edit] = []

    def corrected(scan: Scan) -> Scan | None:
        if not scan.changes:
            raise NotFoundError(f"{db.store.location} has no projects yet.")
        diagnosis = Diagnosis(scan, thorough=True)
        if diagnosis.damage or diagnosis.wrong_figures:
            result, draft = repaired(db, diagnosis, why)
            edits.append(_edit(diagnosis, draft, len(result.changes)))
            return result
        edits.append(Edit("Nothing changes", None, None, [], [], ["Nothing needs repair."]))
        # Writing it as it is adds the checksums, which an older release must not leave stale.
        return scan if scan.unverified and scan.format == FORMAT_VERSION else None

    # A database that needs nothing is only read.
    if corrected(db.store.scan() or db.store.contents()) and not how.get("dry_run"):
        db.store.repair(corrected)
    return replace(edits[-1], change=None) if how.get("dry_run") else edits[-1]


def repaired(db: Database, diagnosis: Diagnosis, why: str | None) -> tuple[Scan, Draft]:
    scan = diagnosis.scan
    draft = Draft(MemoryReader(copy_with(scan, nodes=diagnosis.before)))
    for node_id in sorted(diagnosis.before.keys() | diagnosis.after.keys()):
        if (node := diagnosis.after.get(node_id)) is None:
            draft.remove(node_id)
        elif node != diagnosis.before.get(node_id):
            draft.put(node)
    draft.take_underived()
    draft.summary = _summary(diagnosis)
    changes = db.change_set(draft, REPAIR, why)
    named = [damage.node for damage in diagnosis.damage if damage.node]
    projects = ids.projects_of([*changes.after, *named]) or ids.projects_of(diagnosis.after)
    change = replace(changes.change, projects=tuple(sorted(projects)))
    # An absent earlier state records that a node is known to be gone.
    before = dict.fromkeys(diagnosis.gone) | changes.before
    result = Scan(
        {i: node for i, node in sorted((diagnosis.before | changes.after).items()) if node},
        [*scan.changes, change],
        [*scan.past, *(Past(change.number, i, before[i]) for i in sorted(before))],
        FORMAT_VERSION,
    )
    return result, draft


def _edit(diagnosis: Diagnosis, draft: Draft, number: int) -> Edit:
    # Where a node was patched, the state before may already name one that this change creates.
    known = copy_with(diagnosis.scan, nodes=diagnosis.after | diagnosis.before)
    draft.stored = View(MemoryReader(known))
    differences = between(draft.stored, draft, list(draft.edits))
    return Edit(draft.summary, number, None, changed_lines(draft), differences, _notes(diagnosis))


def _summary(diagnosis: Diagnosis) -> str:
    if not diagnosis.damage:
        figures = counted(len(diagnosis.wrong_figures), "stored severity", "stored severities")
        return f"Repaired {figures}"
    lossy = sum(damage.loss is not None for damage in diagnosis.damage)
    faults = counted(len(diagnosis.damage), "fault")
    return f"Repaired {faults} from direct edits" + (
        f", {lossy:,} of them in part" if lossy else ""
    )


def _notes(diagnosis: Diagnosis) -> list[str]:
    """What could not be put right comes first."""
    listed = sorted(diagnosis.damage, key=lambda damage: damage.loss is None)
    notes = [f"{d.problem} {d.loss or 'A repair puts it right.'}" for d in listed[:_MOST_NOTES]]
    more = len(listed) - _MOST_NOTES
    return [*notes, f"... and {more:,} more."] if more > 0 else notes
