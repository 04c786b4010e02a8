"""Applies the edits in the visible rows of an export, and stores the rows for its next import."""

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError, NotFoundError, Problem
from fmea_graph.model.exchange.cells import action_cells, overlaid, path_in
from fmea_graph.model.exchange.document import EmbeddedData, LineEntry
from fmea_graph.model.merge import decide
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Function, Item, Line, Node, Project, Source
from fmea_graph.model.sheet import Cells, ReturnedRow
from fmea_graph.model.text import counted, text_key
from fmea_graph.services.exporting.page import exported_cells
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.actions import actions_by_line
from fmea_graph.services.importing.exports.cells import CellEdits
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.rows import FileRow, file_rows, pair_rows
from fmea_graph.services.importing.exports.severities import show_severities
from fmea_graph.services.importing.merging import RESTORED
from fmea_graph.services.importing.removed_rows import generic_dependants, lines_with_local_work

_HEADER = "header"


def earlier_imports(
    context: Reimport, embedded: EmbeddedData, replaces: str | None
) -> tuple[Source | None, list[Source]]:
    """This file's last import, and those of other copies of the same export."""
    sources = context.draft.all(context.project, Source)
    same = [s for s in sources if s.returned is not None and s.digest == _digest(embedded)]
    name = text_key(replaces or context.file.file)
    own = next((source for source in same if text_key(source.file) == name), None)
    if replaces and own is None:
        message = f"This export was never imported as '{replaces}'."
        raise NotFoundError(message, [source.file for source in same])
    return own, [source for source in same if source is not own]


def _digest(embedded: EmbeddedData) -> str:
    return embedded.stamp.proof + ("/xml" if embedded.keys else "/csv" if embedded.partial else "")


