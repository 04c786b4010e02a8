"""What the parts of the methods' API share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from fmea_graph.api.base import ProjectHandle, T
from fmea_graph.services.naming import find_project

if TYPE_CHECKING:
    from fmea_graph.services.methods.base import Study


class Studying(ProjectHandle[T]):
    @contextmanager
    def _study(self, **options: Any) -> Iterator["Study"]:
        from fmea_graph.services.methods.base import Study

        with self._db.view() as view:
            yield Study(view, find_project(view, self.name), **options)
