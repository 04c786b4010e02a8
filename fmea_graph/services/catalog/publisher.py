"""Publishes a project's item as an entry, or updates that entry and keeps the catalogue's edits."""

from functools import cached_property

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.merge import decide, fields_of, preferred_side, with_fields
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Line, Project, Source
from fmea_graph.model.origin import Copy, Joins, Origin, as_runs
from fmea_graph.model.paths import path_text
from fmea_graph.model.values import LineValues
from fmea_graph.services.catalog import shared_fields
from fmea_graph.services.catalog.copy_structure import add_columns, bring_structure, free_labels
from fmea_graph.services.catalog.entries import Entry, entry_of, item_at, publications
from fmea_graph.services.catalog.fields import changes_in, conflict_in, gist, merge_shared
from fmea_graph.services.catalog.joins import join_move, pin
from fmea_graph.services.catalog.places import Places, below, path_key
from fmea_graph.services.catalog.report import CatalogDifference, State
from fmea_graph.services.catalog.sync import Prefer
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, rate_effect
from fmea_graph.services.graph.structure import Path

Publication = tuple[Source, Copy, Entry]


class Publisher:
    """A catalogue line's `published` is the base of its merge, with its path in the catalogue."""

    def __init__(
        self, draft: Draft, catalog: Project, entry: Entry, name: str | None, prefer: Prefer
    ) -> None:
        self.draft, self.catalog, self.entry = draft, catalog, entry
        self.prefer = preferred_side(prefer, theirs="local")
        earlier = [
            (source, copy, now)
            for source, copy in publications(draft, catalog.id, entry.project.id)
            if (now := entry_of(draft, entry.project, copy))
        ]
        self.root = self._root(earlier, name)
        self.overlapping = [publication for publication in earlier if self._agrees(publication)]
        self.taken = {k: v for _, copy, _ in self.overlapping for k, v in copy.pairs().items()}
        self.held = {n.id: n for n in draft.many(self.taken.values(), Line).values() if n.published}
        if not self.held and not item_at(draft, catalog, self.root):
            # The entry was removed as a whole, so publishing it again means all of it.
            self.taken = {}
        self.held_back = shared_fields.other_scales(entry.project, catalog)
        self.differences: list[CatalogDifference] = []
        self.moves: dict[int, tuple[Joins, Joins]] = {}
        self.rerated: dict[int, int] = {}

    def run(self) -> list[CatalogDifference]:
        draft = self.draft
        self._require_free_name()
        source, copy, whole = self._record()
        shared_fields.load_failures(draft, [*whole.lines, *self.held.values()])
        entry_values = shared_fields.as_entry(draft, whole.lines)
        among = {node for line in whole.lines for node in (line.id, line.mode)}
        new = [line for line in self.entry.lines if line.id not in self.taken]
        labels = free_labels(draft, self.catalog.id, new)
        for theirs in self.entry.lines:
            said = replace(entry_values[theirs.id], item_path=self._path(theirs))
            offer = Origin(theirs.id, 0, said, shared_fields.joins_of(draft, theirs, among))
            if theirs.id not in self.taken:
                self._add(source, offer, labels.get(theirs.id))
            elif line := self.held.get(self.taken[theirs.id]):
                self._renew(line, offer)
        self._drop({line.id for line in self.entry.lines})
        pin(draft, self.taken, self.moves)
        self._clear_ratings()
        for name in bring_structure(draft, self.catalog.id, self.entry, self.taken, self._place):
            self._report(None, "added", name)
        if self.differences or not draft.is_new(source.id):
            draft.put(replace(source, copy=replace(copy, taken=as_runs(self.taken))))
            add_columns(draft, source, new)
        else:
            draft.remove(source.id)
        return self.differences

    @cached_property
    def places(self) -> Places:
        view, lines = self.draft.stored, self.held.values()
        view.load_items(line.item for line in lines)
        paths = ((n.published.said.item_path, view.path(n.item)) for n in lines if n.published)
        return Places((), paths)

    def _root(self, earlier: list[Publication], name: str | None) -> Path:
        if name is not None:
            return (name.strip(),)
        same = [copy.path for _, copy, now in earlier if now.item == self.entry.item]
        return same[0] if same else self.entry.path[-1:]

    def _agrees(self, publication: Publication) -> bool:
        """One contains the other, and both put their common lines in the same place."""
        _, copy, other = publication
        if (rest := below(other.path, self.entry.path)) is not None:
            return path_key(copy.path + rest) == path_key(self.root)
        rest = below(self.entry.path, other.path)
        return rest is not None and path_key(self.root + rest) == path_key(copy.path)

    def _record(self) -> Publication:
        """The widest publication that holds this entry, or a new one."""
        entry, draft = self.entry, self.draft
        wider = [p for p in self.overlapping if len(p[2].path) <= len(entry.path)]
        if wider:
            return min(wider, key=lambda publication: len(publication[2].path))
        copy = Copy(
            self.catalog.id,
            self.catalog.version + 1,
            item=entry.item.id if entry.item else None,
            entry=entry.path,
            path=self.root,
            published_from=entry.project.id,
        )
        names = (entry.project.name, path_text(self.root) or None)
        source = Source(draft.new_id(self.catalog.id, Source), *names, has_tree=True, copy=copy)
        return draft.put(source), copy, entry

    def _require_free_name(self) -> None:
        """Two parts that share only a name must not become one entry."""
        known = {
            path_key(n.published.said.item_path[:1]) for n in self.held.values() if n.published
        }
        known |= {path_key(copy.path) for _, copy, _ in self.overlapping}
        tops = {self.root} if self.root else {self._path(line)[:1] for line in self.entry.lines}
        for top in sorted(top for top in tops if path_key(top) not in known):
            item = item_at(self.draft, self.catalog, top)
            if item and Entry(self.draft, self.catalog, item).lines:
                text = f"'{self.catalog.name}' has an entry '{top[0]}' that came from elsewhere."
                raise InputError(Message(text, Remedy.NAME_ENTRY))

    def _path(self, line: Line) -> Path:
        return self.root + (self.entry.inner_path(line.item) or ())

    def _place(self, inner: Path) -> Path:
        return self.places.of(self.root + inner)

    def _add(self, source: Source, offer: Origin, label: str | None) -> None:
        offer = replace(offer, said=shared_fields.holding_back(self.held_back, offer.said, None))
        said = replace(offer.said, label=label, item_path=self.places.of(offer.said.item_path))
        line = Line(self.draft.new_id(self.catalog.id, Line), said, source.id, published=offer)
        self.taken[offer.line] = self.draft.put(line).id
        if offer.joins != Joins():
            self.moves[line.id] = (Joins(), offer.joins)
        self._report(line, "added", gist(said))

    def _renew(self, line: Line, offer: Origin) -> None:
        base = line.published or offer
        said = shared_fields.holding_back(self.held_back, offer.said, base.said)
        fields = merge_shared(base.said, self._as_edited(line), said, self.prefer)
        values, changes = dict(fields.taken), changes_in(fields)
        if base.said.item_path != said.item_path:
            current = self.draft.stored.path(line.item)
            if (path := self.places.moved(current, base.said.item_path, said.item_path)) != current:
                values["item_path"] = path
                changes.append(f"moves to {path_text(path)}")
        old_joins, joins = join_move(line, base, offer, values)
        if joins != old_joins:
            self.moves[line.id] = (old_joins, joins)
            changes.append("its links inside the entry")
        if changes:
            self._report(line, "changed", "; ".join(changes))
        for name in fields.conflicts:
            self._report(
                line, "conflict", conflict_in(fields, name, "the catalogue", "the project")
            )
        if "severity" in values:
            self.rerated[line.id] = line.named_effects[0] if line.named_effects else 0
        # A conflict keeps its old base, so that it is listed until someone resolves it.
        said = with_fields(said, {n: fields_of(base.said).get(n) for n in fields.conflicts})
        edit_line(self.draft, line, values)
        self.draft.update(line, published=replace(offer, said=said, joins=joins))

    def _as_edited(self, line: Line) -> LineValues:
        """The line's values, with the severity that it was given in the catalogue."""
        effect = self.draft.find(line.named_effects[0], Failure) if line.named_effects else None
        rating = line.rating if line.rating is not None or not effect else effect.rating
        return line.said if rating is None else replace(line.said, severity=rating)

    def _clear_ratings(self) -> None:
        """A severity that was taken counts instead of the catalogue's own rating."""
        for line in self.draft.many(self.rerated, Line).values():
            self.draft.update(line, rating=None)
            if (effect := self.rerated[line.id]) in line.named_effects:
                rate_effect(self.draft, self.draft.one(effect, Failure), None)

    def _drop(self, staying: set[int]) -> None:
        for line in self.held.values():
            base = line.published
            if not base or base.line in staying or below(self.root, base.said.item_path) is None:
                continue
            edited = shared_fields.shared(self._as_edited(line)) != shared_fields.shared(base.said)
            outcome = decide(self.prefer, ours_changed=edited)
            if outcome == "conflict":
                message = "the project no longer has it, but it was edited in the catalogue"
                self._report(line, "conflict", message)
                continue
            del self.taken[base.line]
            if outcome == "kept":
                self.draft.update(line, published=None)
            else:
                self._report(line, "removed", gist(line.said))
                self.draft.remove(line.id)

    def _report(self, line: Line | None, state: State, message: str) -> None:
        public, label = (ids.public(line.id), line.label) if line else (None, None)
        name = self.catalog.name
        self.differences.append(CatalogDifference(name, name, public, label, state, message))
