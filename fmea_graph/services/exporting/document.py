"""Reads all that is stated of a project into a document."""

import hashlib
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec.structs import asdict, replace

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import (
    ENTRY_TYPES,
    GENERIC_KINDS,
    ActionEntry,
    Document,
    FailureEntry,
    GenericNodes,
    LineEntry,
    OriginEntry,
    PartEntry,
    Ref,
    SourceEntry,
    Stamp,
    local,
    moved,
)
from fmea_graph.model.exchange.versions import lowest_format
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project, Source
from fmea_graph.model.origin import Copy, as_runs
from fmea_graph.services.graph.sheet_rows import removed_rows
from fmea_graph.services.graph.view import View

E = TypeVar("E", bound=msgspec.Struct)


def document_of(view: View, project: Project, lines: Sequence[Line]) -> Document:
    """`lines` are the project's, in sheet order."""
    parts: list[Item | Function] = [*view.all(project.id, Item), *view.all(project.id, Function)]
    failures = view.all(project.id, Failure)
    actions: dict[int, list[Action]] = {}
    for action in view.all(project.id, Action):
        actions.setdefault(action.line, []).append(action)
    entries = _Entries(view, project.id)
    worked = (f for f in failures if f.rating is not None or f.linked or f.influences)
    generic = {
        name: tuple(entries.of(node, ENTRY_TYPES[name]) for node in nodes)
        for name, kind in GENERIC_KINDS.items()
        if (nodes := view.all(project.id, kind))
    }
    document = Document(
        1,
        project.name,
        project.kind,
        project.header,
        project.profile,
        project.checks_off,
        last_line=max((ids.serial_of(line.id) for line in lines), default=0),
        last_action=max((ids.serial_of(own[-1].id) for own in actions.values()), default=0),
        last_ids={name: own[-1].id for name, own in generic.items()},
        sources=tuple(
            entries.source(s) for s in view.all(project.id, Source) if s.returned is None
        ),
        structure=tuple(entries.of(p, PartEntry, part=entries.ref(p.id)) for p in parts if p.kept),
        failures=tuple(sorted(map(entries.failure, worked), key=lambda e: _order(e.failure))),
        nodes=GenericNodes(**generic) if generic else None,
        lines=tuple(entries.line(line, actions.get(line.id, ())) for line in lines),
    )
    return replace(document, fmea_graph=lowest_format(document))


def stamp_of(view: View, project: Project) -> Stamp:
    revision = view.reader.revision()
    return Stamp(project.id, revision, proof_of(view, project.id, revision))


def proof_of(view: View, project: int, revision: int) -> str:
    record = view.reader.changes(after=revision - 1)[:1]
    return hashlib.sha256(msgspec.json.encode([project, record])).hexdigest()[:10]


def ref_to(view: View, node: Node, home: int) -> Ref:
    project = None if node.project == home else view.project_of(node).name
    if isinstance(node, Item):
        return Ref("item", item=view.path(node.id), project=project)
    if isinstance(node, Function):
        return Ref("function", node.name, view.path(node.item), project=project)
    if isinstance(node, Line):
        said, serial = node.said, ids.serial_of(node.id)
        return Ref("line", said.mode, line=serial, cause=said.cause, project=project)
    if not isinstance(node, Failure):
        name = getattr(node, "name", None)
        return Ref(node.KIND.name.lower(), name, project=project, id=ids.serial_of(node.id))
    if node.function is None:
        return Ref(node.kind, node.name, stated=node.stated_severity, project=project)
    function = view.one(node.function, Function)
    return Ref("mode", node.name, view.path(function.item), function.name, project=project)


@cache
def _shared_fields(kind: type[Node], entry: type[msgspec.Struct]) -> list[str]:
    return [name for name in entry.__struct_fields__ if name in kind.__struct_fields__]


def _order(ref: Ref) -> tuple[object, ...]:
    return ref.kind, ref.name or "", ref.item, ref.function or "", ref.stated or 0


class _Entries:
    """Makes the entries of nodes, with names for the ids that mean nothing in another database."""

    def __init__(self, view: View, home: int) -> None:
        self.view, self.home = view, home

    def ref(self, node_id: int) -> Ref:
        return ref_to(self.view, self.view.one(node_id, Node), self.home)

    def of(self, node: Node, entry: type[E], **given: Any) -> E:
        """What is not `given` is the node's field of the same name."""
        values = {name: getattr(node, name) for name in _shared_fields(type(node), entry)}
        for reference in KINDS[type(node)].stated:
            if values.get(reference.field) and reference.field not in given:
                named: Any = {self.ref(other): value for other, value in reference.pairs(node)}
                values[reference.field] = reference.value_of(node, named)
        if "id" in values:
            values["id"] = ids.serial_of(node.id)
        return entry(**values | given)

    def source(self, source: Source) -> SourceEntry:
        entry = self.of(source, SourceEntry, removed=removed_rows(self.view, source), row_shifts=())
        if source.copy is None:
            return entry
        old = source.copy
        if old.published_from is not None or not old.catalog:
            # Which project published an entry is not exported.
            return replace(entry, copy=Copy(0, old.version))
        pairs = old.pairs()
        nodes = self.view.many((i for i in pairs.values() if ids.kind_of(i) != Line.KIND), Node)
        copy = replace(
            old,
            catalog=0,
            item=old.item and local(old.item),
            taken=as_runs({local(there): local(own) for there, own in pairs.items()}),
        )
        parts = tuple((local(i), self.ref(i)) for i in sorted(nodes))
        other = self._project(old.catalog)
        return replace(entry, copy=copy, catalog=other, parts=parts)

    def failure(self, node: Failure) -> FailureEntry:
        # Only a figure that differs from the stated one tells anything.
        over = None if node.rated_over == node.stated_severity else node.rated_over
        return self.of(node, FailureEntry, failure=self.ref(node.id), rated_over=over)

    def line(self, line: Line, actions: Iterable[Action]) -> LineEntry:
        origin = None
        if line.origin:
            catalog = self._project(ids.project_of(line.origin.line))
            origin = OriginEntry(**asdict(line.origin), catalog=catalog)
            origin = replace(origin, line=local(origin.line), joins=moved(origin.joins, local))
        source, row = line.source and ids.serial_of(line.source), self.view.row(line)
        own = tuple(self.of(action, ActionEntry) for action in actions)
        return self.of(line, LineEntry, source=source, row=row, origin=origin, actions=own)

    def _project(self, number: int) -> str:
        project = self.view.find(number, Project)
        return project.name if project else ""
