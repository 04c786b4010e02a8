"""Turns the cells that differ from what was exported into edits."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from fmea_graph.model.errors import Problem
from fmea_graph.model.exchange.cells import action_cells, overlaid
from fmea_graph.model.merge import decide, merge, with_fields
from fmea_graph.model.nodes import Action, Failure, Line, Node, Project
from fmea_graph.model.sheet import Cells, ReturnedRow
from fmea_graph.model.text import text_key
from fmea_graph.model.values import ActionValues, LineValues
from fmea_graph.model.wording import field_name, gist, shown
from fmea_graph.services.exporting.page import shown_cells
from fmea_graph.services.graph.edits import edit_action, edit_line
from fmea_graph.services.importing.actions import remove_action
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.rows import FileRow
from fmea_graph.services.importing.exports.values import (
    action_values,
    cell_problems,
    is_same,
    line_values,
)
from fmea_graph.services.importing.merging import DROPPED_ACTION, both_values

_BY_KIND = ("action.prevention", "action.detection")


class _ActionPair(NamedTuple):
    """An exported action and its cells in the file. Either side is empty if it lacks the action."""

    id: int
    old: Cells
    new: Cells
    row: int


class CellEdits:
    """Applies rows one by one. `update` and `add` give the row as the base of the next import."""

    def __init__(self, context: Reimport) -> None:
        self.context, self.draft, self.file = context, context.draft, context.file
        self.profile = context.draft.one(context.project, Project).profile
        columns = self.file.letters
        self.fields = [name for name in columns if not name.startswith("action.")]
        self.action_fields = [n for n in columns if n.startswith("action.") and n not in _BY_KIND]
        if columns.keys() & _BY_KIND:
            self.action_fields += ["action.text", "action.kind"]
        is_xml = self.file.sheet is None and not self.file.retyped
        self.has_two_kinds = is_xml or "action.kind" not in columns
        """The file shows only whether an action is for detection or not."""
        self.problems: list[Problem] = []
        self.severities: dict[int, int] = {}
        """What the rows whose severity or effect was edited should show."""
        self.labels = {text_key(line.label) for line in self.draft.all(context.project, Line)}
        rated = (f for f in self.draft.all(context.project, Failure) if f.rating is not None)
        self.stated = {(f.key, f.rating): f.stated_severity for f in rated if f.kind == "effect"}

    def changed(self, base: Cells, now: Cells, fields: Iterable[str] | None = None) -> Cells:
        """The cells that differ, of these fields or else of the line's."""
        return {
            name: now.get(name, "")
            for name in (self.fields if fields is None else fields)
            if base.get(name) != now.get(name)
            and not self._is_same(name, base.get(name), now.get(name))
        }

    def is_changed(self, base: ReturnedRow, row: FileRow) -> bool:
        return bool(self.changed(base.cells, row.cells)) or any(
            not (pair.old and pair.new) or self.changed(pair.old, pair.new, self.action_fields)
            for pair in self._action_pairs(base, row)
        )

    def is_readable(self, base: ReturnedRow, row: FileRow) -> bool:
        """If not, its bad cells are added to `problems`."""
        file, no_mode = self.file, {} if "mode" in row.cells else {"mode": ""}
        edits = [(row.number, self.changed(base.cells, row.cells) | no_mode)]
        for pair in self._action_pairs(base, row):
            edits.append((pair.row, self.changed(pair.old, pair.new, self.action_fields)))
        found = [
            Problem(file.file, cause, file.sheet, f"{file.letters.get(name, 'row ')}{number}")
            for number, cells in edits
            for name, cause in cell_problems(cells, self.profile)
        ]
        self.problems += found
        return not found

    def update(self, line: Line, base: ReturnedRow, row: FileRow) -> ReturnedRow:
        ours = shown_cells(self.draft, line)
        taken, refused, cells = self.merge(line, base.cells, ours, row.cells, None, row.number)
        result = overlaid(ours, taken)
        values = line_values(taken, result, self.profile)
        if values.get("label") == replace(line, said=LineValues("")).label:
            values["label"] = None
        is_shown = "severity" in result and "severity" in row.cells and "severity" not in refused
        if is_shown and taken.keys() & {"severity", "effect"}:
            self.severities[line.id] = int(float(values.get("severity") or result["severity"]))
        if values:
            line = edit_line(self.draft, line, values)
        if "severity" in values and line.rating is not None:
            self.draft.update(line, rating=values["severity"])
        merged = [self._merge_action(line, p, refused) for p in self._action_pairs(base, row)]
        actions = tuple(filter(None, merged)) if self.action_fields else base.actions
        return ReturnedRow(base.key, line.id, cells, actions, refused)

    def add(self, row: FileRow, original: Line | None, base: ReturnedRow | None) -> ReturnedRow:
        """A copied row starts from its `original`, hidden parts included."""
        draft = self.draft
        start = shown_cells(draft, original) if original else base.cells if base else {}
        cells = overlaid(start, {name: row.cells.get(name, "") for name in self.fields})
        changed = self.changed(start, row.cells) if original else cells
        values = line_values({"severity": cells.get("severity", "")} | changed, cells, self.profile)
        wanted, label = values.pop("severity"), row.cells.get("label")
        values |= {"rpn": None, "ap": None}
        values["label"] = None if text_key(label or "") in self.labels else label
        said = with_fields(original.said if original else LineValues(""), values)
        if "severity" in changed:
            stated = self.stated.get((text_key(said.effect or ""), wanted), wanted)
            said = replace(said, severity=stated)
        line = Line(draft.new_id(self.context.project, Line), said)
        if original and not changed.keys() & {"severity", "effect", "mode"}:
            kept = ("linked", "rating", "default_severity")
            line = replace(line, **{name: getattr(original, name) for name in kept})
        self.labels.add(text_key(draft.put(line).label))
        self.context.added.add(line.id)
        self.context.difference(line, f"added: {gist(said)}", row.number)
        if wanted is not None:
            self.severities[line.id] = wanted
        actions = tuple(self._add_action(line, own) for _, own in row.actions if _has_text(own))
        return ReturnedRow(f"+{row.serial or ''}", line.id, row.cells, actions)

    def merge(
        self,
        node: Node,
        base: Cells,
        ours: Cells,
        theirs: Cells,
        fields: Iterable[str] | None,
        row: int | None,
    ) -> tuple[Cells, Cells, Cells]:
        """Gives the file's cells to take, those in conflict, and the base of the next import."""
        changed = self.changed(base, theirs, fields)
        result = merge(base, ours, base | changed, self.context.prefer, is_same=self._is_same)
        taken = {name: text for name, text in changed.items() if name in result.taken}
        refused = {name: text for name, text in changed.items() if name in result.conflicts}
        for name, text in refused.items():
            self.context.conflict(node, clash(name, [ours.get(name, "")], text, "the file"), row)
        if changes := [
            f"{_words(n)} {_shown(ours.get(n, ''))} -> {_shown(t)}" for n, t in taken.items()
        ]:
            self.context.difference(node, "; ".join(changes), row)
        return (
            taken,
            refused,
            overlaid(base, {n: t for n, t in changed.items() if n not in refused}),
        )

    def _is_same(self, name: str, old: str | None, new: str | None) -> bool:
        if name == "action.kind" and self.has_two_kinds:
            return (old == "detection") == (new == "detection")
        return is_same(name, old or "", new or "", retyped=self.file.retyped)

    def _action_pairs(self, base: ReturnedRow, row: FileRow) -> list[_ActionPair]:
        """Paired by their texts, then in their order."""
        if not self.action_fields:
            return []
        text = ["action.text"] if "action.text" in self.action_fields else []
        free, pairs, rest = list(base.actions), [], []
        for number, new in row.actions:
            if alike := [old for old in free if not self.changed(old[1], new, text)]:
                best = min(
                    alike, key=lambda old: len(self.changed(old[1], new, self.action_fields))
                )
                pairs.append(_ActionPair(*free.pop(free.index(best)), new, number))
            elif _has_text(new):
                rest.append((new, number))
        pairs += [_ActionPair(*(free.pop(0) if free else (0, {})), *own) for own in rest]
        return pairs + [_ActionPair(*old, {}, row.number) for old in free if text]

    def _merge_action(
        self, line: Line, pair: _ActionPair, refused: Cells
    ) -> tuple[int, Cells] | None:
        """Gives its base for the next import, and adds the cells in conflict to `refused`."""
        context, fields, (_, old, new, row) = self.context, self.action_fields, pair
        action = self.draft.find(pair.id, Action) if pair.id else None
        if action and new:
            taken, clashes, base = self.merge(
                action, old, action_cells(action.said), new, fields, row
            )
            edit_action(self.draft, action, action_values(taken))
            refused |= clashes
            return pair.id, base
        if action:
            edited = self.changed(old, action_cells(action.said), fields)
            outcome = decide(context.prefer, ours_changed=bool(edited))
            if outcome == "taken":
                context.difference(line, f"action removed: {shown(action.said.text)}", row)
                remove_action(self.draft, action)
            elif outcome == "conflict":
                context.conflict(line, DROPPED_ACTION.format("the file"), row)
                return pair.id, old
        elif new and (not old or self.changed(old, new, fields)):
            context.difference(line, f"action added: {shown(new.get('action.text'))}", row)
            return self._add_action(line, new)
        return (pair.id, old) if new else None

    def _add_action(self, line: Line, cells: Cells) -> tuple[int, Cells]:
        values = action_values({n: text for n, text in cells.items() if n in self.action_fields})
        action = Action(self.draft.new_id(line.project, Action), line.id, ActionValues(**values))
        return self.draft.put(action).id, cells


def _has_text(action: Cells) -> bool:
    return bool(action.keys() - {"action.status", "action.kind"})


def clash(name: str, ours: list[str], theirs: str, file: str) -> str:
    """A line with several actions has several values of ours."""
    return both_values(_words(name), " or ".join(map(_shown, ours)), _shown(theirs), file)


def _words(name: str) -> str:
    return field_name("item" if name.startswith("item.") else name.replace("action.", "action "))


def _shown(text: str) -> str:
    return text if text.replace(".", "", 1).isdigit() else shown(text or None)
