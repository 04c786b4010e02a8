"""Imports worksheets: reads every file first, then writes one change set."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import msgspec
from msgspec.structs import replace

from fmea_graph.model.errors import ConflictError, InputError
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.merge import Side, merge, preferred_side
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Function, Item, Line, Project, ProjectKind, Source
from fmea_graph.model.sheet import Sheet
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.typed_values import LONGEST_NAME
from fmea_graph.reading.options import ReadOptions
from fmea_graph.services.common.lookup import find_or_add_project, find_project, project_named
from fmea_graph.services.graph.database import Database, writes
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.scales import same_scales
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.files import FilePath, Files
from fmea_graph.services.importing.id_links import link_by_ids
from fmea_graph.services.importing.merging import Merged, merge_sheet
from fmea_graph.services.importing.ratings import effect_conflicts, fallen_elsewhere, keep_ratings
from fmea_graph.services.importing.renames import Named, Renames
from fmea_graph.services.importing.report import ImportReport
from fmea_graph.services.importing.sources import left_behind, repeats, sources_for
from fmea_graph.services.importing.summary import summarise

Results = list[tuple[Sheet, Merged]]


class ImportOptions(msgspec.Struct, frozen=True, kw_only=True):
    kind: ProjectKind | None = None
    """Of the project, if it is new."""
    replaces: str | None = None
    """The earlier name of a file that was renamed and changed."""
    prefer: Literal["file", "local"] | None = None
    """Resolves what both the sheet and an edit changed. Without it, both values are kept."""
    dry_run: bool = False
    why: str | None = None
    also_read: tuple[str, ...] = ()
    """The names of its form file and its profile, for the history."""

    @property
    def side(self) -> Side:
        return preferred_side(self.prefer, theirs="file")


def import_files(
    db: Database,
    paths: Sequence[FilePath],
    name: str | None,
    reading: ReadOptions,
    options: ImportOptions,
) -> ImportReport:
    if not paths:
        raise InputError("Name at least one file to import.")
    if options.prefer not in (None, "file", "local"):
        raise InputError(f"Prefer 'file' or 'local', not {options.prefer!r}.")
    files = Files(paths, reading)
    first = files.exports[0].document if files.exports else None
    name, known = _destination(db, name, first.name if first else None, paths)
    kind = known.kind if known else options.kind or (first.kind if first else None)
    reading = replace(reading, cause_list=kind == "catalog")
    if known or first:
        reading = replace(reading, profile=(known or first or reading).profile)
    return _write(db, files.exports, files.sheets(reading), name, kind, reading, options)


@writes
def _write(
    db: Database,
    exports: Sequence[EditedExport],
    sheets: Sequence[Sheet],
    name: str,
    kind: ProjectKind | None,
    reading: ReadOptions,
    options: ImportOptions,
) -> ImportReport:
    with db.change("import", why=options.why, dry_run=options.dry_run, may_be_first=True) as draft:
        exported = bool(exports) and exports[0].document.name == name
        project = find_or_add_project(draft, name, kind, exported=exported)
        if draft.is_new(project.id) and not exports:
            project = draft.update(project, profile=reading.profile)
        elif not draft.is_new(project.id) and project.profile != reading.profile:
            raise ConflictError(f"The profile of '{name}' changed meanwhile. Import again.")
        results = _import_exports(draft, project, exports, reading, options)
        from_exports = {line for _, merged in results for line in merged.lines}
        if sheets:
            results += _merge_sheets(draft, project, sheets, options, whole=not reading.sheets)
        report = _finish(draft, draft.one(project.id, Project), results, options.side, from_exports)
        draft.files += options.also_read
        return report


def import_sheets(
    draft: Draft, project: Project, sheets: Sequence[Sheet], options: ImportOptions
) -> ImportReport:
    """For a use case that imports as a part of its own change."""
    results = _merge_sheets(draft, project, sheets, options, whole=False)
    return _finish(draft, project, results, options.side, set())


def _import_exports(
    draft: Draft,
    project: Project,
    files: Sequence[EditedExport],
    reading: ReadOptions,
    options: ImportOptions,
) -> Results:
    if not files:
        return []
    from fmea_graph.services.importing.exports.steps import import_export

    names = [text_key(file.file) for file in files]
    if len(set(names)) < len(names):
        raise InputError("Two of the exports have one name. Import them one after the other.")
    results = [
        import_export(
            draft,
            project,
            file,
            prefer=options.side,
            replaces=options.replaces,
            skip_bad_rows=reading.skip_bad_rows,
        )
        for file in files
    ]
    ours = draft.one(project.id, Project).profile
    for file, (_, merged) in zip(files, results, strict=True):
        if not same_scales(file.document.profile, ours):
            text = (
                f"It was rated on other scales than '{project.name}' has. Its figures are taken "
                "as they are, not converted."
            )
            merged.notes.append(Message(text, Remedy.REVIEW_OR_UNDO))
    return results


def _merge_sheets(
    draft: Draft, project: Project, sheets: Sequence[Sheet], options: ImportOptions, *, whole: bool
) -> Results:
    by_source: dict[int | None, list[Line]] = {}
    for line in draft.lines(project.id):
        by_source.setdefault(line.source, []).append(line)
    results: Results = []
    earlier = sources_for(draft, project, sheets, by_source, options.replaces, whole=whole)
    for sheet, old in zip(sheets, earlier, strict=True):
        source = _put_source(draft, project, sheet, old)
        lines = by_source.get(source.id, [])
        renames = Renames(draft.stored, project.id, lines)
        merged = merge_sheet(draft, source, sheet, lines, renames, options.side)
        merged.notes += _take_header(draft, project, sheet, old, options.side)
        if old is None:
            merged.notes += _lookalike(draft, sheet, by_source)
        elif old.name != source.name:
            merged.notes.append(f"It takes the place of {old.name}.")
        known = set(old.structure if old else ())
        new = [renames.place(*place) for place in sheet.structure if place not in known]
        _put_structure(draft, project, new)
        results.append((sheet, merged))
    for source in left_behind(draft, project, sheets):
        results[0][1].notes.append(f"{source.name} was not read this time; its lines stay.")
    return results


def _finish(
    draft: Draft, project: Project, results: Results, prefer: Side, from_exports: set[int]
) -> ImportReport:
    derive(draft)
    link_by_ids(draft, project, results)
    conflicts = effect_conflicts(draft, project, prefer)
    derive(draft)
    of_lines, notes = keep_ratings(draft, project, prefer, from_exports)
    derive(draft)
    if results and not draft.is_new(project.id):
        read = {line for _, merged in results for line in merged.lines}
        results[0][1].notes += notes + fallen_elsewhere(draft, read)
    draft.files = tuple(dict.fromkeys(sheet.file for sheet, _ in results))
    count = sum(len(sheet.rows) for sheet, _ in results)
    draft.summary = f"Imported {counted(count, 'line')} from {', '.join(draft.files)}"
    return summarise(draft, project, results, conflicts + of_lines)


def _destination(
    db: Database, name: str | None, exported: str | None, paths: Sequence[FilePath]
) -> tuple[str, Project | None]:
    """Without a name: the project that was exported, else the only one, else a first one."""
    with db.view() as view:
        if name is None and exported is not None:
            return exported, project_named(view, exported)
        if name is None and not view.projects():
            return Path(paths[0]).stem[:LONGEST_NAME], None
        if name is None:
            project = find_project(view, None)
            return project.name, project
        return name, project_named(view, name)


def _put_source(draft: Draft, project: Project, sheet: Sheet, old: Source | None) -> Source:
    source = old or Source(draft.new_id(project.id, Source), sheet.file)
    paths = {row.said.item_path for row in sheet.rows} | {path for path, _ in sheet.structure}
    return draft.put(
        replace(
            source,
            file=sheet.file,
            sheet=sheet.name,
            digest=sheet.digest,
            extra_columns=sheet.extra_columns,
            has_tree=any(len(path) > 1 for path in paths),
            header=sheet.header,
            structure=sheet.structure,
        )
    )


def _take_header(
    draft: Draft, project: Project, sheet: Sheet, old: Source | None, prefer: Side
) -> list[str]:
    """A title block fills the project's header, but overwrites only what it wrote itself."""
    header, earlier = draft.one(project.id, Project).header, old.header if old else {}
    # A field that the project lacks, or the sheet no longer has, is no change by that side.
    result = merge(earlier, earlier | header, earlier | sheet.header, prefer if old else None)
    draft.update(project, header=header | result.taken)
    return [
        f"Its {name.replace('_', ' ')} is now {sheet.header[name]!r}; "
        f"the project keeps {header[name]!r}."
        for name in (result.kept + result.conflicts if old else ())
    ]


def _put_structure(draft: Draft, project: Project, structure: Sequence[Named]) -> None:
    """Items and functions that have no failure yet."""
    tree = Tree(draft, project.id, [name for path, _ in structure for name in path])
    items = [tree.item(path) for path, _ in structure]
    tree.load_functions(items)
    for item, (_, function) in zip(items, structure, strict=True):
        if function is None:
            draft.update(draft.one(item, Item), kept=True)
        else:
            draft.update(draft.one(tree.function(item, function), Function), kept=True)


def _lookalike(draft: Draft, sheet: Sheet, by_source: dict[int | None, list[Line]]) -> list[str]:
    """Warns of a new source that repeats most of an old one."""
    for source, lines in by_source.items():
        if source and (same := repeats(sheet, lines)):
            old = draft.one(source, Source).name
            text = f"{counted(same, 'row')} of it appear in {old} too, and now count twice."
            return [Message(text, Remedy.IMPORT_AS_NEW_VERSION, source=old)]
    if same := repeats(sheet, [line for lines in by_source.values() for line in lines]):
        text = f"{counted(same, 'row')} of it were in the project already, and now count twice."
        return [Message(text, Remedy.UNDO_PLAIN_IMPORT)]
    return []
