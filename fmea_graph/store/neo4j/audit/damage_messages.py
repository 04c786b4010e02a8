"""Writes a message for each difference between the graph and its records."""

from collections.abc import Iterator

from fmea_graph.model import ids
from fmea_graph.store.neo4j.audit.classifying import Classified
from fmea_graph.store.neo4j.audit.comparing import Differences, NodeFix
from fmea_graph.store.neo4j.audit.raw_nodes import CHANGE, COUNTER, NODE, PAST, Key
from fmea_graph.store.property_graph import CHECKSUM, ROLES
from fmea_graph.store.scan import Damage, Scan

DISOWNED = "NotFmeaGraph"
_SEALS = {CHECKSUM, "past_count", "kept"}
_CONTAINMENT = ("HAS_SOURCE", "HAS_ITEM", "HAS_REMOVAL")


def damage_in(graph: Classified, differences: Differences) -> Iterator[Damage]:
    """Without what follows from a node's being altered or lost, or from the graph's format."""
    scan = graph.scan
    for stranger in graph.strangers:
        said = stranger.properties.get("name", stranger.properties.get("id"))
        shown = f" '{said[:60]}'" if isinstance(said, str) else ""
        yield Damage(
            None,
            f"The node (:{':'.join(sorted(stranger.labels))}){shown} was made or changed by hand, "
            "and is of no use to fmea-graph.",
            f"A repair gives it the label {DISOWNED} in place of ours. Delete it, or keep it.",
        )
    for key in (wanted.key for wanted in differences.missing if wanted.key[0] != CHANGE):
        yield Damage(None, f"{_subject(scan, key)} is missing.")
    for key in differences.extra:
        yield Damage(None, f"{_subject(scan, key)} should not be there.")
    for fix in differences.wrong:
        yield from _of_node(graph, fix)
    yield from _of_links(scan, differences)


def _of_node(graph: Classified, fix: NodeFix) -> Iterator[Damage]:
    scan, (kind, number, _) = graph.scan, fix.key
    subject, node = _subject(scan, fix.key), number if kind == NODE else None
    following = set(ROLES.values()) if scan.lost or scan.altered else set()
    for labels, words in ((fix.wrong_labels, "should not have"), (fix.missing_labels, "has lost")):
        for label in sorted(set(labels) - following):
            yield Damage(node, f"{subject} {words} the label {label}.")
    if node not in scan.altered and not (kind == CHANGE and number in graph.doubtful):
        names = fix.properties.keys() - (set() if graph.is_sealed else _SEALS)
        count = graph.placed[fix.key].properties.get("past_count")
        if type(count) is int and count > fix.properties.get("past_count", count):
            names.discard("past_count")  # The history has named that as a loss.
        for name in sorted(names):
            yield Damage(node, f"{subject} has a wrong or missing property `{name}`.")


def _of_links(scan: Scan, differences: Differences) -> Iterator[Damage]:
    found = [
        *((n.link.name, n.start, n.end, "is missing") for n in differences.missing_links),
        *((n.link.type, n.start, n.end, "should not be there") for n in differences.extra_links),
        *((n.link.type, n.start, n.end, "has a wrong property") for n in differences.wrong_links),
    ]
    for name, start, end, words in sorted(found):
        is_later = scan.format == 1 and name in _CONTAINMENT
        if not is_later and start not in scan.altered and end not in scan.altered:
            ends = f"from {scan.name(start)} to {scan.name(end)}"
            node = end if name == "CAUSES" else start
            yield Damage(node, f"A relationship {name} {ends} {words}.")


def _subject(scan: Scan, key: Key) -> str:
    kind, number, other = key
    if kind == NODE:
        return f"The node {scan.name(number)}"
    if kind == CHANGE:
        return f"Change {number} of the history"
    if kind == PAST:
        return f"The state of {ids.public(other)} before change {number}"
    return f"The {kind} node {number}" if kind == COUNTER else f"The {kind} node"
