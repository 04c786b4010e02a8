"""Change sets: the one way in which anything is written, and the history that they leave."""

import re
from collections.abc import Iterable, Iterator

import msgspec

from fmea_graph.model.nodes import Node
from fmea_graph.model.values import Record


class Change(Record, frozen=True):
    """The record of one write."""

    number: int
    """1, 2, 3 ... across the database. The latest is its revision."""
    time: str
    """ISO 8601, in UTC."""
    user: str
    command: str
    summary: str
    why: str | None = None
    projects: tuple[int, ...] = ()
    """All that it changed, by inheritance too."""
    created: tuple[tuple[int, int], ...] = ()
    """Runs of ids, first and last, that it used for the first time."""
    undoes: int | None = None
    files: tuple[str, ...] = ()
    """The names of the files that it read, without their folders."""

    def files_read(self) -> tuple[str, ...]:
        """Format 1 has them only in its summaries: "Imported 3 lines from a.csv, b.csv"."""
        if self.files or not self.summary.startswith(("Imported ", "Stored the influences ")):
            return self.files
        listed = self.summary[self.summary.find(" from ") :]
        return tuple(re.findall(r"(?: from |, )(.+?\.\w+|.+)(?=$|[,;]| \[)", listed))

    def created_ids(self) -> Iterator[int]:
        for first, last in self.created:
            yield from range(first, last + 1)

    def has_created(self, node_id: int) -> bool:
        return any(first <= node_id <= last for first, last in self.created)


class Past(msgspec.Struct, frozen=True, gc=False):
    """A node as it was before a change. None: it was absent, and the change brought it back.

    A node's first appearance has no `Past`; `Change.created` tells of it.
    """

    change: int
    id: int
    node: Node | None


class ChangeSet(msgspec.Struct, frozen=True):
    """What a store applies, whole or not at all."""

    change: Change
    before: dict[int, Node | None]
    """What is stored now of each node in `after`, but for those in `change.created`."""
    after: dict[int, Node | None]
    """The new state of each node. None removes it."""


def runs(node_ids: Iterable[int]) -> tuple[tuple[int, int], ...]:
    """Ids as runs of consecutive ones."""
    found: list[list[int]] = []
    for node_id in sorted(node_ids):
        if found and found[-1][1] == node_id - 1:
            found[-1][1] = node_id
        else:
            found.append([node_id, node_id])
    return tuple((first, last) for first, last in found)
