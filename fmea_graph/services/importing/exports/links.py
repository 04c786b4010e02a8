"""Imports a document's links, as `model/kinds.py` declares them, and its ratings of effects."""

from collections.abc import Iterable, Mapping
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import TYPE_OF_REF, FailureEntry, Ref
from fmea_graph.model.kinds import KINDS, Link, Reference
from fmea_graph.model.merge import Fields
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node, Project
from fmea_graph.model.text import text_key
from fmea_graph.model.wording import field_name
from fmea_graph.services.exporting.document import ref_to
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.refs import Finder, worded


class LinkImport:
    def __init__(self, context: Reimport) -> None:
        self.context, self.draft, self.find = context, context.draft, Finder(context)
        self.may_delete = context.related and context.is_yaml

    def run(self, generic: Mapping[int, Any]) -> None:
        """For a derived draft. `generic` has the entry of each node of a generic kind."""
        context, document = self.context, self.context.file.document
        failures = [(entry.failure, entry) for entry in document.failures]
        # Links by hand come first, since they may make the failures that the others name.
        self._merge({i: document.lines[at] for at, i in context.lines.items()})
        self._merge(self._found(failures, Failure), only="linked")
        derive(self.draft)
        self.find = Finder(context)
        for ref in (ref for ref, _ in failures if not self._found([(ref, None)], Failure)):
            context.lost.append(f"the rating or links of {worded(ref)}")
        parts = [(entry.part, entry) for entry in document.structure]
        for kind, entries in ((Failure, failures), (Item, parts), (Function, parts)):
            nodes = self.draft.all(context.project, kind) if self.may_delete else ()
            unlisted = dict.fromkeys(node.id for node in nodes if _fields(node))
            self._merge(unlisted | self._found(entries, kind), skip="linked")
        self._merge(generic)

    def _found(self, entries: Iterable[tuple[Ref, Any]], kind: type[Node]) -> dict[int, Any]:
        own = (
            pair for pair in entries if TYPE_OF_REF[pair[0].kind] is kind and not pair[0].project
        )
        return {node_id: entry for ref, entry in own if (node_id := self.find(ref))}

    def _merge(self, entries: Mapping[int, Any], *, only: str = "", skip: str = "") -> None:
        """`only` and `skip` name a field. A node whose entry is None loses all of its links."""
        work = []
        for node in self.draft.many(entries, Node).values():
            entry, ours = entries[node.id], _fields(node)
            theirs = {} if self.may_delete else dict(ours)
            for name in ("rating", *_LINKS[type(node)]):
                if entry and (name != only if only else name == skip):
                    theirs |= {n: v for n, v in ours.items() if n.partition(".")[0] == name}
                elif getattr(entry, name, None) is not None:
                    theirs |= self._given(node, entry, name)
            if theirs != ours:
                work.append((node, theirs))
        self.context.history.load([node.id for node, _ in work])
        for node, theirs in work:
            if taken := self.context.incoming_changes(node, theirs, _fields, words=self._words):
                self._apply(node, _fields(node) | taken, entries[node.id])

    def _given(self, node: Node, entry: Any, name: str) -> Fields:
        """One field of an entry, in the form of `_fields`."""
        if name not in _LINKS[type(node)]:
            return {name: entry.rating} if isinstance(entry, FailureEntry) else {}
        reference, fields = _LINKS[type(node)][name], {}
        pairs: Any = reference.pairs(entry)
        for ref, carried in pairs:
            other = self._other_end(reference, ref)
            if other is None and reference.is_work:
                self.context.lost.append(f"the link from {self._name(node.id)} to {worded(ref)}")
            elif other not in (None, node.id):
                fields[f"{name}.{other}"] = _value(reference, carried)
        return fields

    def _other_end(self, reference: Reference, ref: Ref) -> int | None:
        by_hand = reference.link is Link.BY_HAND
        allowed = (Failure, Line) if by_hand and reference.to is Node else reference.to
        found = self.find(ref) if issubclass(TYPE_OF_REF[ref.kind], allowed) else None
        if found and by_hand and reference.is_work and not self._shares_scale(found):
            return None
        if found and reference.field == "cause_link":
            return found if ref.kind == self.draft.one(found, Failure).kind == "mode" else None
        is_own_effect = ref.kind == "effect" and not ref.project and text_key(ref.name or "")
        if not found and by_hand and reference.field == "linked" and is_own_effect:
            # An end effect that no line names is kept by its links alone.
            found = self.draft.new_id(self.context.project, Failure)
            effect = self.draft.put(Failure(found, ref.name or "", "effect", None, ref.stated))
            self.find.remember(ref, effect)
        return found

    def _shares_scale(self, node_id: int) -> bool:
        """One project cannot inherit from another that rates severity over another range."""
        projects = self.draft.many({self.context.project, ids.project_of(node_id)}, Project)
        return len({project.profile.limits("severity") for project in projects.values()}) == 1

    def _apply(self, node: Node, fields: Fields, entry: Any) -> None:
        values: Fields = {}
        for name, reference in _LINKS[type(node)].items():
            pairs = [
                (int(field.partition(".")[2]), None if value == "" else value)
                for field, value in fields.items()
                if value is not None and field.startswith(f"{name}.")
            ]
            is_single = not isinstance(getattr(node, name), tuple)
            values[name] = reference.value_of(node, dict(pairs[-1:] if is_single else pairs))
        if isinstance(node, Failure) and (rating := fields.get("rating")) != node.rating:
            over = (
                node.stated_severity if not entry or entry.rated_over is None else entry.rated_over
            )
            values |= {"rating": rating, "rated_over": None if rating is None else over}
        self.draft.update(node, **values)

    def _words(self, field: str) -> str:
        name, _, other = field.partition(".")
        return f"{field_name(name)} {self._name(int(other))}" if other else name

    def _name(self, node_id: int) -> str:
        node = self.draft.find(node_id, Node)
        if node is None or isinstance(node, Line):
            return f"line {node.label}" if node else ids.public(node_id)
        return worded(ref_to(self.draft, node, self.context.project))


_LINKS = {kind.type: {r.field: r for r in kind.links} for kind in KINDS.values()}


def _fields(node: Node) -> Fields:
    """One field for each link, such as `linked.14000000007`, so that each is merged by itself."""
    fields = {
        f"{name}.{other}": _value(reference, carried)
        for name, reference in _LINKS[type(node)].items()
        for other, carried in reference.pairs(node)
    }
    if isinstance(node, Failure) and node.rating is not None:
        fields["rating"] = node.rating
    return fields


def _value(reference: Reference, carried: Any) -> Any:
    """Never None, which means that there is no link."""
    return "yes" if not reference.carries else "" if carried is None else carried
