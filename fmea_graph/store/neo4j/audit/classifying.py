"""Classifies scanned nodes (record, history, header, counter, unknown) and reads the records."""

from collections import defaultdict
from typing import Any

from fmea_graph.model import ids
from fmea_graph.store.base import FORMAT_VERSION, require_known_format
from fmea_graph.store.neo4j.audit.damaged_records import OWNERS, salvaged_node
from fmea_graph.store.neo4j.audit.history_repair import Chronicle
from fmea_graph.store.neo4j.audit.raw_nodes import (
    CHANGE,
    COUNTER,
    HEAD,
    NODE,
    PAST,
    Found,
    Key,
    is_base,
    is_node_id,
)
from fmea_graph.store.neo4j.header import HEADER
from fmea_graph.store.neo4j.locks import RESERVED
from fmea_graph.store.property_graph import CHECKSUM, MARKER
from fmea_graph.store.scan import Scan

_LOCKS = {"FmeaGraphLock", "FmeaGraphGate"}


class Classified:
    def __init__(self, found: list[Found], location: str) -> None:
        self.placed: dict[Key, Found] = {}
        self.strangers: list[Found] = []
        """They have a label of ours, but are nothing that we can use."""
        groups: dict[str, list[Found]] = defaultdict(list)
        for one in sorted(found, key=lambda one: MARKER not in one.labels):
            groups[self._sort(one)].append(one)
        self._history = history = Chronicle(groups[CHANGE], groups[PAST])
        self.scan = scan = Scan({}, [], history.past, self._format(location), history.damage)
        alive = history.alive()
        self._read_nodes(groups[NODE], alive)
        history.account_for(set(scan.nodes))
        scan.changes = [change for _, change in sorted(history.changes.items())]
        scan.lost = alive - scan.nodes.keys()
        self.placed |= history.placed
        self.strangers += history.strangers
        self.is_sealed, self.doubtful = history.is_sealed, history.doubtful

    def _sort(self, found: Found) -> str:
        """Places the header and the counters at once, and gives the group of any other node."""
        uid, labels, properties = found.properties.get("uid"), found.labels, found.properties
        if is_node_id(uid) or _named_id(found):
            return NODE
        if CHANGE in labels or {"number", "command", "summary"} <= properties.keys():
            return CHANGE
        if PAST in labels or {"change", "node_uid"} <= properties.keys():
            return PAST
        if uid == HEADER or HEAD in labels:
            self._place((HEAD, 0, 0), found)
        elif is_base(uid) or uid == RESERVED:
            self._place((COUNTER, int(properties["uid"]), 0), found)
        elif type(uid) is not int or uid >= 0 or not _LOCKS.intersection(labels):
            self.strangers.append(found)
        return ""

    def _place(self, key: Key, found: Found) -> bool:
        if self.placed.setdefault(key, found) is not found:
            self.strangers.append(found)
        return self.placed[key] is found

    def _format(self, location: str) -> int:
        header = self.placed.get((HEAD, 0, 0))
        version = header.properties.get("format") if header else None
        if type(version) is int:
            require_known_format(version, location)
            if version > 1:
                return version
        changes = (found for key, found in self._history.placed.items() if key[0] == CHANGE)
        return FORMAT_VERSION if any(CHECKSUM in c.properties for c in changes) else 1

    def _read_nodes(self, nodes: list[Found], alive: set[int]) -> None:
        history, scan = self._history, self.scan
        known = history.created()
        owners = _owners(nodes)
        # A node whose `uid` and `id` agree comes before any other that claims to be it.
        for found in sorted(nodes, key=lambda one: one.properties.get("uid") != _named_id(one)):
            uid: Any = found.properties.get("uid")
            if (named := _named_id(found)) in alive and (NODE, named, 0) not in self.placed:
                uid = named
            if not is_node_id(uid):
                self.strangers.append(found)
                continue
            node, is_intact = salvaged_node(uid, found.properties, owners.get(found.element, {}))
            is_sealed = CHECKSUM in found.properties
            if not (uid in known or (is_sealed and is_intact) or self._may_be_ours(uid)):
                self.strangers.append(found)
            elif self._place((NODE, uid, 0), found):
                scan.nodes[uid] = node
                if not is_intact:
                    scan.altered[uid] = found.properties.get(CHECKSUM)
                if not is_sealed:
                    scan.unverified.add(node.project)

    def _may_be_ours(self, uid: int) -> bool:
        """The change that created it may be the one that is missing."""
        counter = self.placed.get((COUNTER, ids.base_of(uid), 0))
        last = counter.properties.get("last") if counter else None
        if type(last) is int:
            return uid <= last
        return bool(self._history.doubtful or not self._history.changes)


def _named_id(found: Found) -> int | None:
    """What its property `id` says."""
    text = found.properties.get("id")
    uid = ids.parse(text) if isinstance(text, str) else None
    return uid if is_node_id(uid) else None


def _owners(nodes: list[Found]) -> dict[str, dict[str, Any]]:
    owners: dict[str, dict[str, Any]] = defaultdict(dict)
    for found in nodes:
        for link in found.links:
            if link.type in OWNERS:
                owners[link.end][OWNERS[link.type]] = found.properties.get("uid")
    return owners
