"""The interface of a store: find, traverse and apply. The rules of the graph are not in it."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Literal

from fmea_graph.model.changes import Change, ChangeSet, Past
from fmea_graph.model.errors import ConflictError, StoreError
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INTO_FAILURE_OR_LINE, above
from fmea_graph.model.nodes import NODE_TYPES, Line, N, Node, Project
from fmea_graph.model.table import Table
from fmea_graph.store.query import Query
from fmea_graph.store.scan import Scan

FORMAT_VERSION = 2
"""Of databases and backups. All records of an earlier format are records of this one too."""
PATIENCE_SECONDS = 2
"""A longer wait for a lock is announced."""

Direction = Literal["up", "down"]


def require_known_format(version: int, where: str) -> None:
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{where} has format version {version}, and this fmea-graph reads up to "
            f"{FORMAT_VERSION}. Upgrade fmea-graph to open it."
        )


class OvertakenError(ConflictError):
    """Another change got in first, and altered what this one read. It can be tried again."""

    def __init__(self, location: str, projects: Iterable[int] = ()) -> None:
        self.projects = frozenset(projects)
        """To lock first, so that they cannot change under the next try."""
        super().__init__(f"{location} changed meanwhile. Nothing was written. Try again.")


class Reader(ABC):
    """One unchanging state of the database. Lists of nodes come in the order of their ids.

    Every method but `all`, `count` and `changes` costs what its answer holds, no more.
    """

    format = FORMAT_VERSION
    """Only a write raises it."""

    @abstractmethod
    def revision(self) -> int:
        """The number of the latest change, 0 before the first."""

    @abstractmethod
    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        """Those of the nodes that exist."""

    @abstractmethod
    def all(self, project: int, kind: type[N]) -> list[N]:
        """The project's nodes of one kind. For `Project`, all projects, whatever `project` is."""

    @abstractmethod
    def count(self, project: int, kind: type[Node]) -> int:
        """How many nodes `all` would give."""

    @abstractmethod
    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        """The project's nodes of one kind whose `key` is among `keys`."""

    @abstractmethod
    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        """The nodes, in any project, that hold one of these links to one of these existing nodes.

        `links_of` says who holds a link: `linking_to([CAUSES], [failure])` gives lines.
        """

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        """These nodes and all that they reach along (up) or against (down) the arrows.

        The arrows are CAUSES, SHOWS_AS, RESULTS_IN and FEEDS. Each node is visited once.
        This goes level by level; a store may have a quicker way.
        """
        up = direction == "up"
        found: dict[int, Node] = {}
        level = self.get(node_ids)
        while level:
            found.update(level)
            lines = [node for node in level.values() if isinstance(node, Line)]
            held = {other for line in lines for other in (above(line) if up else [line.cause])}
            holders = self.linking_to([Link.CAUSES] if up else INTO_FAILURE_OR_LINE, level)
            level = {node.id: node for node in holders if node.id not in found}
            level |= self.get([i for i in held if i and i not in found and i not in level])
        return found

    @abstractmethod
    def last_id(self, base: int) -> int:
        """The highest id ever created above `ids.base(...)`, or `base` itself."""

    def rely_on_revision(self) -> None:  # noqa: B027 - only where writes run side by side
        """Says that a write is right only while `revision` is the latest, in whatever project."""

    def next_project(self) -> int:
        """The number for a new project."""
        return self.last_id(0) + 1

    @abstractmethod
    def changes(self, after: int = 0) -> list[Change]:
        """The changes with a higher number, oldest first."""

    @abstractmethod
    def past_in(self, change: int) -> list[Past]:
        """What one change replaced, in the order of ids."""

    @abstractmethod
    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        """What changes with a higher number replaced of these nodes, by change and then id."""

    def first_past_of(self, node_ids: Collection[int], after: int) -> list[Past]:
        """Only the earliest of each node in `past_of`, in the same order."""
        earliest: dict[int, Past] = {}
        for past in self.past_of(node_ids, after):
            earliest.setdefault(past.id, past)
        return list(earliest.values())

    def verify(self) -> None:  # noqa: B027 - a server looks after its own files
        """Raises `StoreError` if the storage is damaged anywhere. It reads the whole database."""


