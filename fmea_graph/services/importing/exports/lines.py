"""Imports a document's lines and actions."""

from collections.abc import Collection

from msgspec.structs import asdict, replace

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import ActionEntry, LineEntry
from fmea_graph.model.merge import Fields, differing, fields_of
from fmea_graph.model.nodes import Action, Line, Source
from fmea_graph.model.wording import field_name, gist, shown
from fmea_graph.services.graph.edits import edit_action, edit_line
from fmea_graph.services.graph.sheet_rows import set_rows
from fmea_graph.services.importing.actions import actions_by_line, remove_action
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.removed_rows import generic_dependants

_RATINGS = ("rating", "default_severity")


class LineImport:
    def __init__(self, context: Reimport, newer_sources: Collection[int]) -> None:
        self.context, self.draft, self.entries = context, context.draft, context.file.document.lines
        self.newer_sources = newer_sources
        self.rows: dict[int, int | None] = {}
        """The row in the document of each line that is new, or of a newer source."""
        self.actions = actions_by_line(self.draft, context.project)
        self.new_actions: dict[tuple[int, int], ActionEntry] = {}
        self.had_lines = bool(self.draft.all(context.project, Line))

    def run(self) -> None:
        context, entries = self.context, self.entries
        present = self.draft.many(context.lines.values(), Line)
        paired = {at: present[i] for at, i in context.lines.items() if i in present}
        edited = {at: n.id for at, n in paired.items() if _fields(n) != _fields(entries[at])}
        context.history.load(edited.values())
        new = []
        for at, entry in enumerate(entries):
            if at in edited:
                self._merge(paired[at], entry)
            if at in paired:
                self._take_sheet_values(paired[at], entry)
                self._merge_actions(at, paired[at])
            elif at not in context.lines or self._is_restored(context.lines[at], entry):
                new.append(at)
        if context.related and context.is_yaml:
            self._drop_missing()
        for at in sorted(new, key=lambda at: entries[at].id or ids.SERIALS):
            self._add(at, entries[at])
        for place, action in sorted(self.new_actions.items(), key=lambda p: p[1].id or ids.SERIALS):
            self._add_action(place, action)
        for (at, index), action_id in context.actions.items():
            context.others.setdefault(("action", entries[at].actions[index].id), action_id)
        self._set_rows()

    def _set_rows(self) -> None:
        draft = self.draft
        moved = {line.source for line in draft.many(self.rows, Line).values()}
        by_source: dict[int, list[Line]] = {source: [] for source in moved if source}
        for line in draft.all(self.context.project, Line) if by_source else ():
            by_source.get(line.source or 0, []).append(line)
        for source, lines in by_source.items():
            set_rows(draft, draft.one(source, Source), lines, self.rows)

    def _add(self, at: int, entry: LineEntry) -> None:
        context = self.context
        source = context.others.get(("source", entry.source))
        # A line that someone wrote into the file, or copied there, is on no sheet.
        if context.is_yaml and at not in context.lines and self._is_written_in(entry, source):
            source = None
        ratings = {name: getattr(entry, name) for name in _RATINGS}
        line = Line(context.new_id(Line, entry.id), entry.said, source, **ratings)
        if source:
            line = replace(
                line,
                first_row=entry.row,
                sheet_said=None if entry.sheet_said == entry.said else entry.sheet_said,
                conflicts=entry.conflicts,
                removed_tasks=entry.removed_tasks,
            )
            self.rows[line.id] = entry.row
        context.lines[at] = self.draft.put(line).id
        context.added.add(line.id)
        for index, action in enumerate(entry.actions):
            self.new_actions[at, index] = action if source else ActionEntry(action.said, action.id)
        if self.had_lines:
            context.difference(line, f"added: {gist(line.said)}")

    def _is_written_in(self, entry: LineEntry, source: int | None) -> bool:
        """It has no id, or the id and the row of another entry."""
        if line := self.draft.find(self.context.id_of(Line, entry.id), Line):
            return (line.source, self.rows.get(line.id, self.draft.row(line))) == (
                source,
                entry.row,
            )
        return entry.id is None

    def _add_action(self, place: tuple[int, int], entry: ActionEntry) -> None:
        context, line = self.context, self.context.lines[place[0]]
        values: Fields = asdict(entry) | {"id": context.new_id(Action, entry.id), "line": line}
        action = self.draft.put(Action(**values))
        context.actions[place] = action.id
        if line not in context.added:
            context.difference(action, f"action added: {shown(action.said.text)}")

    def _is_restored(self, line_id: int, entry: LineEntry) -> bool:
        earlier = self.context.history.earlier(line_id, Line)
        is_changed = all(line.said != entry.said for line in earlier)
        return self.context.restores(earlier[-1], is_changed=is_changed)

    def _merge(self, line: Line, entry: LineEntry) -> None:
        context = self.context
        theirs, ours, unseen = _fields(entry), _fields(line), _unseen_edits(line, entry)
        if not context.is_yaml:  # where it only repeats the sheet, it has nothing to say
            sheet = fields_of(line.sheet_said or line.said)
            theirs |= {
                name: ours.get(name) for name in unseen if theirs.get(name) == sheet.get(name)
            }
        # `{value: 4, sheet: 4}` is how a value is set back, and could not have been exported.
        set_back = _edited(line) if entry.sheet_said == entry.said else []
        if set_back:
            context.difference(line, "set back to what its sheet said")
        taken = {name: theirs.get(name) for name in set_back}
        theirs |= {name: ours.get(name) for name in set_back}
        taken |= context.incoming_changes(line, theirs, _fields, unseen_edits=unseen)
        ratings = {name: taken.pop(name) for name in _RATINGS if name in taken}
        self.draft.update(edit_line(self.draft, line, taken) if taken else line, **ratings)

    def _take_sheet_values(self, line: Line, entry: LineEntry) -> None:
        if entry.source in self.newer_sources:
            sheet, said = entry.sheet_said or entry.said, self.draft.one(line.id, Line).said
            self.draft.update(line, sheet_said=None if sheet == said else sheet)
            self.rows[line.id] = entry.row

    def _merge_actions(self, at: int, line: Line) -> None:
        context, entries = self.context, self.entries[at].actions
        free = {action.id: action for action in self.actions.get(line.id, ())}
        trusted = context.related and line.id == context.id_of(Line, self.entries[at].id)
        own = [context.id_of(Action, entry.id) if trusted else 0 for entry in entries]
        by_id = [free.pop(action_id, None) for action_id in own]
        for index, entry in enumerate(entries):
            alike = (i for i, action in free.items() if action.said.text == entry.said.text)
            if action := by_id[index] or free.pop(next(alike, 0), None):
                context.actions[at, index] = action.id
                taken = context.incoming_changes(
                    action,
                    fields_of(entry.said),
                    lambda node: fields_of(node.said),
                    unseen_edits=_unseen_edits(action, entry),
                    words=lambda name: f"action {field_name(name)}",
                )
                edit_action(self.draft, action, taken)
                continue
            removed = context.history.earlier(own[index], Action) if own[index] else []
            if any(old.line == line.id and old.said == entry.said for old in removed):
                context.actions[at, index] = own[index]
            else:
                self.new_actions[at, index] = entry if entry.id else ActionEntry(entry.said)
        for action in free.values() if trusted and context.is_yaml else ():
            if not context.is_later(action):
                context.difference(action, f"action removed: {shown(action.said.text)}")
                remove_action(self.draft, action)

    def _drop_missing(self) -> None:
        """The lines that were exported and are no longer in the file."""
        context = self.context
        kept = {*context.lines.values(), *(context.id_of(Line, e.id) for e in self.entries)}
        lines = self.draft.all(context.project, Line)
        missing = [line for line in lines if line.id not in kept and not context.is_later(line)]
        dependants = generic_dependants(self.draft, missing)
        for line in missing:
            own = [*self.actions.get(line.id, ()), *dependants.get(line.id, ())]
            worked_on = any(map(context.is_later, own)) or context.history.was_edited(line, 0)
            context.drop(line, has_local_work=worked_on)


def _fields(line: Line | LineEntry) -> Fields:
    return fields_of(line.said) | {name: getattr(line, name) for name in _RATINGS}


def _edited(node: Line | LineEntry | Action | ActionEntry) -> list[str]:
    return differing(fields_of(node.said), fields_of(node.sheet_said)) if node.sheet_said else []


def _unseen_edits(ours: Line | Action, theirs: LineEntry | ActionEntry) -> set[str]:
    """Edited in the project after the export, as the file still gives them as the sheet's."""
    return set(_edited(ours)).difference(_edited(theirs))
