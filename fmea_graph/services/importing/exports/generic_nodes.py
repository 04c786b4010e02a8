"""Imports the nodes of each kind that has no code of its own, by its declaration."""

from typing import Any

from msgspec.structs import asdict

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import GENERIC_KINDS, TYPE_OF_REF, Ref
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.merge import Fields, differing, fields_of, with_fields
from fmea_graph.model.nodes import Node, Project
from fmea_graph.services.exporting.document import ref_to
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.refs import Finder, identity, worded
from fmea_graph.services.importing.removed_rows import generic_dependants


def import_generic_nodes(context: Reimport) -> dict[int, Any]:
    """For a derived draft. Gives each node's entry; its links are left to `links.py`."""
    # Every node has its id before any looks for its owner, which may be of a later kind.
    kinds = [_KindImport(context, name) for name in GENERIC_KINDS]
    entries = {node_id: entry for kind in kinds for node_id, entry in kind.entries.items()}
    find = Finder(context)
    waiting = [(kind, node_id) for kind in kinds for node_id in kind.entries]
    while len(left := [(k, i) for k, i in waiting if not k.place(i, find)]) < len(waiting):
        waiting = left
    for kind, node_id in waiting:
        owner = getattr(entries[node_id], kind.owner_field)
        if context.draft.find(node_id, Node) and find(owner):
            context.merged.notes.append(f"A {kind.name} cannot be moved under {worded(owner)}.")
        else:
            context.lost.append(f"the {kind.name} of {worded(owner)}")
    for kind in kinds:
        kind.drop_missing()
    return entries


class _KindImport:
    def __init__(self, context: Reimport, name: str) -> None:
        self.context, self.draft, self.name = context, context.draft, name
        self.kind = KINDS[GENERIC_KINDS[name]]
        self.owner_field = self.kind.owner.field if self.kind.owner else ""
        self.references = {"id", *(reference.field for reference in self.kind.stated)}
        self.left_out = self.references | self.kind.type.DERIVED | set(self.kind.bookkeeping)
        self.free = {node.id: node for node in self.draft.all(context.project, self.kind.type)}
        document = context.file.document
        # Lines show whether a project is related. Without any, its name has to do.
        has_name = document.name == self.draft.one(context.project, Project).name
        self.trusts_ids = context.related or (has_name and not document.lines)
        self.entries: dict[int, Any] = {}
        """By the id of its node."""
        self.listed = getattr(document.nodes, name, ())
        self._pair(self.listed)

    def _pair(self, entries: Any) -> None:
        """Unchanged entries come first, so that one which was copied keeps its id."""
        context = self.context
        context.history.load([context.id_of(self.kind.type, entry.id) for entry in entries])
        rest = [entry for entry in entries if not self._pair_by_id(entry, is_changed=False)]
        alike: dict[object, list[int]] = {}
        for node in self.free.values():
            owner = self.draft.find(_owner_of(node) or 0, Node)
            key = self._key(node, ref_to(self.draft, owner, context.project) if owner else None)
            alike.setdefault(key, []).append(node.id)
        changed = []
        for entry in rest:
            if nodes := alike.get(self._key(entry, getattr(entry, self.owner_field, None))):
                self._assign(entry, nodes.pop(0))
            else:
                changed.append(entry)
        for entry in sorted(changed, key=lambda entry: entry.id or ids.SERIALS):
            if not self._pair_by_id(entry, is_changed=True):
                self._assign(entry, context.new_id(self.kind.type, entry.id))

    def _pair_by_id(self, entry: Any, *, is_changed: bool) -> bool:
        """True also if the node was removed in the project and stays removed."""
        node_id = self.context.id_of(self.kind.type, entry.id) if self.trusts_ids else 0
        versions = self.context.history.versions(node_id, self.kind.type) if node_id else []
        if not versions or node_id in self.entries:
            return False
        # Two copies of a project may each have given this id to a node of their own.
        values = self._values(entry)
        most = max(1, sum(map(bool, values.values())) // 2) if is_changed else 0
        if all(len(differing(values, self._values(version))) > most for version in versions):
            return False
        if node_id not in self.free:
            return not self.context.restores(versions[-1], is_changed=is_changed)
        self._assign(entry, node_id)
        return True

    def _assign(self, entry: Any, node_id: int) -> None:
        self.entries[node_id] = entry
        self.context.others.setdefault((self.name, entry.id), node_id)
        if node := self.free.pop(node_id, None):
            taken = self.context.incoming_changes(node, self._values(entry), self._values)
            self.draft.put(with_fields(node, taken))

    def place(self, node_id: int, find: Finder) -> bool:
        """Adds a node, or moves it to the owner that its entry names. False if it has to wait."""
        entry, owner = self.entries[node_id], None
        ref: Ref | None = getattr(entry, self.owner_field, None)
        if ref and self.kind.owner:
            fits = not ref.project and issubclass(TYPE_OF_REF[ref.kind], self.kind.owner.to)
            if not (owner := find(ref) if fits else None):
                return False
        if node := self.draft.find(node_id, self.kind.type):
            return self._move(node, owner)
        values = {n: value for n, value in asdict(entry).items() if n not in self.references}
        values |= {self.owner_field: owner} if owner else {}
        node = self.draft.put(self.kind.type(node_id, **values))
        if not self.draft.is_new(self.context.project):
            self.context.difference(node, f"{self.name} added")
        return True

    def _move(self, node: Node, owner: int | None) -> bool:
        def field(other: int | None) -> Fields:
            return {self.owner_field: other and ids.public(other)}

        above = owner
        while above and above != node.id:
            above = _owner_of(self.draft.one(above, Node))
        if above:  # It would own itself, unless another move comes first.
            return False
        if self.context.incoming_changes(node, field(owner), lambda old: field(_owner_of(old))):
            self.draft.update(node, **{self.owner_field: owner})
        return True

    def drop_missing(self) -> None:
        """The nodes that were exported and are no longer in the file."""
        context = self.context
        if self.trusts_ids and context.is_yaml:
            named = {context.id_of(self.kind.type, entry.id) for entry in self.listed}
            missing = [
                n for n in self.free.values() if n.id not in named and not context.is_later(n)
            ]
            dependants = generic_dependants(self.draft, missing)
            for node in missing:
                added = any(map(context.is_later, dependants.get(node.id, ())))
                context.drop(node, has_local_work=added or context.history.was_edited(node, 0))

    def _values(self, record: Any) -> Fields:
        """Of a node or an entry: the fields that are merged as they are."""
        return {n: v for n, v in fields_of(record).items() if n.split(".")[0] not in self.left_out}

    def _key(self, record: Any, owner: Ref | None) -> object:
        return repr(sorted(self._values(record).items())), owner and identity(owner)


def _owner_of(node: Node) -> int | None:
    owner = KINDS[type(node)].owner
    return getattr(node, owner.field) if owner else None
