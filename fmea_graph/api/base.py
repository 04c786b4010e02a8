"""What the parts of `KnowledgeBase` and `Project` share.

Both are generic in the type of their tables: DataFrames for users, and plain `Table`s for the
command line and the workbench, so that a command does not wait for pandas. Methods import their
services when called, for the same reason.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from fmea_graph.model.table import Table
from fmea_graph.services.graph.database import Database

if TYPE_CHECKING:
    import pandas as pd

T = TypeVar("T")


class Handle(Generic[T]):
    def __init__(self, db: Database, tabulate: Callable[[Table], T]) -> None:
        self._db = db
        self._tabulate = tabulate


class ProjectHandle(Handle[T]):
    def __init__(self, db: Database, tabulate: Callable[[Table], T], name: str) -> None:
        super().__init__(db, tabulate)
        self.name = name


def to_frame(table: Table) -> "pd.DataFrame":
    """Whole numbers stay whole where some are unknown. Notes go to `attrs["notes"]`."""
    import pandas as pd

    columns = list(zip(*table.rows, strict=True)) or [()] * len(table.columns)
    series = []
    for values in columns:
        types = set(map(type, values))
        dtype = {int: "Int64", bool: "boolean"}.get(next(iter(types - {type(None)}), str))
        nullable = len(types) == 2 and type(None) in types
        series.append(pd.Series(values, dtype=dtype if nullable else None))
    frame = pd.DataFrame(dict(enumerate(series))).set_axis(list(table.columns), axis="columns")
    frame.attrs["notes"] = list(table.notes)
    return frame
