"""What the parts of the methods' API share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from fmea_graph.api.base import ProjectHandle, T
from fmea_graph.services.common.lookup import find_project

if TYPE_CHECKING:
    from fmea_graph.services.methods.base import RankingContext


class Studying(ProjectHandle[T]):
    @contextmanager
    def _study(self, **options: Any) -> Iterator["RankingContext"]:
        from fmea_graph.services.methods.base import RankingContext

        with self._db.view() as view:
            yield RankingContext(view, find_project(view, self.name), **options)
