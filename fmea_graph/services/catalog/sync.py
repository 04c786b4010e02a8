"""Updates one copy from its catalogue. A first use is an update of an empty copy."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Literal

import msgspec
from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.merge import fields_of, preferred_side
from fmea_graph.model.nodes import Line, Project, Source
from fmea_graph.model.origin import Copy, Joins, Origin, as_runs
from fmea_graph.model.paths import path_text
from fmea_graph.services.catalog import shared_fields
from fmea_graph.services.catalog.copy_structure import add_columns, bring_structure, free_labels
from fmea_graph.services.catalog.entries import entry_of
from fmea_graph.services.catalog.fields import (
    as_json,
    change,
    changes_in,
    conflict_in,
    gist,
    merge_shared,
    texts_of,
    unresolved_conflicts,
)
from fmea_graph.services.catalog.joins import join_move, pin
from fmea_graph.services.catalog.places import Places, path_key
from fmea_graph.services.catalog.report import CatalogDifference, State
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, remove_lines
from fmea_graph.services.graph.structure import Path

Prefer = Literal["catalog", "local"] | None
Removed = Literal["keep", "delete"] | None
Held = tuple[Line, Origin]


class Choices(msgspec.Struct, frozen=True):
    prefer: Prefer = None
    """Resolves conflicts. Without it, the project's value is kept and the conflict is flagged."""
    removed: Removed = None
    """What to do with lines that the catalogue dropped. Without it, they are flagged."""
    only: Collection[int] | None = None
    """The catalogue's lines to look at."""


