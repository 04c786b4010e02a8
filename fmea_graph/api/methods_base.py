"""What the parts of the methods' API share."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from fmea_graph.api.base import ProjectHandle, T
from fmea_graph.model.nodes import Project
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.naming import find_project

if TYPE_CHECKING:
    from fmea_graph.services.methods.base import Study

FilePath = str | os.PathLike[str]
Files = FilePath | Iterable[FilePath]


class Studying(ProjectHandle[T]):
    @contextmanager
    def _study(self, **options: Any) -> Iterator["Study"]:
        from fmea_graph.services.methods.base import Study

        with self._db.view() as view:
            yield Study(view, find_project(view, self.name), **options)

    @contextmanager
    def _change(
        self, command: str, why: str | None, based_on: int | None
    ) -> Iterator[tuple[Draft, Project]]:
        with self._db.change(command, why=why, based_on=based_on) as draft:
            yield draft, find_project(draft, self.name)


def paths(files: Files) -> list[FilePath]:
    return [files] if isinstance(files, str | os.PathLike) else list(files)
