"""The plain forms in which users get our results."""

from typing import TYPE_CHECKING, Any

import msgspec

from fmea_graph.model.messages import to_json
from fmea_graph.model.table import Table

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 3


class Result(msgspec.Struct, frozen=True):
    """What a method gives, where that is more than a table."""

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values."""
        plain: dict[str, Any] = msgspec.json.decode(to_json(self))
        return plain

    def __repr__(self) -> str:
        """Long lists by their length, since a notebook prints whatever a cell gives."""
        fields = (
            f"{name}=<list of {len(value):,}>"
            if isinstance(value, list) and len(value) > _MOST_SHOWN
            else f"{name}={value!r}"
            for name, value in msgspec.structs.asdict(self).items()
        )
        return f"{type(self).__name__}({', '.join(fields)})"


class TabularResult(Result, frozen=True):
    """A result whose main part is a table."""

    def to_frame(self) -> "pd.DataFrame":
        """The table that the command writes as CSV."""
        return to_frame(self._table())

    def _table(self) -> Table:
        raise NotImplementedError


def main_table(result: TabularResult) -> Table:
    """For our own faces, which do not wait for pandas."""
    return result._table()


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
