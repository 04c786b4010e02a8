"""What the parts of `KnowledgeBase` and `Project` share.

Both are generic in the type of their tables: DataFrames for users, and plain `Table`s for the
command line and the workbench, so that a command does not wait for pandas. Methods import their
services when called, for the same reason.
"""

import os
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from fmea_graph.model.table import Table
from fmea_graph.services.graph.database import Database

T = TypeVar("T")
FilePath = str | os.PathLike[str]
Files = FilePath | Iterable[FilePath]
Names = str | Iterable[str]


class Handle(Generic[T]):
    def __init__(self, db: Database, tabulate: Callable[[Table], T]) -> None:
        self._db = db
        self._tabulate = tabulate


class ProjectHandle(Handle[T]):
    def __init__(self, db: Database, tabulate: Callable[[Table], T], name: str) -> None:
        super().__init__(db, tabulate)
        self.name = name


def listed_files(files: Files) -> list[FilePath]:
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def listed_names(names: Names) -> list[str]:
    """A value of the wrong type is passed on, so that the service can refuse it."""
    return list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
