"""The return of one export: first the document that it carries, then what was done to its cells.

In the project that it came from, the document holds nothing new. In an empty one it is all new.
"""

from fmea_graph.model.errors import Problem
from fmea_graph.model.exchange.cells import title_of
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.forms import role_of
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Action, Line, Project, Source
from fmea_graph.model.sheet import Column, Row, Sheet
from fmea_graph.model.text import counted
from fmea_graph.services.exporting.document import proof_of
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.importing.actions import actions_by_line
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.copies import take_copies
from fmea_graph.services.importing.exports.history import History
from fmea_graph.services.importing.exports.lines import Lines, take_project
from fmea_graph.services.importing.exports.links import Links, take_structure
from fmea_graph.services.importing.exports.pairing import pair_lines
from fmea_graph.services.importing.exports.worksheet import Worksheet, earlier_returns
from fmea_graph.services.importing.merging import Merged, Prefer


def import_export(
    draft: Draft,
    project: Project,
    file: EditedExport,
    *,
    prefer: Prefer,
    replaces: str | None,
    skip_bad_rows: bool,
) -> tuple[Sheet, Merged]:
    derive(draft)
    context = Reimport(draft, project.id, file, prefer, History(draft, file.file), Merged())
    sent, ids_match = file.sent, pair_lines(context)
    same_project = (
        sent is not None
        and ids_match
        and 0 < sent.stamp.revision <= draft.reader.revision()
        and proof_of(draft, project.id, sent.stamp.revision) == sent.stamp.proof
    )
    last, others = earlier_returns(context, sent, replaces) if sent else (None, [])
    if same_project:
        _trust_ids(context)
    elif last or others:
        _recall(context, [*others, *filter(None, [last])])
    else:
        _take_document(context)
    skipped: list[Problem] = []
    if sent:
        skipped = Worksheet(context, sent, same_project=same_project).take(
            last, others, skip_bad_rows
        )
    return _account(context, skipped), context.merged


def _trust_ids(context: Reimport) -> None:
    for at, entry in enumerate(context.file.document.lines):
        context.lines[at] = context.id_of(Line, entry.id)
        for index, action in enumerate(entry.actions):
            context.actions[at, index] = context.id_of(Action, action.id)


def _recall(context: Reimport, returns: list[Source]) -> None:
    """The document came with an earlier return, whose edits may have changed a line's texts."""
    known = {row.key: row.line for source in returns for row in source.returned or () if row.line}
    actions = actions_by_line(context.draft, context.project)
    for at, entry in enumerate(context.file.document.lines):
        if line := known.get(str(entry.id)) or context.lines.get(at):
            context.lines[at], free = line, list(actions.get(line, ()))
            for index, own in enumerate(entry.actions):
                alike = [action for action in free if action.said.text == own.said.text]
                context.actions[at, index] = free.pop(free.index(alike[0])).id if alike else 0


def _take_document(context: Reimport) -> None:
    take_project(context)
    lines = Lines(context)
    take_structure(context)
    lines.take()
    Links(context).take()
    derive(context.draft)
    take_copies(context, lines.sources)


def _account(context: Reimport, skipped: list[Problem]) -> Sheet:
    file, merged = context.file, context.merged
    lines = context.draft.many(
        [*(context.lines[at] for at in sorted(context.lines)), *sorted(context.added)], Line
    )
    merged.lines = list(lines)
    merged.remarked = context.added | context.changed
    merged.added = len(context.added & lines.keys())
    merged.changed = len((context.changed - context.added) & lines.keys())
    if context.older:
        text = (
            f"{counted(len(context.older), 'value')} in the file had been edited in the project "
            f"since, and the later edit is kept: {_some(context.older)}."
        )
        merged.notes.append(Message(text, Remedy.PREFER_FILE) if context.by_hand else text)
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
    """With the roles that `--map` knows. XML has no columns."""
    titles = {field: title for title, field in file.sent.columns.items()} if file.sent else {}
    found = []
    for field, letter in file.letters.items() if file.sent and not file.sent.keys else ():
        role = "action" if field == "action.kind" else role_of(field)
        title = titles.get(field) or title_of(field)
        found.append(Column(letter, title, role, "it was exported" if role else None))
    return tuple(found)


def _some(entries: list[str]) -> str:
    listed = list(dict.fromkeys(entries))
    return "; ".join(listed[:10]) + (f"; and {len(listed) - 10:,} more" if len(listed) > 10 else "")
