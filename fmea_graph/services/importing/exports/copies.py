"""Ties restored lines to the catalogue that they were copied from, where it is at hand."""

from collections.abc import Mapping
from functools import partial

from msgspec.structs import replace

from fmea_graph.model.exchange.document import LineEntry, SourceEntry, local, moved, placed
from fmea_graph.model.nodes import Item, Line, Project, Source
from fmea_graph.model.origin import Origin, as_runs
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import project_named
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.refs import Finder


def take_copies(context: Reimport, sources: Mapping[int, int]) -> None:
    """For a settled draft. `sources` has the id here of each of the document's sources."""
    draft, document = context.draft, context.file.document
    copied: dict[int | None, list[tuple[LineEntry, int]]] = {}
    for at, line_id in context.lines.items():
        if document.lines[at].origin and line_id in context.added:
            copied.setdefault(document.lines[at].source, []).append((document.lines[at], line_id))
    find = Finder(context)
    placed_lines = {
        local(context.id_of(Line, document.lines[at].id)): i for at, i in context.lines.items()
    }
    for entry in document.sources:
        source, lines = draft.find(sources.get(entry.id, 0), Source), copied.pop(entry.id, [])
        if (
            source is None
            or entry.copy is None
            or entry.catalog is None
            or not draft.is_new(source.id)
        ):
            continue
        other = project_named(draft, entry.catalog or "")
        if (
            other is None
            or other.id == context.project
            or not _is_same(context, other, entry, lines)
        ):
            context.lost.append(f"the tie of {entry.name} to '{entry.catalog}'")
            continue
        _tie_source(context, source, entry, other, find, placed_lines)
        _tie_lines(context, other, lines)


def _is_same(
    context: Reimport, other: Project, source: SourceEntry, lines: list[tuple[LineEntry, int]]
) -> bool:
    """A catalogue of that name may be another one, with other lines under these ids."""
    draft = context.draft
    if source.copy and source.copy.item:
        item = placed(other.id, source.copy.item)
        names = {i.key for i in (*context.history.states(item, Item), draft.find(item, Item)) if i}
        if text_key("".join(source.copy.entry[-1:])) not in names:
            return False
    origins = {placed(other.id, line.origin.line): line.origin for line, _ in lines if line.origin}
    now = draft.many(origins, Line)
    context.history.load(origins)
    return all(
        any(
            text_key(line.said.mode) == text_key(origin.said.mode)
            for line in (*context.history.states(line_id, Line), *filter(None, [now.get(line_id)]))
        )
        for line_id, origin in origins.items()
    )


def _tie_source(
    context: Reimport,
    source: Source,
    entry: SourceEntry,
    other: Project,
    find: Finder,
    lines: Mapping[int, int],
) -> None:
    assert entry.copy is not None
    copy, parts = entry.copy, {own: find(ref) for own, ref in entry.parts}
    here = {own: parts.get(own) or lines.get(own, 0) for own in copy.pairs().values()}
    context.draft.update(
        source,
        copy=replace(
            copy,
            catalog=other.id,
            version=min(copy.version, other.version),
            item=copy.item and placed(other.id, copy.item),
            taken=as_runs(
                {placed(other.id, t): here.get(own, 0) for t, own in copy.pairs().items()}
            ),
            published_from=None,
        ),
    )


def _tie_lines(context: Reimport, other: Project, lines: list[tuple[LineEntry, int]]) -> None:
    move = partial(placed, other.id)
    for entry, line_id in lines:
        assert entry.origin is not None
        origin = Origin(**{name: getattr(entry.origin, name) for name in Origin.__struct_fields__})
        origin = replace(origin, line=move(origin.line), joins=moved(origin.joins, move))
        context.draft.update(context.draft.one(line_id, Line), origin=origin)
