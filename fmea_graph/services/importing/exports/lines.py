"""Brings a document's header, sources, lines and actions into a project."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import asdict, replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, Problem
from fmea_graph.model.exchange.document import ActionEntry, LineEntry, SourceEntry
from fmea_graph.model.merge import differing, fields_of, with_fields
from fmea_graph.model.nodes import Action, Line, Project, Source
from fmea_graph.model.origin import Copy
from fmea_graph.model.text import text_key
from fmea_graph.model.wording import field_name, gist, shown
from fmea_graph.reading.exchange.documents import check_document, said_faults
from fmea_graph.services.graph.edits import edit_action, edit_line, remove_lines
from fmea_graph.services.graph.sheet_rows import set_rows
from fmea_graph.services.importing.actions import actions_by_line, remove_action
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.history import Fields

_OF_A_SHEET = ("digest", "extra_columns", "has_tree", "header", "structure")


def take_project(context: Reimport) -> None:
    """A project that has other lines keeps its own profile, and all of its header."""
    from fmea_graph.analysis.profile_check import profile_problems

    draft, document, file = context.draft, context.file.document, context.file.file
    project, lines = draft.one(context.project, Project), draft.all(context.project, Line)
    partial = context.file.sent is not None and context.file.sent.partial
    theirs = replace(
        project, header=document.header, profile=document.profile, checks_off=document.checks_off
    )
    if draft.is_new(project.id) and not lines:
        wanted = theirs
    elif partial:
        wanted = project
    elif context.related or not lines:
        wanted = with_fields(
            project, context.incoming_changes(project, _settings(theirs), _settings)
        )
    else:
        wanted = replace(project, header=document.header | project.header)
    if wanted.profile != project.profile:
        faults = profile_problems(wanted.profile)
        if not faults:
            paired = set(context.lines.values())
            kept = [line for line in lines if line.id not in paired]
            faults = [
                f"line {n.label}: {f}" for n in kept for f in said_faults(n.said, wanted.profile)
            ]
        if faults:
            raise InputError(
                f"The profile in {file} cannot be used.", [Problem(file, f) for f in faults]
            )
    check_document(file, document, wanted.profile)
    draft.put(wanted)


def _settings(project: Project) -> Fields:
    fields = fields_of(project)
    return {
        n: v for n, v in fields.items() if n.split(".")[0] in ("header", "profile", "checks_off")
    }


class Lines:
    def __init__(self, context: Reimport) -> None:
        self.context, self.draft, self.document = context, context.draft, context.file.document
        self.sources: dict[int, int] = {}
        """The id here of each of the document's sources."""
        self.newer: set[int] = set()
        """Its sources that were read again elsewhere, since they were read here."""
        self.rows: dict[int, int | None] = {}
        """The row in the document of each line that is new, or of one of those sources."""
        self.actions = actions_by_line(self.draft, context.project)
        self.new_actions: list[tuple[tuple[int, int], ActionEntry]] = []
        self.had_lines = bool(self.draft.all(context.project, Line))

    def take(self) -> None:
        context, draft, entries = self.context, self.draft, self.document.lines
        self._take_sources()
        here = draft.many(context.lines.values(), Line)
        context.history.load(
            [
                i
                for at, i in context.lines.items()
                if i in here and _fields(here[i]) != _fields(entries[at])
            ]
        )
        new = []
        for at, entry in enumerate(entries):
            if line := here.get(context.lines.get(at, 0)):
                self._update(at, line, entry)
            elif at not in context.lines or self._comes_back(context.lines[at], entry):
                new.append(at)
        if context.related and context.by_hand:
            self._drop()
        for at in sorted(new, key=lambda at: entries[at].id or ids.SERIALS):
            self._add(at, entries[at])
        for place, entry_ in sorted(self.new_actions, key=lambda pair: pair[1].id or ids.SERIALS):
            self._add_action(place, entry_)
        self._take_rows()

    def _take_rows(self) -> None:
        draft = self.draft
        moved = {line.source for line in draft.many(self.rows, Line).values()}
        by_source: dict[int, list[Line]] = {source: [] for source in moved if source}
        for line in draft.all(self.context.project, Line) if by_source else ():
            by_source.get(line.source or 0, []).append(line)
        for source, lines in by_source.items():
            set_rows(draft, draft.one(source, Source), lines, self.rows)

    def _take_sources(self) -> None:
        context, draft = self.context, self.draft
        free = [s for s in draft.all(context.project, Source) if s.returned is None]
        used = {e.source for at, e in enumerate(self.document.lines) if at not in context.lines}
        for entry in sorted(self.document.sources, key=lambda entry: entry.id):
            own = context.id_of(Source, entry.id)
            names = {text_key(s.name) for s in context.history.states(own, Source)}
            alike = [s for s in free if text_key(s.name) == text_key(entry.name)]
            renamed = [s for s in free if s.id == own and text_key(entry.name) in names]
            source = next((s for s in alike if s.id == own), None) or next(
                iter(renamed + alike), None
            )
            if source:
                free.remove(source)
                self._update_source(source, entry)
            elif text_key(entry.name) not in names or entry.id in used:
                untied = entry.copy and Copy(0, entry.copy.version)
                values = {name: getattr(entry, name) for name in Source.__struct_fields__}
                values |= {"id": context.new_id(Source, entry.id), "copy": untied, "returned": None}
                source = draft.put(replace(Source(**values), row_shifts=()))
            if source:
                self.sources[entry.id] = source.id

    def _update_source(self, source: Source, entry: SourceEntry) -> None:
        known = {s.digest for s in (source, *self.context.history.states(source.id, Source))}
        if entry.digest and entry.digest not in known and self.context.related:
            self.draft.update(source, **{name: getattr(entry, name) for name in _OF_A_SHEET})
            self.newer.add(entry.id)

    def _add(self, at: int, entry: LineEntry) -> None:
        context = self.context
        source = self.sources.get(entry.source or 0)
        # A line that someone wrote into the file, or copied there, is on no sheet.
        if (
            context.by_hand
            and at not in context.lines
            and (entry.id is None or self._is_taken(entry))
        ):
            source = None
        line = Line(
            context.new_id(Line, entry.id),
            entry.said,
            rating=entry.rating,
            default_severity=entry.default_severity,
        )
        if source:
            sheet_said = None if entry.sheet_said == entry.said else entry.sheet_said
            line = replace(
                line,
                source=source,
                first_row=entry.row,
                sheet_said=sheet_said,
                conflicts=entry.conflicts,
                removed_tasks=entry.removed_tasks,
            )
            self.rows[line.id] = entry.row
        context.lines[at] = self.draft.put(line).id
        context.added.add(line.id)
        for index, action in enumerate(entry.actions):
            self.new_actions.append(
                ((at, index), action if source else ActionEntry(action.said, action.id))
            )
        if self.had_lines:
            context.difference(line, f"added: {gist(line.said)}")

    def _is_taken(self, entry: LineEntry) -> bool:
        """Another entry has its id and its row."""
        line = self.draft.find(self.context.id_of(Line, entry.id), Line)
        if line is None:
            return False
        row = self.rows.get(line.id, self.draft.row(line))
        return (line.source, row) == (self.sources.get(entry.source or 0), entry.row)

    def _add_action(self, place: tuple[int, int], entry: ActionEntry) -> None:
        context, line = self.context, self.context.lines[place[0]]
        values: dict[str, Any] = asdict(entry) | {
            "id": context.new_id(Action, entry.id),
            "line": line,
        }
        action = self.draft.put(Action(**values))
        context.actions[place] = action.id
        if line not in context.added:
            context.difference(action, f"action added: {shown(action.said.text)}")

    def _comes_back(self, line_id: int, entry: LineEntry) -> bool:
        """A line that was removed here stays so, unless the file has changed it."""
        states = self.context.history.states(line_id, Line)
        if self.context.prefer == "local" or any(line.said == entry.said for line in states):
            return False
        self.context.conflict(
            states[-1], "was removed here, but the file has changed it, so it is back"
        )
        return True

    def _update(self, at: int, line: Line, entry: LineEntry) -> None:
        context, draft = self.context, self.draft
        if _fields(line) != _fields(entry):
            theirs, ours, unaware = _fields(entry), _fields(line), _unaware(line, entry)
            if not context.by_hand:  # where it only repeats the sheet, it has nothing to say
                sheet_fields = fields_of(line.sheet_said or line.said)
                theirs |= {n: ours.get(n) for n in unaware if theirs.get(n) == sheet_fields.get(n)}
            # `{value: 4, sheet: 4}` is how a value is set back, and could not have been exported.
            back = _edited(line) if entry.sheet_said == entry.said else []
            if back:
                context.difference(line, "set back to what its sheet said")
            taken = {name: theirs.get(name) for name in back}
            theirs |= {name: ours.get(name) for name in back}
            taken |= context.incoming_changes(line, theirs, _fields, unaware=unaware)
            own = {
                name: taken.pop(name) for name in ("rating", "default_severity") if name in taken
            }
            line = draft.update(edit_line(draft, line, taken) if taken else line, **own)
        if entry.source in self.newer:
            sheet = entry.sheet_said or entry.said
            draft.update(line, sheet_said=None if sheet == line.said else sheet)
            self.rows[line.id] = entry.row
        if entry.actions or line.id in self.actions:
            self._update_actions(at, line, entry.actions)

    def _update_actions(self, at: int, line: Line, entries: Sequence[ActionEntry]) -> None:
        context = self.context
        free = {action.id: action for action in self.actions.get(line.id, ())}
        own = {index: context.id_of(Action, entry.id) for index, entry in enumerate(entries)}
        trusted = context.related and line.id == context.id_of(Line, self.document.lines[at].id)
        paired = {index: free.pop(i) for index, i in own.items() if trusted and i in free}
        for index, entry in enumerate(entries):
            alike = (i for i, action in free.items() if action.said.text == entry.said.text)
            action = paired.get(index) or free.pop(next(alike, 0), None)
            if action:
                context.actions[at, index] = action.id
                unaware = _unaware(action, entry)
                taken = context.incoming_changes(
                    action, fields_of(entry.said), _said, unaware=unaware, words=_of_action
                )
                edit_action(self.draft, action, taken)
            elif (
                trusted
                and own[index]
                and any(
                    a.line == line.id and a.said == entry.said
                    for a in context.history.states(own[index], Action)
                )
            ):
                context.actions[at, index] = own[index]
            else:
                self.new_actions.append(
                    ((at, index), entry if entry.id else ActionEntry(entry.said))
                )
        for action in free.values() if trusted and context.by_hand else ():
            if ids.serial_of(action.id) <= self.document.last_action:
                context.difference(action, f"action removed: {shown(action.said.text)}")
                remove_action(self.draft, action)

    def _drop(self) -> None:
        """The lines that were exported and are no longer in the file."""
        context, named = self.context, {entry.id for entry in self.document.lines}
        paired = set(context.lines.values())
        gone = []
        for line in self.draft.all(context.project, Line):
            serial = ids.serial_of(line.id)
            if line.id in paired or serial in named or serial > self.document.last_line:
                continue
            added = any(
                ids.serial_of(a.id) > self.document.last_action
                for a in self.actions.get(line.id, ())
            )
            if context.prefer == "file" or not (added or context.history.was_edited(line, 0)):
                context.difference(line, f"removed: {gist(line.said)}")
                gone.append(line)
            elif context.prefer is None:
                context.conflict(line, "the file dropped it, but it holds work done here; it stays")
        context.merged.removed += len(gone)
        remove_lines(self.draft, gone)


def _fields(line: Line | LineEntry) -> Fields:
    return fields_of(line.said) | {"rating": line.rating, "default_severity": line.default_severity}


def _said(action: Action) -> Fields:
    return fields_of(action.said)


def _of_action(name: str) -> str:
    return f"action {field_name(name)}"


def _edited(node: Line | LineEntry | Action | ActionEntry) -> list[str]:
    return differing(fields_of(node.said), fields_of(node.sheet_said)) if node.sheet_said else []


def _unaware(ours: Line | Action, theirs: LineEntry | ActionEntry) -> set[str]:
    """Edited here, while the file still gives them as the sheet's: it was exported before."""
    return set(_edited(ours)).difference(_edited(theirs))
