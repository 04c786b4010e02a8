"""The result of a full scan of a database: all records, the history, and the damage found."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, Past
from fmea_graph.model.nodes import Line, Node

_LONGEST_NAME = 60


class Damage(NamedTuple):
    node: int | None
    problem: str
    loss: str | None = None
    """What a repair cannot put right, and what to do about that."""


@dataclass
class Scan:
    """Each record as far as it can be read. The history has no gaps, and tells of every node."""

    nodes: dict[int, Node]
    changes: list[Change]
    past: list[Past]
    format: int
    damage: list[Damage] = field(default_factory=list)
    """Of the history, and of all that the store makes from the records."""
    altered: dict[int, object] = field(default_factory=dict)
    """The nodes that do not match their checksums, with those checksums."""
    lost: set[int] = field(default_factory=set)
    """The nodes that are gone, although no change removed them."""
    unverified: set[int] = field(default_factory=set)
    """The projects that have nodes without a checksum, which format 1 did not write."""

    def name(self, node_id: int) -> str:
        """Its id, and its label or text."""
        node = self.nodes.get(node_id)
        text = node.label if isinstance(node, Line) else getattr(node, "name", None)
        text = " ".join((text or "").split())
        text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 3]}..."
        return f"{ids.public(node_id)} '{text}'" if text else ids.public(node_id)
