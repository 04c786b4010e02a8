"""Merges one sheet into its source's lines, and keeps the work that was done in the project."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from msgspec.structs import replace

from fmea_graph.model.kinds import Link
from fmea_graph.model.merge import Side, decide, differing, fields_of, merge, with_fields
from fmea_graph.model.nodes import Action, Line, Source
from fmea_graph.model.sheet import Row, Sheet
from fmea_graph.model.values import ActionValues, LineValues
from fmea_graph.model.wording import field_name, gist, shown
from fmea_graph.services.common.row_matching import is_another_failure, match_rows
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.sheet_rows import keep_removed_rows, removed_rows, set_rows
from fmea_graph.services.importing.local_edits import apply_renames, with_its_links
from fmea_graph.services.importing.removed_rows import lines_with_local_work
from fmea_graph.services.importing.renames import Renames
from fmea_graph.services.importing.report import Remark

Stated = TypeVar("Stated", Line, Action)

# The conflicts that an import can have. `{}` is "the sheet" or "the file".
RESTORED = "was removed in the project, but {} has changed it, so it is restored"
DROPPED = "{} no longer has it, but it was worked on in the project, so it is kept"
DROPPED_ACTION = "{} no longer has an action that was edited in the project; it is kept"


def both_values(name: str, ours: str, theirs: str, file: str = "the sheet") -> str:
    return f"{name} is {ours} in the project and {theirs} in {file}"


@dataclass
class Merged:
    """What became of a sheet's rows."""

    lines: list[int] = field(default_factory=list)
    added: int = 0
    changed: int = 0
    removed: int = 0
    differences: list[Remark] = field(default_factory=list)
    conflicts: list[Remark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    remarked: set[int] | None = None
    """The lines whose figures deserve a remark, where not all do."""


def merge_sheet(
    draft: Draft,
    source: Source,
    sheet: Sheet,
    lines: Sequence[Line],
    renames: Renames,
    prefer: Side,
) -> Merged:
    """`lines` are the source's lines so far, in sheet order."""
    return _Merger(draft, source, sheet, lines, renames, prefer).run()


class _Merger:
    def __init__(
        self,
        draft: Draft,
        source: Source,
        sheet: Sheet,
        lines: Sequence[Line],
        renames: Renames,
        prefer: Side,
    ) -> None:
        self.sheet, self.renames = sheet, renames
        self.draft, self.source, self.lines, self.prefer = draft, source, lines, prefer
        self.merged = Merged()
        self.added: list[LineValues] = []
        self.rows: dict[int, int] = {}
        """The new row of each line that the sheet still has."""
        self.actions: dict[int, list[Action]] = {}
        for action in draft.linking_to([Link.HAS_ACTION], [line.id for line in lines], Action):
            self.actions.setdefault(action.line, []).append(action)

    def run(self) -> Merged:
        sheet = self.sheet
        earlier = [line.sheet_said or line.said for line in self.lines]
        earlier += removed_rows(self.draft, self.source)
        matches = match_rows(earlier, [row.said for row in sheet.rows]) if earlier else {}
        still_removed, count = {}, len(self.lines)
        for index, row in enumerate(sheet.rows):
            match = matches.get(index)
            if match is None:
                self._add(row, again=bool(earlier))
            elif match < count:
                self._update(self.lines[match], row)
            elif earlier[match] == row.said or decide(self.prefer) == "kept":
                still_removed[match - count] = row.said
            else:
                self._conflict(self._add(row, again=True), RESTORED.format("the sheet"))
        missing = sorted(set(range(len(earlier))).difference(matches.values()))
        if sheet.skipped_rows and missing:
            self.merged.notes.append("No line was removed, because some rows could not be read.")
            still_removed |= {index - count: earlier[index] for index in missing if index >= count}
        else:
            self._drop([self.lines[index] for index in missing if index < count])
        if earlier:
            keep_removed_rows(self.draft, self.source, still_removed)
            known = {*self.merged.lines, *(line.id for line in self.lines)}
            lines = [line for line in self.draft.many(known, Line).values() if line.source]
            set_rows(self.draft, self.source, lines, self.rows)
        self.merged.notes = list(dict.fromkeys(self.merged.notes))
        return self.merged

    def _add(self, row: Row, *, again: bool) -> Line:
        draft, project = self.draft, self.source.project
        line = draft.put(Line(draft.new_id(project, Line), row.said, self.source.id, row.number))
        for said in row.actions:
            draft.put(Action(draft.new_id(project, Action), line.id, said, imported=True))
        self.merged.lines.append(line.id)
        self.merged.added += 1
        if again:
            line = draft.put(apply_renames(self.renames, line, None, row.said, self.merged.notes))
            self.added.append(line.said)
            self._difference(line, f"added: {gist(row.said)}")
        return line

    def _update(self, line: Line, row: Row) -> None:
        before = line.sheet_said or line.said
        count = len(self.merged.differences)
        self.rows[line.id] = row.number
        if before != row.said or line.conflicts:
            ours, notes = line.said, self.merged.notes
            if self._was_worked_on(line) and is_another_failure(before, row.said):
                notes.append(
                    f"{line.label} now has another mode and another cause, but keeps the edits, "
                    f"links and actions that it was given in the project as: {gist(before)}."
                )
            line = self._merge(line, line, row.said)
            line = apply_renames(self.renames, line, before, row.said, notes)
            line = with_its_links(
                self.draft, line, ours, notes, by_ids=bool(self.sheet.failure_ids)
            )
            line = self._own_rating(line, before, row.said)
        self.draft.put(line)
        if row.actions or line.removed_tasks or line.id in self.actions:
            self._merge_actions(line, self._not_removed(line, row.actions))
        self.merged.lines.append(line.id)
        self.merged.changed += len(self.merged.differences) > count

    def _merge(self, line: Line, node: Stated, theirs: Any, prefix: str = "") -> Stated:
        base = node.sheet_said or node.said
        old, ours, new = fields_of(base), fields_of(node.said), fields_of(theirs)
        if changes := [
            f"{prefix}{field_name(name)} {shown(old.get(name))} -> {shown(new.get(name))}"
            for name in differing(old, new)
        ]:
            self._difference(line, "; ".join(changes))
        # A conflict over a line's own rating, or over its row, is none between these values.
        unresolved = [name for name in node.conflicts if ours.get(name) != old.get(name)]
        result = merge(old, ours, new, self.prefer, unresolved=unresolved)
        for name in result.conflicts:
            values = shown(ours.get(name)), shown(new.get(name))
            self._conflict(line, both_values(prefix + field_name(name), *values))
        said: Any = theirs if node.said in (base, theirs) else with_fields(node.said, result.taken)
        sheet_said = None if said == theirs else theirs
        return replace(node, said=said, sheet_said=sheet_said, conflicts=tuple(result.conflicts))

    def _own_rating(self, line: Line, before: LineValues, now: LineValues) -> Line:
        """A severity that was rated in the project, against one that the sheet has changed."""
        unresolved = "severity" in self.draft.one(line.id, Line).conflicts
        if line.rating is None or not (unresolved or before.severity != now.severity):
            return line
        if decide(self.prefer) == "taken" or line.rating == now.severity:
            return replace(line, rating=None)
        if decide(self.prefer) == "kept" or "severity" in line.conflicts:
            return line
        self._conflict(line, both_values("severity", shown(line.rating), shown(now.severity)))
        return replace(line, conflicts=(*line.conflicts, "severity"))

    def _not_removed(self, line: Line, actions: Sequence[ActionValues]) -> list[ActionValues]:
        """An action that someone removed stays removed, unless the sheet has changed it."""
        left, removed = list(actions), []
        for old in line.removed_tasks:
            changed = next((new for new in left if new.text == old.text), None)
            said = old if old in left else changed if decide(self.prefer) == "kept" else None
            if said:
                removed.append(left.pop(left.index(said)))
        self.draft.update(line, removed_tasks=tuple(removed))
        return left

    def _merge_actions(self, line: Line, theirs: Sequence[ActionValues]) -> None:
        draft = self.draft
        free = [action for action in self.actions.get(line.id, []) if action.imported]
        pairs: list[tuple[Action | None, ActionValues]] = []
        for said in theirs:
            same = [a for a in free if (a.sheet_said or a.said).text == said.text][:1]
            pairs.append((free.pop(free.index(same[0])) if same else None, said))
        for action, said in pairs:
            if action is None:
                alike = [a for a in free if (a.sheet_said or a.said).kind == said.kind]
                action = free.pop(free.index(alike[0])) if alike else None
            if action:
                draft.put(self._merge(line, action, said, "action "))
            else:
                draft.put(Action(draft.new_id(line.project, Action), line.id, said, imported=True))
                self._difference(line, f"action added: {shown(said.text)}")
        for action in free:
            self._difference(line, f"action removed: {shown(action.said.text)}")
            if decide(self.prefer, ours_changed=action.sheet_said is not None) == "taken":
                draft.remove(action.id)
            else:
                draft.update(action, imported=False, sheet_said=None, conflicts=())
                self._conflict(line, DROPPED_ACTION.format("the sheet"))

    def _drop(self, lines: list[Line]) -> None:
        """Rows that the sheet no longer has. One that was worked on in the project is kept."""
        held = lines_with_local_work(
            self.draft, lines, self.added, by_ids=self.source.id if self.sheet.failure_ids else 0
        )
        for line in lines:
            outcome = decide(self.prefer, ours_changed=line.id in held or self._was_worked_on(line))
            if outcome == "taken":
                self._difference(line, f"removed: {gist(line.said)}")
                self.merged.removed += 1
                self.draft.remove(line.id)
            elif outcome == "kept":
                self.draft.update(
                    line, source=None, first_row=None, position=(), sheet_said=None, conflicts=()
                )
            else:
                self._conflict(line, DROPPED.format("the sheet"))
                self.draft.update(line, conflicts=tuple(dict.fromkeys([*line.conflicts, "row"])))

    def _was_worked_on(self, line: Line) -> bool:
        actions = self.actions.get(line.id, [])
        edited = line.sheet_said or line.linked or line.cause_link or line.rating is not None
        return bool(edited) or any(a.sheet_said or not a.imported for a in actions)

    def _difference(self, line: Line, message: str) -> None:
        self.merged.differences.append(self._remark(line, message))

    def _conflict(self, line: Line, message: str) -> None:
        self.merged.conflicts.append(self._remark(line, message))

    def _remark(self, line: Line, message: str) -> Remark:
        return Remark(self.draft.place(line, self.rows.get(line.id)), line.label, message)
