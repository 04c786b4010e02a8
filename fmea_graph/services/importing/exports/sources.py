"""Imports a document's sources, and links its copies to their catalogue if the database has it."""

from collections.abc import Mapping
from functools import partial

from msgspec.structs import replace

from fmea_graph.model.exchange.document import OriginEntry, local, moved, placed
from fmea_graph.model.nodes import Item, Line, Project, Source
from fmea_graph.model.origin import Copy, Origin, as_runs
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import project_named
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.refs import Finder

_OF_A_SHEET = ("digest", "extra_columns", "has_tree", "header", "structure")


def import_sources(context: Reimport) -> set[int]:
    """Gives the document's sources whose sheets it has in a newer version than the project."""
    draft, document, newer = context.draft, context.file.document, set()
    free = [s for s in draft.all(context.project, Source) if s.returned is None]
    used = {entry.source for at, entry in enumerate(document.lines) if at not in context.lines}
    for entry in sorted(document.sources, key=lambda entry: entry.id):
        own, name = context.id_of(Source, entry.id), text_key(entry.name)
        had_name = any(text_key(s.name) == name for s in context.history.earlier(own, Source))
        alike = [s for s in free if text_key(s.name) == name or (s.id == own and had_name)]
        if source := min(alike, key=lambda source: source.id != own, default=None):
            free.remove(source)
            known = {s.digest for s in context.history.versions(source.id, Source)}
            if entry.digest and entry.digest not in known and context.related:
                draft.update(source, **{field: getattr(entry, field) for field in _OF_A_SHEET})
                newer.add(entry.id)
        elif not had_name or entry.id in used:
            values = {field: getattr(entry, field) for field in Source.__struct_fields__}
            values |= {"id": context.new_id(Source, entry.id), "returned": None, "row_shifts": ()}
            unlinked = entry.copy and Copy(0, entry.copy.version)
            source = draft.put(replace(Source(**values), copy=unlinked))
        if source:
            context.others["source", entry.id] = source.id
    return newer


def link_copies(context: Reimport) -> None:
    """For a derived draft."""
    draft, document, find = context.draft, context.file.document, Finder(context)
    origins: dict[int | None, dict[int, OriginEntry]] = {}
    lines = {}
    for at, line_id in context.lines.items():
        line = document.lines[at]
        lines[local(context.id_of(Line, line.id))] = line_id
        if line.origin and line_id in context.added:
            origins.setdefault(line.source, {})[line_id] = line.origin
    for entry in document.sources:
        source, copy = context.others.get(("source", entry.id), 0), entry.copy
        if copy is None or entry.catalog is None or not draft.is_new(source):
            continue
        other, own = project_named(draft, entry.catalog), origins.get(entry.id, {})
        if other is None or other.id == context.project or not _is_same(context, other, copy, own):
            context.lost.append(f"the link of {entry.name} to '{entry.catalog}'")
            continue
        move = partial(placed, other.id)
        nodes = lines | {part: found for part, ref in entry.parts if (found := find(ref))}
        taken = as_runs({move(theirs): nodes.get(ours, 0) for theirs, ours in copy.pairs().items()})
        version, item = min(copy.version, other.version), copy.item and move(copy.item)
        copy = Copy(other.id, version, item, copy.entry, copy.path, taken, copy.picked)
        draft.update(draft.one(source, Source), copy=copy)
        for line_id, given in own.items():
            origin = Origin(**{name: getattr(given, name) for name in Origin.__struct_fields__})
            origin = replace(origin, line=move(origin.line), joins=moved(origin.joins, move))
            draft.update(draft.one(line_id, Line), origin=origin)


def _is_same(
    context: Reimport, catalog: Project, copy: Copy, origins: Mapping[int, OriginEntry]
) -> bool:
    """A catalogue of that name may be another one, with other lines under these ids."""
    history, name = context.history, text_key("".join(copy.entry[-1:]))
    if copy.item and all(
        i.key != name for i in history.versions(placed(catalog.id, copy.item), Item)
    ):
        return False
    modes = {placed(catalog.id, o.line): text_key(o.said.mode) for o in origins.values()}
    context.draft.many(modes, Line)
    history.load(modes)
    return all(
        any(text_key(line.said.mode) == mode for line in history.versions(line_id, Line))
        for line_id, mode in modes.items()
    )
