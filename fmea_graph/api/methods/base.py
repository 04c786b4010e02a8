"""The base class of the methods' API: it opens the project for a ranking or an analysis."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from fmea_graph.api.base import ProjectHandle, T
from fmea_graph.services.common.lookup import find_project

if TYPE_CHECKING:
    from fmea_graph.services.methods.base import RankingContext


class MethodHandle(ProjectHandle[T]):
    @contextmanager
    def _context(self, **options: Any) -> Iterator["RankingContext"]:
        from fmea_graph.services.methods.base import RankingContext

        with self._db.view() as view:
            yield RankingContext(view, find_project(view, self.name), **options)
