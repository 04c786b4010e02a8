"""A project's nodes and relationships, with all that is derived, for GraphML."""

from collections.abc import Iterator, Sequence

from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INWARD, link_properties, links_of
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project
from fmea_graph.services.common.scored_lines import ScoredLine, scored
from fmea_graph.services.graph.view import View
from fmea_graph.writing.exchange.graphml import Data

_FIGURES = ("severity", "stated_severity", "occurrence", "detection", "rpn", "ap")
_TEXTS = ("item", "function", "mode", "effect", "cause")
_ROLES = {Link.CAUSES: "Cause", Link.SHOWS_AS: "FailureMode", Link.RESULTS_IN: "Effect"}
_UNSHOWN = (Link.BY_HAND, Link.FROM_CATALOG)


class Graph:
    """What it links to in another project is there too, without links of its own."""

    def __init__(self, view: View, project: Project, lines: Sequence[Line]) -> None:
        self.view = view
        kinds: tuple[type[Node], ...] = (Item, Function, Failure, Action)
        self.own = [*(node for kind in kinds for node in view.all(project.id, kind)), *lines]
        self.roles: dict[int, set[str]] = {}
        foreign = set()
        for _, link, other in self._links():
            if link in _ROLES:
                self.roles.setdefault(other, set()).add(_ROLES[link])
            if ids.project_of(other) != project.id:
                foreign.add(other)
        self.all = [*self.own, *view.many(sorted(foreign), Node).values()]

    def nodes(self) -> Iterator[tuple[str, Data]]:
        scores = iter(scored(self.view, [node for node in self.all if isinstance(node, Line)]))
        for node in self.all:
            data = _line(node, next(scores)) if isinstance(node, Line) else self._other(node)
            about = {"type": type(node).__name__, "project": self.view.project_of(node).name}
            yield ids.public(node.id), {**about, **data}

    def edges(self) -> Iterator[tuple[str, str, Data]]:
        for node, link, other in self._links():
            start, end = (other, node.id) if link in INWARD else (node.id, other)
            data = {"type": link.name, **link_properties(node, link, other)}
            yield ids.public(start), ids.public(end), data

    def _links(self) -> Iterator[tuple[Node, Link, int]]:
        for node in self.own:
            yield from ((node, *pair) for pair in links_of(node) if pair[0] not in _UNSHOWN)

    def _other(self, node: Node) -> Data:
        if isinstance(node, Failure):
            roles = " ".join(sorted(self.roles.get(node.id, ()))) or None
            figures = {"severity": node.severity, "stated_severity": node.stated_severity}
            return {"label": node.name, "roles": roles, **figures}
        if isinstance(node, Action):
            said = node.said
            return {"label": said.text, "owner": said.owner, "due": said.due, "status": said.status}
        assert isinstance(node, Item | Function)
        return {"label": node.name}


def _line(line: Line, score: ScoredLine) -> Data:
    return {
        "label": line.label,
        "prevention_control": line.said.prevention_control,
        "detection_control": line.said.detection_control,
        **{name: getattr(score, name) for name in (*_TEXTS, *_FIGURES)},
    }
