"""A database of projects and catalogues, and the way to open one."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from fmea_graph.api.base import FilePath, T
from fmea_graph.api.catalogs import Catalogs
from fmea_graph.api.database import WholeDatabase
from fmea_graph.api.editing import AddingProjects
from fmea_graph.api.history import WholeHistory
from fmea_graph.api.importing import Importing
from fmea_graph.api.methods.assessing import MethodsAcrossProjects
from fmea_graph.api.project import Project
from fmea_graph.model.results import to_frame
from fmea_graph.model.table import Table
from fmea_graph.services import listing
from fmea_graph.services.graph.database import Database
from fmea_graph.store import open_store

if TYPE_CHECKING:
    import pandas as pd

Location = FilePath | None


class KnowledgeBase(
    Importing[T],
    AddingProjects[T],
    Catalogs[T],
    MethodsAcrossProjects[T],
    WholeHistory[T],
    WholeDatabase[T],
):
    """Get one from `connect`. Threads may share it."""

    def projects(self) -> T:
        """The projects and catalogues, in the order in which they were made."""
        return self._tabulate(listing.list_projects(self._db))

    def project(self, name: str | None = None) -> Project[T]:
        """A project or catalogue. The name may be left out when there is one project."""
        return Project(self._db, self._tabulate, listing.project_name(self._db, name))

    @property
    def revision(self) -> int:
        """The number of the latest change, to pass as `based_on` with an edit."""
        return listing.revision(self._db)

    def close(self) -> None:
        self._db.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<KnowledgeBase {self._db.store.location!r}>"


def connect(
    location: Location = None,
    *,
    author: str | None = None,
    username: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> "KnowledgeBase[pd.DataFrame]":
    """Opens a SQLite file or a Neo4j URI; by default `FMEA_DB`, else `./fmea.db`.

    A file is created by the first write. `author` goes into the history; by default it is
    `FMEA_AUTHOR`, else the login name. The rest is for Neo4j, and defaults to `NEO4J_USERNAME`,
    `NEO4J_PASSWORD` and `NEO4J_DATABASE`.

    A wait for a lock, or an upgrade of the format, is a warning of the logger `fmea_graph`.
    """
    store = open_store(_located(location), username=username, password=password, database=database)
    return KnowledgeBase(Database(store, author), to_frame)


def connect_plain(
    location: Location = None,
    *,
    author: str | None = None,
    notify: Callable[[str], None] | None = None,
) -> KnowledgeBase[Table]:
    """For the command line and the workbench: plain tables, and notices sent to `notify`."""
    store = open_store(_located(location))
    store.notify = notify or store.notify
    return KnowledgeBase(Database(store, author), lambda table: table)


def _located(location: Location) -> FilePath:
    return location or os.environ.get("FMEA_DB") or "fmea.db"
