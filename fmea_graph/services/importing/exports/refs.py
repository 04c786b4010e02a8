"""Finds the nodes that a document names."""

from collections.abc import Hashable, Iterator
from functools import cached_property

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import TYPE_OF_REF, Ref
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node, Project
from fmea_graph.model.paths import path_text
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import project_named
from fmea_graph.services.exporting.document import ref_to
from fmea_graph.services.graph.joining import effects_said
from fmea_graph.services.graph.view import View
from fmea_graph.services.importing.exports.context import Reimport


def identity(ref: Ref) -> Hashable:
    texts = (ref.name, ref.function, ref.cause, *ref.item)
    return ref.kind, ref.stated, *(text_key(text or "") for text in texts)


def worded(ref: Ref) -> str:
    name = ref.name or (f"{ref.kind} {ref.id}" if ref.id else path_text(ref.item))
    return f"'{name}'" + (f" in '{ref.project}'" if ref.project else "")


class Finder:
    """Gives the id of the node that a `Ref` names, if it exists. For a derived draft."""

    def __init__(self, context: Reimport) -> None:
        self.context, self.draft = context, context.draft
        entries = context.file.document.lines
        self._lines = {entries[at].id: i for at, i in sorted(context.lines.items(), reverse=True)}
        self._indexes: dict[tuple[int, type[Node], bool], dict[Hashable, list[int]]] = {}
        self._projects: dict[str | None, int | None] = {None: context.project}

    def __call__(self, ref: Ref) -> int | None:
        if ref.project not in self._projects:
            other = project_named(self.draft, ref.project or "")
            self._projects[ref.project] = other.id if other else None
        project, kind = self._projects[ref.project], TYPE_OF_REF[ref.kind]
        if project is None or kind is Project:
            return project
        candidates = self._candidates(ref, project, kind)
        return next((i for i in candidates if i and self.draft.find(i, kind)), None)

    def remember(self, ref: Ref, node: Node) -> None:
        self._index(node.project, type(node), before=False)[identity(ref)] = [node.id]

    def _candidates(self, ref: Ref, project: int, kind: type[Node]) -> Iterator[int | None]:
        if ref.project is None and (kind is Line or ref.id):
            others = self.context.others
            yield self._lines.get(ref.line) if kind is Line else others.get((ref.kind, ref.id))
            return
        found = self._index(project, kind, before=False).get(identity(ref), [])
        yield from (i for i in found if not found[1:] or ids.serial_of(i) == (ref.line or ref.id))
        if project == self.context.project:
            # It was reworded in the file's lines, or in the project.
            yield from self._index(project, kind, before=True).get(identity(ref), [])
            yield self._through_lines.get(identity(ref))

    def _index(self, project: int, kind: type[Node], *, before: bool) -> dict[Hashable, list[int]]:
        if (project, kind, before) not in self._indexes:
            view: View = self.draft.stored if before else self.draft
            view.all(project, Item), view.all(project, Function)
            index = self._indexes[project, kind, before] = {}
            for node in view.all(project, kind):
                index.setdefault(identity(ref_to(view, node, project)), []).append(node.id)
        return self._indexes[project, kind, before]

    @cached_property
    def _through_lines(self) -> dict[Hashable, int | None]:
        """The nodes that the document's texts have become, in the lines paired with its own."""
        found: dict[Hashable, int | None] = {}
        for at, line_id in self.context.lines.items():
            said, line = self.context.file.document.lines[at].said, self.draft.find(line_id, Line)
            if line is None or line.said == said:
                continue
            found[identity(Ref("mode", said.mode, said.item_path, said.function))] = line.mode
            found[identity(Ref("cause", said.cause))] = line.cause
            found[identity(Ref("item", item=said.item_path))] = line.item
            function = self.draft.one(line.mode, Failure).function
            found[identity(Ref("function", said.function, said.item_path))] = function
            effects = zip(effects_said(said), line.named_effects, strict=False)
            for (text, stated, kind), node in effects:
                ref = Ref("effect" if kind == "effect" else "next-effect", text, stated=stated)
                found[identity(ref)] = node
        return found
