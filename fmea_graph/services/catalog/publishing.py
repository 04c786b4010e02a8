"""`catalog publish`: makes or updates an entry from a project, or publishes a copy's changes."""

from collections.abc import Sequence

from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Line, Node, Project
from fmea_graph.model.paths import ItemName
from fmea_graph.model.text import text_key
from fmea_graph.services.catalog.entries import Entry, entry_of, publications, uses_in
from fmea_graph.services.catalog.joins import keep_joins
from fmea_graph.services.catalog.publish_changes import ChangePublisher
from fmea_graph.services.catalog.publisher import Publisher
from fmea_graph.services.catalog.report import CatalogDifference, CatalogReport
from fmea_graph.services.catalog.shared_fields import scale_notes
from fmea_graph.services.catalog.sync import Prefer
from fmea_graph.services.catalog.updating import tally, without_new_ids
from fmea_graph.services.common.edit import edit
from fmea_graph.services.common.item_paths import checked_name
from fmea_graph.services.common.lookup import (
    find_item,
    find_line,
    find_or_add_project,
    find_project,
)
from fmea_graph.services.common.outcome import changed_lines
from fmea_graph.services.graph.draft import Draft


@edit("catalog publish")
def publish(
    draft: Draft,
    project_name: str | None,
    catalog_name: str,
    item: ItemName | None,
    *,
    name: str | None,
    lines: Sequence[str],
    prefer: Prefer,
) -> CatalogReport:
    if prefer not in (None, "catalog", "local"):
        raise InputError(f"Prefer 'catalog' or 'local', not {prefer!r}.")
    if name is not None and not text_key(name):
        raise InputError("The entry needs a name. Give one, or leave it out to keep the item's.")
    project = find_project(draft, project_name)
    catalog = _destination(draft, project, catalog_name)
    if name is not None:
        name = checked_name(draft, catalog, name)
    entry = Entry(draft, project, None if item is None else find_item(draft, project, item))
    if not entry.items:
        raise InputError(f"'{project.name}' is empty, so there is nothing to publish.")
    chosen = [find_line(draft, project, line) for line in lines]
    differences = _publish(draft, catalog, entry, name, chosen, prefer)
    notes = [*keep_joins(draft, catalog.id), *scale_notes(project, catalog)]
    changed = changed_lines(draft)
    draft.summary = _summary(draft, catalog, entry, differences)
    differences = without_new_ids(differences) if draft.is_dry_run else differences
    return CatalogReport(catalog.name, draft.summary, None, changed, differences, notes)


def _destination(draft: Draft, project: Project, name: str) -> Project:
    catalog = find_or_add_project(draft, name, "catalog")
    if catalog.id == project.id:
        raise InputError(f"'{project.name}' cannot be published to itself. Name a catalogue.")
    return draft.update(catalog, profile=project.profile) if draft.is_new(catalog.id) else catalog


def _publish(
    draft: Draft,
    catalog: Project,
    entry: Entry,
    name: str | None,
    chosen: list[Line],
    prefer: Prefer,
) -> list[CatalogDifference]:
    """A project that holds copies from the catalogue publishes those, and its earlier entries."""
    uses = [use for use in uses_in(draft, entry.project.id) if use[1].catalog == catalog.id]
    copies = [ChangePublisher(draft, *use, prefer) for use in uses if name is None]
    copies = [copied for copied in copies if entry.item is None or copied.holds(entry.path)]
    if chosen and not copies:
        raise InputError("Single lines can be published only from a copy of that catalogue.")
    differences = [found for copied in copies for found in copied.run(chosen or entry.lines)]
    if not copies:
        if catalog.kind != "catalog":
            text = f"'{catalog.name}' is a {catalog.kind} FMEA, not a catalogue. Use a new name."
            raise InputError(Message(text, Remedy.MAKE_CATALOG, project=catalog.name))
        return Publisher(draft, catalog, entry, name, prefer).run()
    if entry.item is None and not chosen:
        for _, copy in publications(draft, catalog.id, entry.project.id):
            if copy.item and (earlier := entry_of(draft, entry.project, copy)):
                differences += Publisher(draft, catalog, earlier, copy.path[0], prefer).run()
    return differences


def _summary(draft: Draft, catalog: Project, entry: Entry, found: list[CatalogDifference]) -> str:
    is_catalog = catalog.kind == "catalog"
    edited = (node for pair in draft.differences(Node) for node in pair if node)
    if not any(node.project == catalog.id for node in edited):
        stays = f" and stays at version {catalog.version}" if is_catalog else ""
        conflicts = f" ({tally(found)})" if found else ""
        return f"'{catalog.name}' has nothing to take from {entry.title}{stays}{conflicts}"
    version = f" as version {catalog.version + 1}" if is_catalog else ""
    source = f"{entry.title} of '{entry.project.name}'" if entry.item else f"'{entry.project.name}'"
    return f"Published {source} to '{catalog.name}'{version}: {tally(found) or 'no line differs'}"
