"""The history as nodes: one for each change, and one for each state that a change replaced."""

from typing import Any

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.nodes import TYPE_OF_KIND
from fmea_graph.store.property_graph import CHECKSUM, Properties, PropertyMapper, checksum_of

CHANGE_MAPPER = PropertyMapper(Change)


def change_properties(change: Change) -> Properties:
    return CHANGE_MAPPER.properties(change) | {CHECKSUM: checksum_of(change)}


def past_properties(past: Past, kept: bool) -> Properties:
    """In a node's last `Past`, `kept` tells whether the node should still be there."""
    node = None if past.node is None else msgspec.json.encode(past.node).decode()
    properties = {"change": past.change, "node_uid": past.id, "node": node, "kept": kept}
    return properties | {CHECKSUM: past_checksum(properties)}


def past_checksum(properties: Properties) -> int:
    return checksum_of([properties.get(key) for key in ("change", "node_uid", "node", "kept")])


def past_of(properties: dict[str, Any]) -> Past:
    """Raises one of `MISFITS` where a property is not what it should be."""
    change, uid, text = properties["change"], properties["node_uid"], properties.get("node")
    kind = TYPE_OF_KIND[ids.kind_of(uid)]
    return Past(change, uid, None if text is None else msgspec.json.decode(text, type=kind))
