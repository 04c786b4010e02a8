"""Turns the cells that differ from what was exported into edits."""

from typing import Any

from msgspec.structs import replace

from fmea_graph.model.errors import Problem
from fmea_graph.model.exchange.cells import action_cells, overlaid
from fmea_graph.model.merge import with_fields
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
    BadCellsError,
    action_values,
    is_same,
    line_values,
)


class Edits:
    """Applies rows one by one. Each method gives the row as it is to be remembered."""

    def __init__(self, context: Reimport) -> None:
        self.context, self.draft, self.file = context, context.draft, context.file
        self.profile = context.draft.one(context.project, Project).profile
        self.fields = [name for name in context.file.letters if not name.startswith("action.")]
        self.of_actions = [name for name in context.file.letters if name.startswith("action.")]
        self.by_column = "action.kind" not in self.of_actions or (
            context.file.sheet is None and not context.file.retyped
        )
        """An action's kind shows only as detection or not."""
        if split := {"action.prevention", "action.detection"}.intersection(self.of_actions):
            self.of_actions = [
                *(f for f in self.of_actions if f not in split),
                "action.text",
                "action.kind",
            ]
        self.problems: list[Problem] = []
        self.severities: dict[int, int] = {}
        """What the rows whose severity or effect was edited should show."""
        lines = self.draft.all(context.project, Line)
        self.labels = {text_key(line.label) for line in lines}
        effects = (f for f in self.draft.all(context.project, Failure) if f.kind == "effect")
        self.stated = {
            (f.key, f.rating): f.stated_severity for f in effects if f.rating is not None
        }

    def differing(self, base: Cells, now: Cells, fields: list[str] | None = None) -> Cells:
        return {
            name: now.get(name, "")
            for name in (self.fields if fields is None else fields)
            if base.get(name) != now.get(name)
            and not self._is_same(name, base.get(name, ""), now.get(name, ""))
        }

    def is_changed(self, base: ReturnedRow, row: FileRow) -> bool:
        pairs = self._paired(base, row)
        actions = any(
            not (old and new) or self.differing(old[1], new[1], self.of_actions)
            for old, new in pairs
        )
        return actions or bool(self.differing(base.cells, row.cells))

    def is_readable(self, base: ReturnedRow, row: FileRow) -> bool:
        """Else its faults join `problems`."""
        count, changed = len(self.problems), self.differing(base.cells, row.cells)
        checks = [(row.number, changed | ({} if "mode" in row.cells else {"mode": ""}))]
        for old, new in self._paired(base, row):
            checks += (
                [(new[0], self.differing(old[1] if old else {}, new[1], self.of_actions))]
                if new
                else []
            )
        for at, (number, cells) in enumerate(checks):
            try:
                action_values(cells) if at else line_values(cells, row.cells, self.profile)
            except BadCellsError as error:
                for name, fault in error.faults.items():
                    cell = f"{self.file.letters.get(name, 'row ')}{number}"
                    self.problems.append(Problem(self.file.file, fault, self.file.sheet, cell))
        return len(self.problems) == count

    def update(self, line: Line, base: ReturnedRow, row: FileRow) -> ReturnedRow:
        ours, changed = shown_cells(self.draft, line), self.differing(base.cells, row.cells)
        taken, refused = self.merge(line, base.cells, ours, changed, row.number)
        values = line_values(taken, overlaid(ours, taken), self.profile)
        if values.get("label") == replace(line, said=LineValues("")).label:
            values["label"] = None
        figure = overlaid(ours, taken).get("severity")
        if (
            figure
            and taken.keys() & {"severity", "effect"}
            and "severity" in row.cells
            and "severity" not in refused
        ):
            self.severities[line.id] = int(float(values.get("severity") or figure))
        if values:
            line = edit_line(self.draft, line, values)
        if "severity" in values and line.rating is not None:
            self.draft.update(line, rating=values["severity"])
        cells = overlaid(base.cells, {n: text for n, text in changed.items() if n not in refused})
        actions = self._update_actions(line, base, row, refused)
        return ReturnedRow(base.key, line.id, cells, actions, refused)

    def add(self, row: FileRow, model: Line | None, base: ReturnedRow | None) -> ReturnedRow:
        """A copied row starts from the line that it is a copy of, hidden parts included."""
        draft = self.draft
        start = shown_cells(draft, model) if model else base.cells if base else {}
        cells = overlaid(start, {name: row.cells.get(name, "") for name in self.fields})
        changed = self.differing(start, row.cells) if model else cells
        said = with_fields(
            model.said if model else LineValues(""), line_values(changed, cells, self.profile)
        )
        label = row.cells.get("label")
        said = replace(
            said, rpn=None, ap=None, label=None if text_key(label or "") in self.labels else label
        )
        wanted = line_values({"severity": cells.get("severity", "")}, cells, self.profile)[
            "severity"
        ]
        if "severity" in changed:
            said = replace(
                said, severity=self.stated.get((text_key(said.effect or ""), wanted), wanted)
            )
        line = Line(draft.new_id(self.context.project, Line), said)
        if model and not changed.keys() & {"severity", "effect", "mode"}:
            line = replace(
                line,
                linked=model.linked,
                rating=model.rating,
                default_severity=model.default_severity,
            )
        self.labels.add(text_key(draft.put(line).label))
        self.context.added.add(line.id)
        self.context.difference(line, f"added: {gist(said)}", row.number)
        if wanted is not None:
            self.severities[line.id] = wanted
        actions = tuple(
            (self._add_action(line, own), own) for _, own in row.actions if _says_something(own)
        )
        return ReturnedRow(f"+{row.serial or ''}", line.id, row.cells, actions)

    def merge(
        self, node: Node, base: Cells, ours: Cells, changed: Cells, number: int | None
    ) -> tuple[Cells, Cells]:
        """The changed cells to take, and those that clash with an edit made here."""
        taken, refused, told = {}, {}, []
        for name, text in changed.items():
            mine = ours.get(name, "")
            if self._is_same(name, mine, text):
                continue
            if self._is_same(name, mine, base.get(name, "")) or self.context.prefer == "file":
                taken[name] = text
                told.append(f"{_words(name)} {_shown(mine)} -> {_shown(text)}")
            elif self.context.prefer is None:
                refused[name] = text
                self.context.conflict(node, clash(name, [mine], text, "the file"), number)
        if told:
            self.context.difference(node, "; ".join(told), number)
        return taken, refused

    def _is_same(self, name: str, old: str, new: str) -> bool:
        if name == "action.kind" and self.by_column:
            return (old == "detection") == (new == "detection")
        return is_same(name, old, new, retyped=self.file.retyped)

    def _paired(
        self, base: ReturnedRow, row: FileRow
    ) -> list[tuple[tuple[int, Cells] | None, tuple[int, Cells] | None]]:
        """Exported actions with those in the file: by their texts, then in their order."""
        if not self.of_actions or not (base.actions or row.actions):
            return []
        free, rest = list(base.actions), []
        pairs: list[tuple[tuple[int, Cells] | None, tuple[int, Cells] | None]] = []
        for new in row.actions:
            text = ["action.text"] if "action.text" in self.of_actions else []
            alike = [old for old in free if not self.differing(old[1], new[1], text)]
            alike.sort(key=lambda old: len(self.differing(old[1], new[1], self.of_actions)))
            if alike:
                pairs.append((free.pop(free.index(alike[0])), new))
            elif _says_something(new[1]):
                rest.append(new)
        pairs += [(free.pop(0) if free else None, new) for new in rest]
        return pairs + [(old, None) for old in free if "action.text" in self.of_actions]

    def _update_actions(
        self, line: Line, base: ReturnedRow, row: FileRow, refused: Cells
    ) -> tuple[tuple[int, Cells], ...]:
        context, found = self.context, []
        for old, new in self._paired(base, row):
            action = self.draft.find(old[0], Action) if old and old[0] else None
            if old and new and (action or not self.differing(old[1], new[1], self.of_actions)):
                changed, clashes = self.differing(old[1], new[1], self.of_actions), Cells()
                if action:
                    taken, clashes = self.merge(
                        action, old[1], action_cells(action.said), changed, new[0]
                    )
                    edit_action(self.draft, action, action_values(taken))
                refused |= clashes
                found.append(
                    (
                        old[0],
                        overlaid(old[1], {n: t for n, t in changed.items() if n not in clashes}),
                    )
                )
            elif new:
                found.append((self._add_action(line, new[1]), new[1]))
                context.difference(
                    line, f"action added: {shown(new[1].get('action.text'))}", new[0]
                )
            elif old and action:
                edited = self.differing(old[1], action_cells(action.said), self.of_actions)
                if context.prefer == "file" or not edited:
                    context.difference(
                        line, f"action removed: {shown(action.said.text)}", row.number
                    )
                    remove_action(self.draft, action)
                elif context.prefer is None:
                    context.conflict(
                        line,
                        "the file dropped an action that was edited here; it stays",
                        row.number,
                    )
                    found.append(old)
        return tuple(found) if self.of_actions else base.actions

    def _add_action(self, line: Line, cells: Cells) -> int:
        values: dict[str, Any] = action_values(
            {n: t for n, t in cells.items() if n in self.of_actions}
        )
        action = Action(self.draft.new_id(line.project, Action), line.id, ActionValues(**values))
        return self.draft.put(action).id


def _says_something(cells: Cells) -> bool:
    return bool(cells.keys() - {"action.status", "action.kind"})


def clash(name: str, ours: list[str], theirs: str, file: str) -> str:
    """A line with several actions has several values here."""
    return f"{_words(name)} is {' or '.join(map(_shown, ours))} here and {_shown(theirs)} in {file}"


def _words(name: str) -> str:
    return field_name("item" if name.startswith("item.") else name.replace("action.", "action "))


def _shown(text: str) -> str:
    return text if text.replace(".", "", 1).isdigit() else shown(text or None)
