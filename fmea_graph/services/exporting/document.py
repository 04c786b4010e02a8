"""Reads all that is stated of a project into a document."""

import hashlib
from collections.abc import Iterable, Sequence

import msgspec
from msgspec.structs import asdict, replace

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import (
    FORMAT,
    ActionEntry,
    Document,
    FailureEntry,
    LineEntry,
    OriginEntry,
    PartEntry,
    Ref,
    SourceEntry,
    Stamp,
    local,
    moved,
)
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project, Source
from fmea_graph.model.origin import Copy, as_runs
from fmea_graph.services.graph.sheet_rows import removed_rows
from fmea_graph.services.graph.view import View


def document_of(view: View, project: Project, lines: Sequence[Line]) -> Document:
    """`lines` are the project's, in sheet order."""
    parts = [*view.all(project.id, Item), *view.all(project.id, Function)]
    failures = view.all(project.id, Failure)
    actions: dict[int, list[Action]] = {}
    for action in view.all(project.id, Action):
        actions.setdefault(action.line, []).append(action)
    names = _Names(view, project.id)
    worked = (f for f in failures if f.rating is not None or f.linked or f.influences)
    return Document(
        FORMAT,
        project.name,
        project.kind,
        project.header,
        project.profile,
        project.checks_off,
        last_line=max((ids.serial_of(line.id) for line in lines), default=0),
        last_action=max((ids.serial_of(own[-1].id) for own in actions.values()), default=0),
        sources=tuple(names.source(s) for s in view.all(project.id, Source) if s.returned is None),
        structure=tuple(
            names.part(part) for part in parts if isinstance(part, Item | Function) and part.kept
        ),
        failures=tuple(sorted(map(names.failure, worked), key=lambda e: _order(e.failure))),
        lines=tuple(names.line(line, actions.get(line.id, ())) for line in lines),
    )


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
    assert isinstance(node, Failure)
    if node.function is None:
        return Ref(node.kind, node.name, stated=node.stated_severity, project=project)
    function = view.one(node.function, Function)
    return Ref("mode", node.name, view.path(function.item), function.name, project=project)


def _order(ref: Ref) -> tuple[object, ...]:
    return ref.kind, ref.name or "", ref.item, ref.function or "", ref.stated or 0


class _Names:
    """Puts names in the place of the ids that mean nothing outside this database."""

    def __init__(self, view: View, home: int) -> None:
        self.view, self.home = view, home

    def ref(self, node_id: int) -> Ref:
        return ref_to(self.view, self.view.one(node_id, Node), self.home)

    def refs(self, node_ids: Iterable[int]) -> tuple[Ref, ...]:
        return tuple(map(self.ref, node_ids))

    def source(self, source: Source) -> SourceEntry:
        entry = replace(
            SourceEntry(**asdict(source)),
            id=ids.serial_of(source.id),
            removed=removed_rows(self.view, source),
            row_shifts=(),
        )
        if source.copy is None:
            return entry
        old = source.copy
        if old.published_from is not None or not old.catalog:
            # The tie to the project that published an entry stays in its database.
            return replace(entry, copy=Copy(0, old.version))
        pairs = old.pairs()
        here = self.view.many((i for i in pairs.values() if ids.kind_of(i) != Line.KIND), Node)
        copy = replace(
            old,
            catalog=0,
            item=old.item and local(old.item),
            taken=as_runs({local(there): local(own) for there, own in pairs.items()}),
        )
        parts = tuple((local(i), self.ref(i)) for i in sorted(here))
        other = self._project(old.catalog)
        return replace(entry, copy=copy, catalog=other, parts=parts)

    def part(self, node: Item | Function) -> PartEntry:
        if isinstance(node, Function):
            return PartEntry(self.ref(node.id), supports=self.refs(node.supports))
        return PartEntry(
            self.ref(node.id),
            interfaces=tuple((self.ref(other), name) for other, name in node.interfaces),
            contributes=tuple((self.ref(other), strength) for other, strength in node.contributes),
        )

    def failure(self, node: Failure) -> FailureEntry:
        influences = tuple((self.ref(other), strength) for other, strength in node.influences)
        # Only a figure that differs from the stated one tells anything.
        over = None if node.rated_over == node.stated_severity else node.rated_over
        return FailureEntry(
            self.ref(node.id), node.rating, over, self.refs(node.linked), influences
        )

    def line(self, line: Line, actions: Iterable[Action]) -> LineEntry:
        origin = None
        if line.origin:
            catalog = self._project(ids.project_of(line.origin.line))
            origin = OriginEntry(**asdict(line.origin), catalog=catalog)
            origin = replace(origin, line=local(origin.line), joins=moved(origin.joins, local))
        return LineEntry(
            line.said,
            ids.serial_of(line.id),
            ids.serial_of(line.source) if line.source else None,
            self.view.row(line),
            line.sheet_said,
            line.conflicts,
            line.rating,
            line.default_severity,
            origin,
            self.ref(line.cause_link) if line.cause_link else None,
            self.refs(line.linked),
            self.refs(line.cut),
            line.removed_tasks,
            tuple(
                ActionEntry(a.said, ids.serial_of(a.id), a.imported, a.sheet_said, a.conflicts)
                for a in actions
            ),
        )

    def _project(self, number: int) -> str:
        project = self.view.find(number, Project)
        return project.name if project else ""
