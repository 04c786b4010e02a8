"""`catalog update`: takes what the catalogues have changed into a project's copies."""

from collections import Counter
from collections.abc import Sequence

import msgspec
from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Line, Project, Source
from fmea_graph.model.origin import Copy
from fmea_graph.model.text import counted, text_key
from fmea_graph.services.catalog.entries import find_catalog, uses_in
from fmea_graph.services.catalog.joins import keep_joins
from fmea_graph.services.catalog.report import CatalogDifference, CatalogReport
from fmea_graph.services.catalog.shared_fields import scale_notes
from fmea_graph.services.catalog.sync import Choices, CopySync
from fmea_graph.services.common.edit import edit
from fmea_graph.services.common.lookup import find_line, find_project
from fmea_graph.services.common.outcome import changed_lines
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View

Use = tuple[Source, Copy]


class Updated(msgspec.Struct, frozen=True):
    differences: list[CatalogDifference]
    notes: list[str]


@edit("catalog update")
def update(
    draft: Draft, name: str | None, catalog: str | None, lines: Sequence[str], choices: Choices
) -> CatalogReport:
    if choices.prefer not in (None, "catalog", "local"):
        raise InputError(f"Prefer 'catalog' or 'local', not {choices.prefer!r}.")
    if choices.removed not in (None, "keep", "delete"):
        raise InputError(f"Removed lines take 'keep' or 'delete', not {choices.removed!r}.")
    project = find_project(draft, name)
    uses = _uses(draft, project, catalog)
    if lines:
        work = _chosen(draft, project, uses, lines, choices)
    else:
        work = [(use, choices) for use in uses]
    updated = update_copies(draft, work)
    changed = changed_lines(draft)
    draft.summary = _summary(project, uses, updated.differences)
    found = updated.differences
    found = without_new_ids(found) if draft.is_dry_run else found
    return CatalogReport(project.name, draft.summary, None, changed, found, updated.notes)


def update_copies(draft: Draft, work: Sequence[tuple[Use, Choices]]) -> Updated:
    """Updates these copies in the draft, and derives it."""
    syncs = [CopySync(draft, *use, choices) for use, choices in work]
    for sync in syncs:
        sync.merge()
    derive(draft)
    for sync in syncs:
        sync.join()
    notes = [n for s in syncs if s.catalog for n in scale_notes(s.catalog, s.project)]
    for project in sorted({s.project.id for s in syncs if s.differences}):
        notes += keep_joins(draft, project)
    derive(draft)
    return Updated([d for s in syncs for d in s.differences], list(dict.fromkeys(notes)))


def without_new_ids(differences: Sequence[CatalogDifference]) -> list[CatalogDifference]:
    """For a preview, where an added line does not exist."""
    return [replace(d, id=None, line=None) if d.state == "added" else d for d in differences]


def _uses(view: View, project: Project, catalog: str | None) -> list[Use]:
    uses = uses_in(view, project.id)
    if catalog is None:
        return uses
    # A catalogue that was removed is still named in its copies.
    gone = [u for u in uses if text_key(u[0].file) == text_key(catalog)]
    if gone := [use for use in gone if not view.find(use[1].catalog, Project)]:
        return gone
    wanted = find_catalog(view, catalog)
    return [use for use in uses if use[1].catalog == wanted.id]


def _chosen(
    view: View, project: Project, uses: list[Use], names: Sequence[str], choices: Choices
) -> list[tuple[Use, Choices]]:
    """The copies that hold the named lines. Naming a catalogue's line selects its copies."""
    pairs = [copy.pairs() for _, copy in uses]
    only: list[set[int]] = [set() for _ in uses]
    for name in names:
        line = view.find(ids.parse(name) or 0, Line)
        if line and line.project != project.id:
            theirs = line.id
            found = [n for n, (_, copy) in enumerate(uses) if copy.catalog == line.project]
        else:
            line = find_line(view, project, name)
            theirs = line.origin.line if line.origin else 0
            found = [n for n, taken in enumerate(pairs) if taken.get(theirs) == line.id]
        if not found:
            raise InputError(f"Line {name} is not part of a copy in '{project.name}' to update.")
        for index in found:
            only[index].add(theirs)
    return [(use, replace(choices, only=o)) for use, o in zip(uses, only, strict=True) if o]


def _summary(project: Project, uses: list[Use], found: list[CatalogDifference]) -> str:
    if not uses:
        return f"'{project.name}' has no such copies from a catalogue"
    if not any(difference.pending for difference in found):
        return f"'{project.name}' has nothing new to take"
    names = ", ".join(dict.fromkeys(f"'{d.catalog}'" for d in found if d.pending))
    return f"Updated '{project.name}' from {names}: {tally(found)}"


def tally(differences: Sequence[CatalogDifference]) -> str:
    """`2 changed, 1 added, 1 conflict`."""
    counts = Counter(state for state, _ in {(d.state, d.id or d.message) for d in differences})
    parts = [f"{counts[s]:,} {s}" for s in ("changed", "added", "removed") if counts[s]]
    conflicts = sum(difference.state == "conflict" for difference in differences)
    return ", ".join(parts + [counted(conflicts, "conflict")] * bool(conflicts))
