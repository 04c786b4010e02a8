"""Publishes the changes made in a copy to the catalogue's own lines.

Severity is not published, since it depends on the product. Nor are names, moves and removals.
"""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.merge import Merge, differing, fields_of, preferred_side, with_fields
from fmea_graph.model.nodes import Failure, Line, Project, Source
from fmea_graph.model.origin import Copy, Joins, Origin, as_runs
from fmea_graph.model.values import LineValues
from fmea_graph.services.catalog import shared_fields
from fmea_graph.services.catalog.copy_structure import free_labels
from fmea_graph.services.catalog.entries import Entry, entry_of
from fmea_graph.services.catalog.fields import (
    changes_in,
    conflict_in,
    gist,
    merge_shared,
    texts_of,
    unresolved_conflicts,
)
from fmea_graph.services.catalog.joins import counterparts, pin
from fmea_graph.services.catalog.places import Places, below, path_key
from fmea_graph.services.catalog.report import CatalogDifference, State
from fmea_graph.services.catalog.sync import Prefer
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line
from fmea_graph.services.graph.structure import Path


class ChangePublisher:
    def __init__(self, draft: Draft, source: Source, copy: Copy, prefer: Prefer) -> None:
        self.draft, self.source, self.copy, self.prefer = draft, source, copy, prefer
        self.catalog = draft.one(copy.catalog, Project)
        self.held_back = shared_fields.other_scales(draft.project_of(source), self.catalog)
        self.taken = copy.pairs()
        lines = draft.many(self.taken.values(), Line).values()
        shared_fields.load_failures(draft, lines)
        self.held = {line.id: line.origin for line in lines if line.origin}
        self.paths = [(n.origin.said.item_path, draft.path(n.item)) for n in lines if n.origin]
        self.root = Places(copy.path, self.paths).of(())
        self.tops = {path_key(copied[:1]) for _, copied in self.paths}
        self.differences: list[CatalogDifference] = []

    def holds(self, path: Path) -> bool:
        """The item is the copy, or a part of it."""
        if self.root:
            return bool(self.held) and below(self.root, path) is not None
        return path_key(path[:1]) in self.tops

    def run(self, lines: Sequence[Line]) -> list[CatalogDifference]:
        draft = self.draft
        derive(draft)
        lines = list(draft.many([line.id for line in lines], Line).values())
        held = [line for line in lines if line.id in self.held]
        theirs = draft.many([self.held[line.id].line for line in held], Line)
        shared_fields.load_failures(draft, [*lines, *theirs.values()])
        for line in held:
            if entry_line := theirs.get(self.held[line.id].line):
                self._publish_line(line, self.held[line.id], entry_line)
        entry = None if self.copy.picked else entry_of(draft, self.catalog, self.copy)
        added = self._add(entry, [line for line in lines if self._is_new(line)]) if entry else {}
        self._join([*(line.id for line in held), *added])
        if entry:
            self._adopt(entry, added)
        return self.differences

    def _publish_line(self, line: Line, base: Origin, theirs: Line) -> None:
        ours = shared_fields.holding_back(self.held_back, _without_severity(line.said), base.said)
        now = shared_fields.as_copy(self.draft, theirs)
        unresolved = unresolved_conflicts(base.conflicts, line.said)
        prefer = preferred_side(self.prefer, theirs="local")
        fields = merge_shared(base.said, now, ours, prefer, unresolved)
        if fields.taken:
            self._report(theirs, "changed", "; ".join(changes_in(fields)))
            edit_line(self.draft, theirs, self._with_severities(theirs, fields))
        for name in fields.conflicts:
            self._report(
                theirs, "conflict", conflict_in(fields, name, "the catalogue", "the project")
            )
        # What both now say is the new base, or the catalogue's next change would be a conflict.
        mine, given = fields_of(shared_fields.shared(ours)), fields_of(now) | fields.taken
        changed = differing(fields_of(shared_fields.shared(base.said)), mine)
        agreed = {name: mine.get(name) for name in changed if mine.get(name) == given.get(name)}
        if agreed:
            conflicts = {name: v for name, v in base.conflicts.items() if name not in agreed}
            origin = replace(base, said=with_fields(base.said, agreed), conflicts=conflicts)
            self.draft.update(line, origin=origin)

    def _with_severities(self, theirs: Line, fields: Merge) -> dict[str, Any]:
        """A reworded effect keeps the catalogue's severity."""
        values = dict(fields.taken)
        if values.keys() & {"effect", "other_effects"}:
            rated = shared_fields.as_entry(self.draft, [theirs])[theirs.id]
            others = values.get("other_effects", rated.other_effects)
            known = dict(rated.other_effects)
            values["other_effects"] = tuple((text, known.get(text)) for text, _ in others)
            values |= {"severity": rated.severity} if "effect" in values else {}
        return values

    def _is_new(self, line: Line) -> bool:
        """The project's own line, on the copy's items. Lines without an item count if typed in."""
        path = self.draft.path(line.item)
        return line.origin is None and self.holds(path) and bool(path or line.source is None)

    def _add(self, entry: Entry, lines: list[Line]) -> dict[int, int]:
        """Gives, for each of the project's lines, the catalogue's line that it becomes."""
        draft = self.draft
        kept_back = set(self.taken.values())
        lines = [line for line in lines if line.id not in kept_back]
        if not lines:
            return {}
        back = Places(
            (), ((below(self.root, copied) or (), original) for original, copied in self.paths)
        )
        known = {(path_key(draft.path(n.item)), texts_of(n.said)): n.id for n in entry.lines}
        values = self._new_values(entry, lines)
        labels = free_labels(draft, self.catalog.id, lines)
        sources = draft.many({line.source for line in entry.lines}, Source).values()
        source = next((s.id for s in sources if s.copy and s.copy.published_from), None)
        added = {}
        for line in lines:
            path = entry.path + back.of(below(self.root, draft.path(line.item)) or ())
            twin = known.get((path_key(path), texts_of(line.said)))
            if twin is None:
                said = replace(values[line.id], label=labels.get(line.id), item_path=path)
                theirs = draft.put(Line(draft.new_id(self.catalog.id, Line), said, source))
                self._report(theirs, "added", gist(said))
                twin = theirs.id
            if twin not in self.taken:
                self.taken[twin], added[line.id] = line.id, twin
        return added

    def _new_values(self, entry: Entry, lines: list[Line]) -> dict[int, LineValues]:
        """An effect that the entry knows keeps the entry's severity."""
        draft = self.draft
        effects = draft.many({e for line in entry.lines for e in line.named_effects}, Failure)
        known = {f.key: f.stated_severity for f in effects.values() if f.kind == "effect"}
        inner = [*draft.many(self.held, Line).values(), *lines]
        modes = {line.mode for line in inner}
        own = [
            replace(n, linked_effects=tuple(modes.intersection(n.linked_effects))) for n in inner
        ]
        found = shared_fields.as_entry(draft, own)
        for line in lines:
            said = found[line.id]
            said = replace(said, severity=known.get(texts_of(said)[2], said.severity))
            found[line.id] = shared_fields.holding_back(self.held_back, said, None)
        return found

    def _join(self, line_ids: list[int]) -> None:
        """Makes in the catalogue the joins inside the copy that were made in the project."""
        draft = self.draft
        derive(draft)
        back = {copied: original for original, copied in self.taken.items()}
        lines = draft.many(line_ids, Line).values()
        ours = {line.id: shared_fields.joins_of(draft, line) for line in lines}
        nodes = counterparts(draft, back, ours.values())
        theirs = draft.many([back[line.id] for line in lines], Line)
        moves = {}
        for line in lines:
            base, joins = line.origin.joins if line.origin else Joins(), ours[line.id]
            new = Joins(
                joins.cause if nodes.get(joins.cause or 0) not in (None, base.cause) else None,
                tuple(n for n in joins.linked if n in nodes and nodes[n] not in base.linked),
            )
            if new != Joins() and back[line.id] in theirs:
                moves[back[line.id]] = (Joins(), new)
        pin(draft, back, moves)
        for now in draft.many(moves, Line).values():
            was = theirs[now.id]
            relinked = (now.cause_link, now.linked) != (was.cause_link, was.linked)
            if relinked and not draft.is_new(now.id):
                self._report(now, "changed", "its links inside the entry")

    def _adopt(self, entry: Entry, added: dict[int, int]) -> None:
        """The project's line becomes a copy of the new one, so an update does not repeat it."""
        draft = self.draft
        for ours, original in added.items():
            theirs = draft.one(original, Line)
            path = entry.inner_path(theirs.item) or ()
            said = replace(shared_fields.as_copy(draft, theirs), item_path=path)
            version = self.catalog.version + (self.catalog.kind == "catalog")
            draft.update(
                draft.one(ours, Line),
                origin=Origin(original, version, said, shared_fields.joins_of(draft, theirs)),
                default_severity=None if "severity" in self.held_back else theirs.severity,
            )
        draft.update(self.source, copy=replace(self.copy, taken=as_runs(self.taken)))

    def _report(self, line: Line, state: State, message: str) -> None:
        name, public = self.catalog.name, ids.public(line.id)
        self.differences.append(CatalogDifference(name, name, public, line.label, state, message))


def _without_severity(said: LineValues) -> LineValues:
    others = tuple((text, None) for text, _ in said.other_effects)
    return replace(said, severity=None, other_effects=others)
