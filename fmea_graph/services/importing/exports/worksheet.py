"""Applies what was done to the visible rows of an export, and remembers how they now stand."""

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, NotFoundError, Problem
from fmea_graph.model.exchange.cells import action_cells, overlaid, path_in
from fmea_graph.model.exchange.document import EmbeddedData, LineEntry
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Action, Function, Item, Line, Node, Project, Source
from fmea_graph.model.sheet import Cells, ReturnedRow
from fmea_graph.model.text import counted, text_key
from fmea_graph.model.wording import gist
from fmea_graph.services.exporting.page import exported_cells
from fmea_graph.services.graph.edits import remove_lines
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.actions import actions_by_line
from fmea_graph.services.importing.exports.cells import Edits
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.rows import FileRow, gather, pair_rows
from fmea_graph.services.importing.exports.severities import show_severities
from fmea_graph.services.importing.removed_rows import lines_with_local_work

_HEADER = "header"


def earlier_returns(
    context: Reimport, sent: EmbeddedData, replaces: str | None
) -> tuple[Source | None, list[Source]]:
    """This file's last return, and those of other copies of the same export."""
    sources = context.draft.all(context.project, Source)
    same = [s for s in sources if s.returned is not None and s.digest == _digest(context, sent)]
    name = text_key(replaces or context.file.file)
    own = next((source for source in same if text_key(source.file) == name), None)
    if replaces and own is None:
        raise NotFoundError(
            f"This export has not come back as '{replaces}'.", [s.file for s in same]
        )
    return own, [source for source in same if source is not own]


def _digest(context: Reimport, sent: EmbeddedData) -> str:
    return sent.stamp.proof + ("/xml" if sent.keys else "/csv" if sent.partial else "")


