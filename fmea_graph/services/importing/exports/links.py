"""Brings a document's structure, links by hand and re-rated effects into a project."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import FailureEntry, LineEntry, PartEntry, Ref
from fmea_graph.model.nodes import Failure, Function, Item, Line, N, Node, Project
from fmea_graph.model.text import text_key
from fmea_graph.model.wording import field_name
from fmea_graph.services.exporting.document import ref_to
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.history import Fields
from fmea_graph.services.importing.exports.refs import Finder, worded

_FAILURES = ("mode", "cause", "effect", "next-effect")
_ENDS = {
    "cause_link": ("mode",),
    "linked": (*_FAILURES, "line"),
    "cut": (*_FAILURES, "line"),
    "influences": _FAILURES,
    "interfaces": ("item",),
    "contributes": ("function",),
    "supports": ("function",),
}
"""Each field that holds links, with what they may lead to."""
_VALUED = ("influences", "interfaces", "contributes")


def _links(node: Node) -> Fields:
    """One field for each link, such as `linked.14000000007`, so that each is merged by itself."""
    fields: Fields = {}
    for name in _ENDS.keys() & node.__struct_fields__:
        held = getattr(node, name)
        if name == "cause_link":
            fields |= {f"{name}.{held}": "yes"} if held else {}
        elif name in _VALUED:
            fields |= {f"{name}.{other}": "" if value is None else value for other, value in held}
        else:
            fields |= {f"{name}.{other}": "yes" for other in held}
    if isinstance(node, Failure) and node.rating is not None:
        fields["rating"] = node.rating
    return fields


def take_structure(context: Reimport) -> None:
    """Before the lines are placed, since a bare name joins the item that the tree has."""
    draft, parts = context.draft, [entry.part for entry in context.file.document.structure]
    tree = Tree(draft, context.project, [name for part in parts for name in part.item])
    find = Finder(context)
    gone = _Gone(context)
    kept = [part for part in parts if part.kind in ("item", "function")]
    for part in [part for part in kept if not context.related or find(part) or not gone(part)]:
        node_id = find(part) if context.related else None
        if node_id is None:
            item = tree.item(tuple(filter(text_key, part.item)))
            node_id = item if part.kind == "item" else tree.function(item, part.name)
            if context.related:
                context.difference(draft.one(node_id, Node), f"{part.kind} added")
        draft.update(draft.one(node_id, Node), kept=True)


class _Gone:
    """Whether an item or a function was here once, and has been removed or renamed."""

    def __init__(self, context: Reimport) -> None:
        self.context = context

    def __call__(self, part: Ref) -> bool:
        own = (Function, part.name) if part.kind == "function" else (Item, "".join(part.item[-1:]))
        names = [own, *((Item, name) for name in part.item)]
        return any((kind, text_key(name or "")) in self._names for kind, name in names)

    @cached_property
    def _names(self) -> set[tuple[type[Node], str | None]]:
        context, found = self.context, set[tuple[type[Node], str | None]]()
        for kind in (Item, Function):
            base = ids.base(context.project, kind.KIND)
            used = range(base + 1, context.draft.reader.last_id(base) + 1)
            context.history.load(used)
            now = {node.id: node for node in context.draft.all(context.project, kind)}
            for node_id in used:
                latest = now.get(node_id)
                past = context.history.states(node_id, Node)
                found |= {(kind, n.key) for n in past if latest is None or _moved(n, latest)}
        return found


def _moved(old: Node, new: Node) -> bool:
    return (old.key, getattr(old, "parent", None)) != (new.key, getattr(new, "parent", None))


class Links:
    def __init__(self, context: Reimport) -> None:
        self.context, self.draft, self.document = context, context.draft, context.file.document
        self.whole = context.related and context.by_hand
        """What the document lacks may have been deleted in it."""

    def take(self) -> None:
        """Each step may make the failures that the next one names."""
        context, draft, document = self.context, self.draft, self.document
        derive(draft)
        self.find = Finder(context)
        lines = draft.many(context.lines.values(), Line)
        self._merge({i: document.lines[at] for at, i in context.lines.items() if i in lines}, Line)
        self._merge_named(document.failures, Failure, only_links=True)
        derive(draft)
        self.find = Finder(context)
        self._merge_named(document.failures, Failure)
        self._merge_named([e for e in document.structure if e.part.kind == "item"], Item)
        self._merge_named([e for e in document.structure if e.part.kind == "function"], Function)

    def _merge_named(
        self,
        entries: Iterable[FailureEntry | PartEntry],
        kind: type[N],
        *,
        only_links: bool = False,
    ) -> None:
        named: dict[int, Any] = {}
        if self.whole and not only_links:
            named = {
                node.id: None for node in self.draft.all(self.context.project, kind) if _links(node)
            }
        for entry in entries:
            ref = entry.failure if isinstance(entry, FailureEntry) else entry.part
            node_id = self.find(ref) if ref.project is None else None
            if node_id and self.draft.find(node_id, kind):
                named[node_id] = entry
            elif isinstance(entry, FailureEntry) and not only_links:
                self.context.lost.append(f"what is said of {worded(ref)}")
        self._merge(named, kind, only_links=only_links)

    def _merge(self, entries: dict[int, Any], kind: type[N], *, only_links: bool = False) -> None:
        context = self.context
        work = []
        for node in self.draft.many(entries, kind).values():
            ours, theirs = _links(node), self._wanted(node, entries[node.id], only_links)
            if kind is Failure and entries[node.id]:  # its links are taken first, the rest later
                theirs |= {n: v for n, v in ours.items() if n.startswith("linked.") != only_links}
            if not self.whole:
                theirs = ours | theirs
            if theirs != ours:
                work.append((node, theirs))
        context.history.load([node.id for node, _ in work])
        for node, theirs in work:
            if taken := context.incoming_changes(node, theirs, _links, words=self._words):
                self._apply(node, _links(node) | taken, entries[node.id])

    def _wanted(
        self, node: Node, entry: LineEntry | FailureEntry | PartEntry | None, only_links: bool
    ) -> Fields:
        fields: Fields = {}
        for name in (name for name in _ENDS if name in node.__struct_fields__):
            held = getattr(entry, name, None)
            if not held or (isinstance(node, Failure) and only_links != (name == "linked")):
                continue
            pairs = (
                held
                if name in _VALUED
                else [(ref, "yes") for ref in ([held] if isinstance(held, Ref) else held)]
            )
            for ref, value in pairs:
                other = self._end(name, ref)
                if other is None and name != "cut":
                    self.context.lost.append(
                        f"the link from {self._name(node.id)} to {worded(ref)}"
                    )
                elif other is not None and other != node.id:
                    fields[f"{name}.{other}"] = "" if value is None else value
        if isinstance(entry, FailureEntry) and entry.rating is not None and not only_links:
            fields["rating"] = entry.rating
        return fields

    def _end(self, name: str, ref: Ref) -> int | None:
        found = self.find(ref) if ref.kind in _ENDS[name] else None
        if found and name in ("linked", "cause_link") and not self._shares_scale(found):
            return None
        if found and name == "cause_link" and self.draft.one(found, Failure).kind != "mode":
            return None
        if (
            not found
            and name == "linked"
            and ref.kind == "effect"
            and not ref.project
            and text_key(ref.name or "")
        ):
            # An end effect that no line names is kept by its links alone.
            node_id = self.draft.new_id(self.context.project, Failure)
            effect = self.draft.put(Failure(node_id, ref.name or "", "effect", None, ref.stated))
            self.find.remember(ref, effect)
            return node_id
        return found

    def _shares_scale(self, node_id: int) -> bool:
        """One project cannot inherit from another that rates severity over another range."""
        projects = self.draft.many({self.context.project, ids.project_of(node_id)}, Project)
        return len({project.profile.limits("severity") for project in projects.values()}) == 1

    def _apply(self, node: Node, fields: Fields, entry: Any) -> None:
        held: dict[str, list[Any]] = {name: [] for name in _ENDS if name in node.__struct_fields__}
        for field, value in fields.items():
            name, _, other = field.partition(".")
            if value is not None and other:
                held[name].append(
                    (int(other), None if value == "" else value) if name in _VALUED else int(other)
                )
        values: dict[str, Any] = {name: tuple(links) for name, links in held.items()}
        if isinstance(node, Line):
            values["cause_link"] = next(reversed(held["cause_link"]), None)
        if isinstance(node, Failure) and (rating := fields.get("rating")) != node.rating:
            over = (
                entry.rated_over if entry and entry.rated_over is not None else node.stated_severity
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