class CopySync:
    """Call `merge` for each copy, then `join` for each, so that the draft is derived only once."""

    def __init__(self, draft: Draft, source: Source, copy: Copy, choices: Choices) -> None:
        self.draft, self.source, self.copy, self.choices = draft, source, copy, choices
        self.project = draft.project_of(source)
        self.catalog = draft.find(copy.catalog, Project)
        self.catalog_name = self.catalog.name if self.catalog else source.file
        self.version = self.catalog.version if self.catalog else copy.version
        self.entry = entry_of(draft, self.catalog, copy) if self.catalog else None
        self.held_back = shared_fields.other_scales(self.catalog or self.project, self.project)
        self.taken = copy.pairs()
        self.differences: list[CatalogDifference] = []
        self.moves: dict[int, tuple[Joins, Joins]] = {}
        self.renewed = False

    def merge(self) -> None:
        only = self.choices.only
        held = self._held(self.taken if only is None else [i for i in only if i in self.taken])
        theirs = self.draft.many([origin.line for _, origin in held], Line)
        shared_fields.load_failures(self.draft, theirs.values())
        self.draft.load_items(line.item for line, _ in held)
        for line, origin in held:
            if origin.line in theirs:
                self._follow(line, origin, theirs[origin.line])
        lost = [(line, origin) for line, origin in held if origin.line not in theirs]
        new = self._new_lines() if lost or not self.copy.picked else []
        dropped = self._rebind(lost, new)
        if not self.copy.picked:
            self.add([line for line in new if line.id not in self.taken])
        self._drop(dropped)

    def add(self, lines: Sequence[Line]) -> None:
        draft, project = self.draft, self.project.id
        shared_fields.load_failures(draft, lines)
        labels = free_labels(draft, project, lines)
        for theirs in lines:
            origin = self._offer(theirs, None)
            path = self.places.of(origin.said.item_path)
            line = Line(
                draft.new_id(project, Line),
                replace(origin.said, label=labels.get(theirs.id), item_path=path),
                self.source.id,
                default_severity=None if "severity" in self.held_back else theirs.severity,
                origin=origin,
            )
            self.taken[theirs.id] = draft.put(line).id
            if origin.joins != Joins():
                self.moves[line.id] = (Joins(), origin.joins)
            self._report(line, "added", gist(line.said))
        add_columns(draft, self.source, lines)

    def join(self) -> None:
        draft = self.draft
        before = draft.many(self.moves, Line)
        pin(draft, self.taken, self.moves)
        for line in draft.many([i for i in self.moves if not draft.is_new(i)], Line).values():
            if _by_hand(line) != _by_hand(before[line.id]):
                self._report(line, "changed", "its links inside the entry")
        whole = self.choices.only is None
        if self.entry and whole and not self.copy.picked:
            added = bring_structure(draft, self.project.id, self.entry, self.taken, self.places.of)
            for name in added:
                self._report(None, "added", name)
        copy = replace(self.copy, taken=as_runs(self.taken))
        if self.entry and self.entry.item:
            copy = replace(copy, item=self.entry.item.id)
        if whole and (self.renewed or copy != self.copy):
            copy = replace(copy, version=self.version)
        draft.update(self.source, copy=copy)

    @cached_property
    def places(self) -> Places:
        """As they were before this update."""
        view = self.draft.stored
        lines = view.many(self.copy.pairs().values(), Line).values()
        view.load_items(line.item for line in lines)
        paths = ((n.origin.said.item_path, view.path(n.item)) for n in lines if n.origin)
        return Places(self.copy.path, paths)

    def _held(self, theirs: Collection[int]) -> list[Held]:
        lines = self.draft.many(sorted(self.taken[i] for i in theirs), Line).values()
        return [(n, n.origin) for n in lines if n.origin and n.project == self.project.id]

    def _new_lines(self) -> list[Line]:
        entry, only = self.entry, self.choices.only
        if entry is None:
            return []
        if only is None:
            return [line for line in entry.lines if line.id not in self.taken]
        lines = self.draft.many(sorted(i for i in only if i not in self.taken), Line).values()
        ours = [line for line in lines if line.project == entry.project.id]
        return [line for line in ours if entry.inner_path(line.item) is not None]

    def _rebind(self, lost: list[Held], new: list[Line]) -> list[Held]:
        """A line that the catalogue removed and added again is the same. Gives the others."""
        shared_fields.load_failures(self.draft, new if lost else [])
        twins: dict[object, list[Line]] = {}
        for theirs in reversed(new) if lost else ():
            twins.setdefault(_identity(self._offer(theirs, None)), []).append(theirs)
        dropped = []
        for line, origin in lost:
            if found := twins.get(_identity(origin)):
                theirs = found.pop()
                self.taken[theirs.id] = self.taken.pop(origin.line)
                self._follow(line, origin, theirs)
            else:
                dropped.append((line, origin))
        return dropped

    def _offer(self, theirs: Line, base: Origin | None) -> Origin:
        """What the catalogue says now. A line that has left the entry keeps its place."""
        earlier = base.said if base else None
        said = shared_fields.holding_back(
            self.held_back, shared_fields.as_copy(self.draft, theirs), earlier
        )
        path = self.entry.inner_path(theirs.item) if self.entry else None
        path = earlier.item_path if path is None and earlier else path
        said = replace(said, item_path=path or ())
        return Origin(theirs.id, self.version, said, shared_fields.joins_of(self.draft, theirs))

    def _follow(self, line: Line, base: Origin, theirs: Line) -> None:
        new = self._offer(theirs, base)
        unresolved = unresolved_conflicts(base.conflicts, line.said)
        prefer = preferred_side(self.choices.prefer, theirs="catalog")
        fields = merge_shared(base.said, line.said, new.said, prefer, unresolved)
        values, changes = dict(fields.taken), changes_in(fields)
        if path := self._new_path(line, base.said.item_path, new.said.item_path):
            values["item_path"] = path
            changes.append(f"moves to {path_text(path)}")
        old_joins, joins = join_move(line, base, new, values)
        if joins != old_joins:
            self.moves[line.id] = (old_joins, joins)
        if base.removed:
            changes.append("is back in the catalogue")
        severity = line.default_severity if "severity" in self.held_back else theirs.severity
        if severity != line.default_severity:
            changes.append(change("default_severity", line.default_severity, severity))
        if changes:
            self._report(line, "changed", "; ".join(changes))
        for name in fields.conflicts:
            changed = fields_of(base.said).get(name) != fields.theirs.get(name)
            message = conflict_in(fields, name, "the project", "the catalogue")
            self._report(line, "conflict", message, pending=changed or name not in unresolved)
        conflicts = {name: as_json(fields.ours.get(name)) for name in fields.conflicts}
        new = replace(new, joins=joins, conflicts=conflicts)
        if changes or replace(new, version=base.version) != base:
            line = edit_line(self.draft, line, values)
            self.draft.update(line, default_severity=severity, origin=new)
            self.renewed = True

    def _new_path(self, line: Line, old: Path, new: Path) -> Path | None:
        if old == new:
            return None
        current = self.draft.stored.path(line.item)
        moved = self.places.moved(current, old, new)
        return moved if moved != current else None

    def _drop(self, lines: list[Held]) -> None:
        choice = self.choices.removed
        fates = {"keep": "it stays as the project's own", "delete": "it is deleted in the project"}
        message = f"the catalogue no longer has it; {fates.get(choice or '', 'it stays, flagged')}"
        for line, origin in lines:
            self._report(line, "removed", message, pending=bool(choice) or not origin.removed)
            flagged = replace(origin, removed=True, conflicts={})
            self.draft.update(line, origin=None if choice else flagged)
            self.renewed |= not origin.removed
        if choice == "delete":
            remove_lines(self.draft, [line for line, _ in lines])

    def _report(self, line: Line | None, state: State, message: str, pending: bool = True) -> None:
        public, label = (ids.public(line.id), line.label) if line else (None, None)
        names = (self.project.name, self.catalog_name)
        self.differences.append(CatalogDifference(*names, public, label, state, message, pending))


def _identity(origin: Origin) -> tuple[Path, Path]:
    return path_key(origin.said.item_path), texts_of(origin.said)


def _by_hand(line: Line) -> tuple[object, ...]:
    return line.cause_link, line.linked, line.cut