class Worksheet:
    def __init__(self, context: Reimport, sent: EmbeddedData, *, same_project: bool) -> None:
        self.context, self.draft, self.sent, self.same_project = (
            context,
            context.draft,
            sent,
            same_project,
        )
        self.edits = Edits(context)
        self.exported = {base.key: base for base in self._exported()}
        self.remembered: list[ReturnedRow] = []

    def take(self, last: Source | None, others: list[Source], skip_bad_rows: bool) -> list[Problem]:
        """Gives the faults of the rows that were left out."""
        context, edits = self.context, self.edits
        earlier = [row for row in (last.returned or () if last else ()) if row.key != _HEADER]
        own = self.exported | {row.key: row for row in earlier if not row.key.startswith("+")}
        bases = [*own.values(), *(row for row in earlier if row.key.startswith("+"))]
        count = len(bases)
        bases += [
            r for s in others for r in s.returned or () if r.key.startswith("+") and not r.dropped
        ]
        rows, edits.problems = gather(context.file)
        pairs = pair_rows(rows, bases[:count], edits.fields)
        pairs |= self._added_in_other_copies(rows, pairs, bases, count)
        self.draft.many((base.line for base in bases if base.line), Line)
        actions = actions_by_line(self.draft, context.project)
        for at, row in enumerate(rows):
            self._row(row, bases[pairs[at]] if at in pairs else None)
        if edits.problems and not skip_bad_rows:
            text = f"{context.file.file} has {counted(len(edits.problems), 'problem')}."
            raise InputError(Message(text, Remedy.SKIP_BAD_ROWS), edits.problems)
        paired = set(pairs.values())
        missing = [base for at, base in enumerate(bases[:count]) if at not in paired]
        self._drop(missing, actions)
        self._header(last)
        for line in show_severities(self.draft, edits.severities):
            wanted = edits.severities[line.id]
            context.merged.notes.append(
                f"{line.label} has severity {wanted} in the file, but inherits {line.severity}."
            )
        self._remember(last)
        return edits.problems

    def _exported(self) -> list[ReturnedRow]:
        context, sent, found = self.context, self.sent, []
        visible = set(sent.keys.values())
        for at, entry in enumerate(sent.document.lines):
            if entry.id is not None and (not sent.keys or entry.id in visible):
                cells = exported_cells(entry, sent.shown.get(entry.id, {}))
                actions = self._exported_actions(at, entry)
                found.append(ReturnedRow(str(entry.id), context.lines.get(at, 0), cells, actions))
        if sent.partial and (self.same_project or context.related):
            # A deleted row has taken with it all that it carried.
            named = {entry.id for entry in sent.document.lines}
            named |= set(map(ids.serial_of, context.lines.values()))
            for line in self.draft.all(context.project, Line):
                if (
                    serial := ids.serial_of(line.id)
                ) <= sent.document.last_line and serial not in named:
                    found.append(ReturnedRow(str(serial), line.id))
        return found

    def _exported_actions(self, at: int, entry: LineEntry) -> tuple[tuple[int, Cells], ...]:
        own = [
            (self.context.actions.get((at, n), 0), action_cells(a.said))
            for n, a in enumerate(entry.actions)
        ]
        shown = self.sent.shown_actions.get(entry.id or 0)
        if shown is None:
            return tuple(own)
        found = []
        for cells in shown:
            alike = [old for old in own if not self.edits.differing(old[1], cells, ["action.text"])]
            found.append((own.pop(own.index(alike[0]))[0] if alike else 0, cells))
        return tuple(found)

    def _added_in_other_copies(
        self, rows: list[FileRow], pairs: dict[int, int], bases: list[ReturnedRow], count: int
    ) -> dict[int, int]:
        """A file that was saved under a new name still has the rows that it brought before."""
        new = [at for at in range(len(rows)) if at not in pairs]
        found = pair_rows([rows[at] for at in new], bases[count:], self.edits.fields)
        return {
            new[at]: count + other
            for at, other in found.items()
            if not self.edits.differing(
                bases[count + other].cells, rows[new[at]].cells, ["mode", "cause"]
            )
        }

    def _row(self, row: FileRow, base: ReturnedRow | None) -> None:
        context, edits = self.context, self.edits
        line = self.draft.find(base.line, Line) if base and base.line else None
        if base and not (edits.is_changed(base, row) or (base.dropped and line is None)):
            self._keep(replace(base, refused={}, dropped=False))
        elif base is None and "mode" not in row.cells and _names_only_structure(row):
            self._add_structure(row)
        elif not edits.is_readable(base or ReturnedRow(""), row):
            self.remembered += [base] if base else []
        elif base and line:
            self._keep(edits.update(line, base, row))
        elif base and context.prefer == "local" and not base.dropped:
            self._keep(
                ReturnedRow(base.key, base.line, row.cells, tuple((0, a) for _, a in row.actions))
            )
        elif base:
            added = replace(edits.add(row, None, base), key=base.key)
            if not base.dropped:
                message = "was removed here, but the file has changed it, so it is back"
                context.conflict(self.draft.one(added.line, Line), message, row.number)
            self.remembered.append(added)
        else:
            copied = self.exported.get(str(row.serial))
            model = self.draft.stored.find(copied.line, Line) if copied and copied.line else None
            model = model or (
                self.draft.find(copied.line, Line) if copied and copied.line else None
            )
            self._keep(edits.add(row, model, None))

    def _keep(self, row: ReturnedRow) -> None:
        if row != self.exported.get(row.key):
            self.remembered.append(row)

    def _add_structure(self, row: FileRow) -> None:
        draft, path = self.draft, path_in(row.cells)
        tree = Tree(draft, self.context.project, path)
        node: Item | Function = draft.one(tree.item(path), Item)
        if name := row.cells.get("function"):
            node = draft.one(tree.function(node.id, name), Function)
        if not node.kept:
            self.context.difference(
                draft.update(node, kept=True), "added without a failure", row.number
            )

    def _drop(self, missing: list[ReturnedRow], actions: dict[int, list[Action]]) -> None:
        context, history = self.context, self.context.history
        lines = self.draft.many((base.line for base in missing if not base.dropped), Line)
        history.load([*lines, *(action.id for line in lines for action in actions.get(line, ()))])
        added = self.draft.many(context.added if lines else (), Line).values()
        holders = lines_with_local_work(self.draft, lines.values(), (line.said for line in added))
        gone = []
        for base in missing:
            line = lines.get(base.line)
            worked_on = line is not None and self._was_worked_on(
                base, [line, *holders.get(line.id, ())], actions.get(line.id, [])
            )
            if line and worked_on and context.prefer is None:
                context.conflict(line, "the file dropped it, but it holds work done here; it stays")
                self._keep(base)
                continue
            if line and (context.prefer == "file" or not worked_on):
                context.difference(line, f"removed: {gist(line.said)}")
                gone.append(line)
            if line or base.dropped or base.key.startswith("+"):
                self.remembered.append(replace(base, dropped=True, refused={}))
        context.merged.removed += len(gone)
        remove_lines(self.draft, gone)

    def _was_worked_on(self, base: ReturnedRow, nodes: list[Node], actions: list[Action]) -> bool:
        """Since the export. Elsewhere than at home, its time is unknown."""
        history, since = self.context.history, self.sent.stamp.revision if self.same_project else 0
        if not base.cells and history.was_made(base.line, since):
            return True
        return any(history.was_edited(node, since) for node in (*nodes, *actions)) or any(
            history.was_made(action.id, since) for action in actions
        )

    def _header(self, last: Source | None) -> None:
        shown, exported = (
            self.context.file.header or {},
            ReturnedRow(_HEADER, 0, self.sent.document.header),
        )
        base = next(
            (r for r in (last.returned or () if last else ()) if r.key == _HEADER), exported
        )
        project = self.draft.one(self.context.project, Project)
        changed = self.edits.differing(base.cells, shown, list(shown))
        taken, refused = self.edits.merge(project, base.cells, project.header, changed, None)
        self.draft.update(
            project, header=overlaid(project.header, taken) if taken else project.header
        )
        settled = {name: text for name, text in changed.items() if name not in refused}
        now = ReturnedRow(
            _HEADER, 0, overlaid(base.cells, settled) if settled else base.cells, refused=refused
        )
        self.remembered += [now] if now != exported else []

    def _remember(self, last: Source | None) -> None:
        context = self.context
        rows = tuple(sorted(self.remembered, key=lambda row: (row.key, row.line)))
        if rows or last:
            source = last or Source(self.draft.new_id(context.project, Source), context.file.file)
            self.draft.put(
                replace(
                    source,
                    file=context.file.file,
                    digest=_digest(context, self.sent),
                    returned=rows,
                )
            )


def _names_only_structure(row: FileRow) -> bool:
    return all(name in ("label", "function") or name.startswith("item.") for name in row.cells)
