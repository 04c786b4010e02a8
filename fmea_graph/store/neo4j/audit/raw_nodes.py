"""Nodes and relationships as they are scanned from Neo4j, and tests for valid ids."""

from typing import Any, NamedTuple

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.nodes import TYPE_OF_KIND
from fmea_graph.store.property_graph import Properties

Key = tuple[str, int, int]
"""The label or `NODE`, and the one or two numbers by which such a node is known."""
NODE, CHANGE, PAST = "node", "FmeaGraphChange", "FmeaGraphPast"
HEAD, COUNTER = "FmeaGraphHeader", "FmeaGraphCounter"

_MOST_PROJECTS = 10**6


class FoundLink(NamedTuple):
    element: str
    type: str
    end: str
    properties: Properties


class Found(msgspec.Struct, gc=False):
    element: str
    """Neo4j's own id, which holds only within one transaction."""
    labels: list[str]
    properties: Properties
    links: list[FoundLink]


def is_base(uid: Any) -> bool:
    if type(uid) is not int or uid < 0 or ids.kind_of(uid) not in TYPE_OF_KIND:
        return False
    return uid == 0 or (uid == ids.base_of(uid) and is_node_id(uid + 1))


def is_node_id(uid: Any) -> bool:
    if type(uid) is not int or uid <= 0 or ids.kind_of(uid) not in TYPE_OF_KIND:
        return False
    project = ids.project_of(uid)
    below = ids.base(project, ids.kind_of(uid))
    return project < _MOST_PROJECTS and ids.base_of(uid) == below < uid
