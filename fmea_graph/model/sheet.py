"""A worksheet as it was understood: what reading hands to the import."""

import msgspec

from fmea_graph.model.errors import Problem
from fmea_graph.model.values import ActionValues, LineValues, Record


class Row(Record, frozen=True):
    number: int
    """As a spreadsheet program shows it: the file's first row is 1."""
    said: LineValues
    actions: tuple[ActionValues, ...] = msgspec.field(default=(), name="tasks")
    """Its encoded name is a part of the stored digest of an XML source."""


class Column(Record, frozen=True):
    """How one column was read."""

    letter: str
    header: str
    role: str | None = None
    """None: we do not know the column, and keep it as it is."""
    reason: str | None = None


Place = tuple[tuple[str, ...], str | None]
"""An item's path, and one of its functions."""


class FailureIds(Record, frozen=True):
    """The ids of a row's failures, in a format that has ids. They outrank its texts."""

    mode: str
    cause: str | None
    effects: tuple[str, ...]


class Sheet(msgspec.Struct, frozen=True):
    file: str
    """The file's name, without its folder."""
    name: str | None
    """None where the format has no sheets."""
    digest: str
    """Of the table's cells, so the same for a renamed or re-saved file."""
    rows: list[Row]
    columns: tuple[Column, ...] = ()
    extra_columns: tuple[str, ...] = ()
    """The keys of `LineValues.extra`, in the sheet's order, empty columns too."""
    header: dict[str, str] = msgspec.field(default_factory=dict)
    """The title block, keyed like `Project.header`."""
    structure: tuple[Place, ...] = ()
    """Item paths, with or without a function, that are on rows with no failure."""
    continued: int = 0
    """Rows under a new mode whose blank cause or effect was continued from above."""
    skipped: tuple[Problem, ...] = ()
    """The problems of the rows that were left out."""
    skipped_rows: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    """Whatever else the user should know of this reading."""
    failure_ids: tuple[FailureIds, ...] = ()
    """One for each row, or none."""
    supports: tuple[tuple[Place, Place], ...] = ()
    """The function net: a lower function, and an upper one that needs it."""


Cells = dict[str, str]
"""The filled cells of a row of one of our exports, by the field that each shows."""


class ReturnedRow(Record, frozen=True):
    """A row of one of our exports as it was last imported: the base for the next merge."""

    key: str
    """Its id in the file. For a row that was added there, `+` and any id copied with it."""
    line: int = 0
    cells: Cells = msgspec.field(default_factory=dict)
    actions: tuple[tuple[int, Cells], ...] = ()
    refused: Cells = msgspec.field(default_factory=dict)
    """The file's values of the cells that were changed in the project too."""
    dropped: bool = False
    """The file no longer had the row."""

    @property
    def is_added(self) -> bool:
        return self.key.startswith("+")
