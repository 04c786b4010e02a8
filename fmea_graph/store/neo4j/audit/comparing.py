"""Compares the scanned graph with the one that the records require, and lists the fixes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from fmea_graph.model import ids
from fmea_graph.model.nodes import NODE_TYPES, Line, Source
from fmea_graph.store.neo4j.audit.raw_nodes import (
    CHANGE,
    COUNTER,
    HEAD,
    NODE,
    PAST,
    Found,
    FoundLink,
    Key,
)
from fmea_graph.store.neo4j.header import HEADER
from fmea_graph.store.neo4j.history import CHANGE_MAPPER, change_properties, past_properties
from fmea_graph.store.neo4j.locks import RESERVED
from fmea_graph.store.property_graph import (
    MARKER,
    ROLES,
    Properties,
    Relationship,
    failure_of,
    label_of,
    node_mapper,
    properties_of,
    relationships_of,
    rows_of,
)
from fmea_graph.store.scan import Scan

_LABELS = {kind.__name__ for kind in NODE_TYPES}.union(ROLES.values())
_CARRIED = ("name", "strength", "version")


class Wanted(NamedTuple):
    key: Key
    label: str
    properties: Properties
    names: frozenset[str] = frozenset()
    """Further properties that are ours, and so must be absent."""


class NodeFix(NamedTuple):
    key: Key
    element: str
    wrong_labels: list[str]
    missing_labels: list[str]
    properties: Properties


class LinkFix(NamedTuple):
    start: int
    end: int
    link: FoundLink
    properties: Properties


@dataclass
class Differences:
    missing: list[Wanted] = field(default_factory=list)
    wrong: list[NodeFix] = field(default_factory=list)
    extra: dict[Key, Found] = field(default_factory=dict)
    missing_links: list[Relationship] = field(default_factory=list)
    wrong_links: list[LinkFix] = field(default_factory=list)
    extra_links: list[LinkFix] = field(default_factory=list)


def own_labels(found: Found) -> set[str]:
    return {label for label in found.labels if label in _LABELS or label.startswith(MARKER)}


def compare(placed: dict[Key, Found], scan: Scan) -> Differences:
    """Labels, properties and relationships under other names than ours are not looked at."""
    result = Differences(extra=dict(placed))
    links = [
        one
        for node in scan.nodes.values()
        for one in relationships_of(node)
        if one.start in scan.nodes and one.end in scan.nodes
    ]
    roles: dict[Key, set[str]] = defaultdict(set)
    for one in links:
        if one.link in ROLES:
            roles[NODE, failure_of(one), 0].add(ROLES[one.link])
    for wanted in (*_bookkeeping(placed, scan), *_history(placed, scan)):
        _compare_node(result, wanted, set())
    for wanted in _records(scan):
        _compare_node(result, wanted, roles.get(wanted.key, set()))
    _compare_links(result, placed, links)
    return result


def _compare_node(result: Differences, wanted: Wanted, roles: set[str]) -> None:
    if (found := result.extra.pop(wanted.key, None)) is None:
        result.missing.append(wanted)
        return
    has, labels = own_labels(found), {MARKER, wanted.label, *roles}
    names = wanted.names.intersection(found.properties).union(wanted.properties)
    changed = _changed(found.properties, wanted.properties, names)
    if changed or has != labels:
        result.wrong.append(
            NodeFix(wanted.key, found.element, sorted(has - labels), sorted(labels - has), changed)
        )


def _compare_links(
    result: Differences, placed: dict[Key, Found], links: list[Relationship]
) -> None:
    uids = {found.element: key[1] for key, found in placed.items() if key[0] == NODE}
    wanted = {(one.link.name, one.start, one.end): one for one in links}
    for start in uids.values():
        # Of two alike, the one to which a user added properties stays.
        for link in sorted(placed[NODE, start, 0].links, key=lambda one: -len(one.properties)):
            if (end := uids.get(link.end)) is None:
                continue
            if (one := wanted.pop((link.type, start, end), None)) is None:
                result.extra_links.append(LinkFix(start, end, link, {}))
            elif one.properties or link.properties:
                names = frozenset(_CARRIED if _carries(one) else ())
                if changed := _changed(link.properties, dict(one.properties), names):
                    result.wrong_links.append(LinkFix(start, end, link, changed))
    result.missing_links = list(wanted.values())


def _carries(one: Relationship) -> bool:
    return bool(one.properties) or one.link.name == "INTERFACES"


def _changed(has: Properties, wanted: Properties, names: frozenset[str]) -> Properties:
    changed = {}
    for name in names:
        value = wanted.get(name)
        if has.get(name) != (list(value) if type(value) is tuple else value):
            changed[name] = value
    return changed


def _records(scan: Scan) -> Iterator[Wanted]:
    for node in scan.nodes.values():
        properties = properties_of(node)
        if isinstance(node, Line):
            source = scan.nodes.get(node.source or 0)
            row = source.row_of(node) if isinstance(source, Source) else node.first_row
            properties |= rows_of(node.first_row, row)
        yield Wanted((NODE, node.id, 0), label_of(node), properties, node_mapper(node.KIND).names)


def _history(placed: dict[Key, Found], scan: Scan) -> Iterator[Wanted]:
    counts = Counter(past.change for past in scan.past)
    for change in scan.changes:
        key = (CHANGE, change.number, 0)
        properties = change_properties(change) | {"past_count": counts[change.number]}
        if key not in placed:
            properties["touched"] = sorted(ids.projects_of(scan.nodes))
        yield Wanted(key, CHANGE, properties, CHANGE_MAPPER.names)
    for past in scan.past:
        found = placed.get(key := (PAST, past.change, past.id))
        is_done = found is not None and "kept" in found.properties
        yield Wanted(key, PAST, {} if is_done else past_properties(past, past.id in scan.nodes))


def _bookkeeping(placed: dict[Key, Found], scan: Scan) -> Iterator[Wanted]:
    yield Wanted((HEAD, 0, 0), HEAD, {"uid": HEADER, "format": scan.format})
    lasts = sorted(last for change in scan.changes for _, last in change.created)
    counters = {ids.base_of(last): last for last in lasts}
    if reserved := placed.get((COUNTER, RESERVED, 0)):
        # Any number will do, since a write under way may have reserved more.
        last = reserved.properties.get("last")
        counters[RESERVED] = last if type(last) is int else counters.get(0, 0)
    for uid, last in counters.items():
        yield Wanted((COUNTER, uid, 0), COUNTER, {"uid": uid, "last": last})
