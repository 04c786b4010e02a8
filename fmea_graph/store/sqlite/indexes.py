"""The rows that lead back to a node: from the other end of each of its links, and from its name."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple
from zlib import crc32

from fmea_graph.model import ids
from fmea_graph.model.links import HELD
from fmea_graph.model.nodes import Node


class Index(NamedTuple):
    table: str
    columns: tuple[str, ...]
    rows_of: Callable[[Sequence[Node]], Sequence[tuple[int, ...]]]


def slot(node_id: int, key: str) -> int:
    """Stands for a key among the nodes of that one's project and kind. Two keys may share one."""
    return node_id // ids.SERIALS << 32 | crc32(key.encode("utf-8", "replace"))


def _links(nodes: Sequence[Node]) -> list[tuple[int, int, int]]:
    rows = []
    for kind, run in groupby(nodes, type):
        holders = list(run)
        for link, ends in HELD.get(kind, {}).items():
            number = int(link)
            rows += [(other, number, node.id) for node in holders for other in ends(node)]
    return rows


def _names(nodes: Sequence[Node]) -> list[tuple[int, int]]:
    return [(slot(node.id, key), node.id) for node in nodes if (key := node.key) is not None]


INDEXES = (
    Index("link", ("other", "type", "holder"), _links),
    Index("name", ("slot", "id"), _names),
)
