"""The return of one export: first the document that it carries, then what was done to its cells.

In the project that it came from, the document holds nothing new. In an empty one it is all new.
"""

from fmea_graph.model.cells import title_of
from fmea_graph.model.document import Returned
from fmea_graph.model.errors import Problem
from fmea_graph.model.nodes import Action, Line, Project, Source
from fmea_graph.model.sheet import Column, Row, Sheet
from fmea_graph.model.text import counted
from fmea_graph.services.exporting.document import proof_of
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.settling import settle
from fmea_graph.services.importing.actions import actions_by_line
from fmea_graph.services.importing.merging import Merged, Prefer
from fmea_graph.services.importing.returning.copies import take_copies
from fmea_graph.services.importing.returning.lines import Lines, take_project
from fmea_graph.services.importing.returning.links import Links, take_structure
from fmea_graph.services.importing.returning.pairing import pair_lines
from fmea_graph.services.importing.returning.past import History
from fmea_graph.services.importing.returning.task import Return
from fmea_graph.services.importing.returning.worksheet import Worksheet, earlier_returns

_ACTION_ROLES = {
    "text": "action",
    "kind": "action",
    "prevention": "prevention_action",
    "detection": "detection_action",
}


def take_back(
    draft: Draft,
    project: Project,
    file: Returned,
    *,
    prefer: Prefer,
    replaces: str | None,
    skip_bad_rows: bool,
) -> tuple[Sheet, Merged]:
    settle(draft)
    task = Return(draft, project.id, file, prefer, History(draft, file.file), Merged())
    sent, borne_out = file.sent, pair_lines(task)
    at_home = (
        sent is not None
        and borne_out
        and 0 < sent.stamp.revision <= draft.reader.revision()
        and proof_of(draft, project.id, sent.stamp.revision) == sent.stamp.proof
    )
    last, others = earlier_returns(task, sent, replaces) if sent else (None, [])
    if at_home:
        _trust_ids(task)
    elif last or others:
        _recall(task, [*others, *filter(None, [last])])
    else:
        _take_document(task)
    skipped: list[Problem] = []
    if sent:
        skipped = Worksheet(task, sent, at_home=at_home).take(last, others, skip_bad_rows)
    return _account(task, skipped), task.merged


def _trust_ids(task: Return) -> None:
    for at, entry in enumerate(task.file.document.lines):
        task.lines[at] = task.id_of(Line, entry.id)
        for index, action in enumerate(entry.actions):
            task.actions[at, index] = task.id_of(Action, action.id)


def _recall(task: Return, returns: list[Source]) -> None:
    """The document came with an earlier return, whose edits may have changed a line's texts."""
    known = {row.key: row.line for source in returns for row in source.returned or () if row.line}
    actions = actions_by_line(task.draft, task.project)
    for at, entry in enumerate(task.file.document.lines):
        if line := known.get(str(entry.id)) or task.lines.get(at):
            task.lines[at], free = line, list(actions.get(line, ()))
            for index, own in enumerate(entry.actions):
                alike = [action for action in free if action.said.text == own.said.text]
                task.actions[at, index] = free.pop(free.index(alike[0])).id if alike else 0


def _take_document(task: Return) -> None:
    take_project(task)
    lines = Lines(task)
    take_structure(task)
    lines.take()
    Links(task).take()
    settle(task.draft)
    take_copies(task, lines.sources)


def _account(task: Return, skipped: list[Problem]) -> Sheet:
    file, merged = task.file, task.merged
    lines = task.draft.many(
        [*(task.lines[at] for at in sorted(task.lines)), *sorted(task.added)], Line
    )
    merged.lines = list(lines)
    merged.remarked = task.added | task.changed
    merged.added = len(task.added & lines.keys())
    merged.changed = len((task.changed - task.added) & lines.keys())
    if task.older:
        merged.notes.append(
            f"{counted(len(task.older), 'value')} in the file stood here earlier, and the later "
            f"edit is kept: {_some(task.older)}." + " --prefer file takes them." * task.by_hand
        )
    if task.lost:
        merged.notes.append(
            "Not restored, as the other end is not in this database or has another severity "
            f"scale: {_some(task.lost)}."
        )
    rows = [Row(task.draft.row(line) or 0, line.said) for line in lines.values()]
    return Sheet(
        file.file, file.sheet, "", rows, _columns(file), skipped=tuple(skipped), notes=file.notes
    )


def _columns(file: Returned) -> tuple[Column, ...]:
    """With the roles that `--map` knows. XML has no columns."""
    titles = {field: title for title, field in file.sent.columns.items()} if file.sent else {}
    found = []
    for field, letter in file.letters.items() if file.sent and not file.sent.keys else ():
        group, _, name = field.partition(".")
        role = {"item": "item", "extra": None, "action": _ACTION_ROLES.get(name, name)}.get(
            group, field
        )
        found.append(
            Column(
                letter,
                titles.get(field) or title_of(field),
                role,
                "it was exported" if role else None,
            )
        )
    return tuple(found)


def _some(entries: list[str]) -> str:
    listed = list(dict.fromkeys(entries))
    return "; ".join(listed[:10]) + (f"; and {len(listed) - 10:,} more" if len(listed) > 10 else "")