class RowImport:
    """A row's base is the row as it was last imported, else as it was exported."""

    def __init__(self, context: Reimport, embedded: EmbeddedData, *, same_project: bool) -> None:
        self.context, self.draft, self.embedded = context, context.draft, embedded
        self.same_project = same_project
        self.edits = CellEdits(context)
        self.exported = {base.key: base for base in self._exported()}
        self.next_bases: list[ReturnedRow] = []

    def run(self, last: Source | None, others: list[Source], skip_bad_rows: bool) -> list[Problem]:
        """Gives the problems of the rows that were left out."""
        context, edits = self.context, self.edits
        stored = last.returned or () if last else ()
        own = self.exported | {row.key: row for row in stored if not row.is_added}
        header = own.pop(_HEADER, None)
        bases = [*own.values(), *(row for row in stored if row.is_added)]
        rows, edits.problems = file_rows(context.file)
        pairs = pair_rows(rows, bases, edits.fields)
        found = {at: bases[other] for at, other in pairs.items()}
        found |= self._added_in_other_copies(rows, pairs, others)
        self.draft.many((base.line for base in (*bases, *found.values()) if base.line), Line)
        for at, row in enumerate(rows):
            self._import_row(row, found.get(at))
        if edits.problems and not skip_bad_rows:
            text = f"{context.file.file} has {counted(len(edits.problems), 'problem')}."
            raise InputError(Message(text, Remedy.SKIP_BAD_ROWS), edits.problems)
        paired = set(pairs.values())
        self._drop([base for at, base in enumerate(bases) if at not in paired])
        self._import_header(header)
        for line in show_severities(self.draft, edits.severities):
            wanted = edits.severities[line.id]
            context.merged.notes.append(
                f"{line.label} has severity {wanted} in the file, but inherits {line.severity}."
            )
        if self.next_bases or last:
            source = last or Source(self.draft.new_id(context.project, Source), "")
            source = replace(source, file=context.file.file, digest=_digest(self.embedded))
            returned = sorted(self.next_bases, key=lambda row: (row.key, row.line))
            self.draft.put(replace(source, returned=tuple(returned)))
        return edits.problems

    def _exported(self) -> list[ReturnedRow]:
        context, embedded, found = self.context, self.embedded, []
        visible = set(embedded.keys.values())
        for at, entry in enumerate(embedded.document.lines):
            if entry.id is not None and (not embedded.keys or entry.id in visible):
                cells = exported_cells(entry, embedded.shown.get(entry.id, {}))
                actions = self._exported_actions(at, entry)
                found.append(ReturnedRow(str(entry.id), context.lines.get(at, 0), cells, actions))
        if embedded.partial and (self.same_project or context.related):
            # In a CSV file, a deleted row has taken its hidden data with it.
            named = {context.id_of(Line, entry.id) for entry in embedded.document.lines}
            named.update(context.lines.values())
            for line in self.draft.all(context.project, Line):
                if line.id not in named and not context.is_later(line):
                    found.append(ReturnedRow(str(ids.serial_of(line.id)), line.id))
        return found

    def _exported_actions(self, at: int, entry: LineEntry) -> tuple[tuple[int, Cells], ...]:
        known = self.context.actions
        own = [(known.get((at, n), 0), action_cells(a.said)) for n, a in enumerate(entry.actions)]
        if entry.id not in self.embedded.shown_actions:
            return tuple(own)
        found = []
        for cells in self.embedded.shown_actions[entry.id]:
            alike = [old for old in own if not self.edits.changed(old[1], cells, ["action.text"])]
            found.append((own.pop(own.index(alike[0]))[0] if alike else 0, cells))
        return tuple(found)

    def _added_in_other_copies(
        self, rows: list[FileRow], pairs: dict[int, int], others: list[Source]
    ) -> dict[int, ReturnedRow]:
        """A file that was saved under a new name still has the rows that it added before."""
        added = [r for s in others for r in s.returned or () if r.is_added and not r.dropped]
        new = [at for at in range(len(rows)) if at not in pairs]
        found = pair_rows([rows[at] for at in new], added, self.edits.fields)
        return {
            new[at]: added[other]
            for at, other in found.items()
            if not self.edits.changed(added[other].cells, rows[new[at]].cells, ["mode", "cause"])
        }

    def _import_row(self, row: FileRow, base: ReturnedRow | None) -> None:
        context, draft, edits = self.context, self.draft, self.edits
        line = draft.find(base.line, Line) if base and base.line else None
        if base and not (edits.is_changed(base, row) or (base.dropped and line is None)):
            self._keep(replace(base, refused={}, dropped=False))
        elif base is None and _names_only_structure(row):
            self._add_structure(row)
        elif not edits.is_readable(base or ReturnedRow(""), row):
            self.next_bases += [base] if base else []
        elif base is None:
            copied = self.exported.get(str(row.serial), ReturnedRow("")).line
            original = draft.stored.find(copied, Line) or draft.find(copied, Line)
            self._keep(edits.add(row, original, None))
        elif line:
            self._keep(edits.update(line, base, row))
        elif decide(context.prefer, ours_changed=not base.dropped) == "kept":
            actions = tuple((0, cells) for _, cells in row.actions)
            self._keep(ReturnedRow(base.key, base.line, row.cells, actions))
        else:
            self.next_bases.append(added := replace(edits.add(row, None, base), key=base.key))
            if not base.dropped:
                context.conflict(
                    draft.one(added.line, Line), RESTORED.format("the file"), row.number
                )

    def _keep(self, row: ReturnedRow) -> None:
        if row != self.exported.get(row.key):
            self.next_bases.append(row)

    def _add_structure(self, row: FileRow) -> None:
        draft, path = self.draft, path_in(row.cells)
        tree = Tree(draft, self.context.project, path)
        node: Item | Function = draft.one(tree.item(path), Item)
        if name := row.cells.get("function"):
            node = draft.one(tree.function(node.id, name), Function)
        if not node.kept:
            node = draft.update(node, kept=True)
            self.context.difference(node, "added without a failure", row.number)

    def _drop(self, missing: list[ReturnedRow]) -> None:
        context, history = self.context, self.context.history
        lines = self.draft.many((base.line for base in missing if not base.dropped), Line)
        actions = actions_by_line(self.draft, context.project) if lines else {}
        history.load([*lines, *(action.id for line in lines for action in actions.get(line, ()))])
        added = self.draft.many(context.added if lines else (), Line).values()
        holders = lines_with_local_work(self.draft, lines.values(), (line.said for line in added))
        dependants = generic_dependants(self.draft, lines.values())
        # In another project than the exported one, the time of the export is unknown.
        since = self.embedded.stamp.revision if self.same_project else 0
        for base in missing:
            if line := lines.get(base.line):
                own: list[Node] = [*actions.get(line.id, ()), *dependants.get(line.id, ())]
                worked_on = any(
                    history.was_edited(node, since)
                    for node in (line, *own, *holders.get(line.id, ()))
                ) or any(
                    history.was_added(n.id, since) for n in (own if base.cells else [line, *own])
                )
                if context.drop(line, has_local_work=worked_on) == "conflict":
                    self._keep(base)
                    continue
            if line or base.dropped or base.is_added:
                self.next_bases.append(replace(base, dropped=True, refused={}))

    def _import_header(self, last: ReturnedRow | None) -> None:
        shown, exported = self.context.file.header or {}, self.embedded.document.header
        project = self.draft.one(self.context.project, Project)
        base = last.cells if last else exported
        taken, refused, base = self.edits.merge(project, base, project.header, shown, shown, None)
        if taken:
            self.draft.update(project, header=overlaid(project.header, taken))
        if refused or base != overlaid(exported, {}):
            self.next_bases.append(ReturnedRow(_HEADER, 0, base, refused=refused))


def _names_only_structure(row: FileRow) -> bool:
    return all(name in ("label", "function") or name.startswith("item.") for name in row.cells)
