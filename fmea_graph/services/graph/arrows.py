"""The arrows of the failure net, which all point from cause towards effect."""

from collections.abc import Collection, Iterable

from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INTO_FAILURE_OR_LINE, above
from fmea_graph.model.nodes import Line, Node
from fmea_graph.services.graph.view import View
from fmea_graph.store.base import Direction


def neighbours(view: View, nodes: Collection[Node], direction: Direction) -> set[int]:
    """What lies one arrow from these nodes."""
    lines = [node for node in nodes if isinstance(node, Line)]
    node_ids = [node.id for node in nodes]
    if direction == "up":
        held = {other for line in lines for other in above(line)}
        return held | {line.id for line in view.linking_to([Link.CAUSES], node_ids, Line)}
    held = {line.cause for line in lines if line.cause is not None}
    return held | {line.id for line in view.linking_to(INTO_FAILURE_OR_LINE, node_ids, Line)}


def successors(nodes: Iterable[Node]) -> dict[int, list[int]]:
    """The arrows among these lines and failures, by where they start."""
    listed = sorted(nodes, key=lambda node: node.id)
    found: dict[int, list[int]] = {node.id: [] for node in listed}
    for node in listed:
        if isinstance(node, Line):
            found[node.id] = [other for other in dict.fromkeys(above(node)) if other in found]
            if node.cause in found:
                found[node.cause].append(node.id)
    return found