def every_node(reader: Reader) -> Iterator[Node]:
    """In the order of ids, holding only one project's nodes of one kind at a time."""
    yield from reader.all(0, Project)
    for project in range(1, reader.last_id(0) + 1):
        for kind in NODE_TYPES[1:]:
            yield from reader.all(project, kind)


def _contents(reader: Reader) -> Scan:
    changes = reader.changes()
    past = [was for change in changes for was in reader.past_in(change.number)]
    return Scan({node.id: node for node in every_node(reader)}, changes, past, reader.format)


class Writer(Reader):
    """A reader that writes only while all that it has read is still true.

    Otherwise it raises `OvertakenError`. Its first write brings the database to `FORMAT_VERSION`.
    """

    @abstractmethod
    def apply(self, changes: ChangeSet) -> int:
        """Writes the nodes with their links, the change, and a `Past` for each of `before`.

        Gives the change's number. That is higher than asked if other projects changed meanwhile.
        """

    @abstractmethod
    def clear(self) -> None:
        """Removes all that is ours, history included."""

    @abstractmethod
    def load(self, nodes: Iterable[Node], changes: Iterable[Change], past: Iterable[Past]) -> None:
        """Fills an empty store from a backup, reading the three in this order.

        `last_id` follows from the changes' `created`.
        """


class Store(ABC):
    """A database. Threads may share one. Every failure of it is a `StoreError`."""

    def __init__(self, location: str) -> None:
        self.location = location
        """For messages. It never holds a password."""
        self.notify: Callable[[str], None] = _log
        """Tells the user of a wait, an upgrade or a risk."""
        self._open: dict[int, Reader] = {}

    @contextmanager
    def read(self) -> Iterator[Reader]:
        """Never creates the database: one that was never written reads as empty.

        Inside another read or write it joins that one, which a waiting writer would else block.
        """
        if (outer := self._open.get(threading.get_ident())) is not None:
            yield outer
            return
        with self._reading() as reader, self._noted(reader):
            yield reader

    @contextmanager
    def write(self, first: Collection[int] = ()) -> Iterator[Writer]:
        """Commits if the block ends well, else leaves no trace.

        Nobody else can change the projects in `first` from before the block starts.
        """
        if threading.get_ident() in self._open:
            raise StoreError(f"Cannot write to {self.location} inside another read or write.")
        with self._writing(first) as writer, self._noted(writer):
            yield writer

    def scan(self, *, if_small: bool = False) -> Scan | None:
        """Reads everything, trusting nothing. None where people have no tool to edit the store.

        `if_small` is for routine work, which must not hold a team's whole database in memory.
        """
        return None

    def contents(self) -> Scan:
        """Reads everything in the usual way."""
        with self.read() as reader:
            return _contents(reader)

    def repair(self, repaired: Callable[[Scan], Scan | None]) -> None:
        """Makes the database what `repaired` makes of it, while nobody else can write."""
        with self.write() as writer:
            if (wanted := repaired(_contents(writer))) is not None:
                writer.clear()
                writer.load(wanted.nodes.values(), wanted.changes, wanted.past)

    @abstractmethod
    def query(self, query: Query) -> Table:
        """Runs a user's Cypher on one state of the graph. Raises `InputError` if it is at fault."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _reading(self) -> AbstractContextManager[Reader]: ...

    @abstractmethod
    def _writing(self, first: Collection[int]) -> AbstractContextManager[Writer]: ...

    def _tell_of_wait(self) -> None:
        self.notify(f"Waiting for other work on {self.location} to finish.")

    def _tell_of_upgrade(self, version: int, more: str) -> None:
        self.notify(
            f"Upgraded {self.location} from format {version} to format {FORMAT_VERSION}, which "
            f"older releases of fmea-graph cannot open. {more}"
        )

    @contextmanager
    def _noted(self, reader: Reader) -> Iterator[None]:
        thread = threading.get_ident()
        self._open[thread] = reader
        try:
            yield
        finally:
            del self._open[thread]


def _log(text: str) -> None:
    import logging

    logging.getLogger("fmea_graph").warning(text)
