"""Imports one export: first the document that it holds, then the edits in its visible cells.

In the project that it came from, the document holds nothing new. In an empty one it is all new.
"""

from fmea_graph.model.errors import Problem
from fmea_graph.model.exchange.cells import title_of
from fmea_graph.model.exchange.document import EditedExport, Stamp
from fmea_graph.model.forms import role_of
from fmea_graph.model.merge import Side
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Line, Project
from fmea_graph.model.sheet import Column, Row, Sheet
from fmea_graph.model.text import counted
from fmea_graph.services.exporting.document import proof_of
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.importing.exports import pairing
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.generic_nodes import import_generic_nodes
from fmea_graph.services.importing.exports.history import History
from fmea_graph.services.importing.exports.lines import LineImport
from fmea_graph.services.importing.exports.links import LinkImport
from fmea_graph.services.importing.exports.settings import import_settings
from fmea_graph.services.importing.exports.sources import import_sources, link_copies
from fmea_graph.services.importing.exports.structure import import_structure
from fmea_graph.services.importing.exports.worksheet import RowImport, earlier_imports
from fmea_graph.services.importing.merging import Merged


def import_export(
    draft: Draft,
    project: Project,
    file: EditedExport,
    *,
    prefer: Side,
    replaces: str | None,
    skip_bad_rows: bool,
) -> tuple[Sheet, Merged]:
    derive(draft)
    context = Reimport(draft, project.id, file, prefer, History(draft, file.file), Merged())
    ids_match, skipped = pairing.pair_lines(context), []
    if file.embedded is None:
        _import_document(context)
    else:
        same_project = ids_match and _was_exported_from(context, file.embedded.stamp)
        last, others = earlier_imports(context, file.embedded, replaces)
        if same_project:
            pairing.pair_by_ids(context)
        elif last or others:
            pairing.pair_as_before(context, [*others, *filter(None, [last])])
        else:
            _import_document(context)
        rows = RowImport(context, file.embedded, same_project=same_project)
        skipped = rows.run(last, others, skip_bad_rows)
    return _summarise(context, skipped), context.merged


def _was_exported_from(context: Reimport, stamp: Stamp) -> bool:
    is_known = 0 < stamp.revision <= context.draft.reader.revision()
    return is_known and proof_of(context.draft, context.project, stamp.revision) == stamp.proof


def _import_document(context: Reimport) -> None:
    import_settings(context)
    import_structure(context)
    LineImport(context, newer_sources=import_sources(context)).run()
    derive(context.draft)
    generic = import_generic_nodes(context)
    LinkImport(context).run(generic)
    derive(context.draft)
    link_copies(context)


def _summarise(context: Reimport, skipped: list[Problem]) -> Sheet:
    file, merged = context.file, context.merged
    lines = context.draft.many(
        [*(context.lines[at] for at in sorted(context.lines)), *sorted(context.added)], Line
    )
    merged.lines = list(lines)
    merged.remarked = context.added | context.changed
    merged.added = len(context.added & lines.keys())
    merged.changed = len((context.changed - context.added) & lines.keys())
    if context.outdated:
        text = (
            f"{counted(len(context.outdated), 'value')} in the file had been edited in the "
            f"project since, and the later edit is kept: {_some(context.outdated)}."
        )
        merged.notes.append(Message(text, Remedy.PREFER_FILE) if context.is_yaml else text)
    if context.lost:
        merged.notes.append(
            "Not restored, as the other end is not in this database or has another severity "
            f"scale: {_some(context.lost)}."
        )
    rows = [Row(context.draft.row(line) or 0, line.said) for line in lines.values()]
    return Sheet(
        file.file, file.sheet, "", rows, _columns(file), skipped=tuple(skipped), notes=file.notes
    )


def _columns(file: EditedExport) -> tuple[Column, ...]:
    """YAML and XML have no columns."""
    if file.embedded is None or file.embedded.keys:
        return ()
    titles, found = {field: title for title, field in file.embedded.columns.items()}, []
    for field, letter in file.letters.items():
        role = "action" if field == "action.kind" else role_of(field)
        title = titles.get(field) or title_of(field)
        found.append(Column(letter, title, role, "it was exported" if role else None))
    return tuple(found)


def _some(entries: list[str]) -> str:
    listed = list(dict.fromkeys(entries))
    return "; ".join(listed[:10]) + (f"; and {len(listed) - 10:,} more" if len(listed) > 10 else "")
