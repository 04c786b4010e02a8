"""The results of the methods that are more than a table. Charts are drawn from these."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import msgspec

from fmea_graph.model.paths import path_text
from fmea_graph.model.results import TabularResult, to_frame
from fmea_graph.model.table import Table

if TYPE_CHECKING:
    import pandas as pd


def _records_table(
    records: Sequence[msgspec.Struct], kind: type[msgspec.Struct], notes: Any
) -> Table:
    return Table(kind.__struct_fields__, list(map(msgspec.structs.astuple, records)), notes)


class Ranking(Table, frozen=True):
    """Ranked lines, with what a chart of them must know."""

    figure: str = "rpn"
    """The column that they are ranked by."""
    threshold: float | None = None
    revised: bool = False
    ap_colours: dict[str, str] = msgspec.field(default_factory=dict)


class MatrixCell(msgspec.Struct, frozen=True):
    row: int | str
    column: int | str
    modes: int
    """How many failure modes have a line here."""
    line_ids: tuple[str, ...]
    zone: str | None
    colour: str


class RiskMatrix(TabularResult, frozen=True):
    """Failure modes counted on two ratings. The worst corner is at the top right."""

    row_rating: str
    column_rating: str
    rows: tuple[int | str, ...]
    """From the top down."""
    columns: tuple[int | str, ...]
    cells: tuple[MatrixCell, ...]
    """Row by row, the empty ones too."""
    zones: dict[str, str]
    """The colour of each zone, the mildest first."""
    zoned_by: str | None
    notes: tuple[str, ...] = ()

    def cell(self, row: int | str, column: int | str) -> MatrixCell:
        return self.cells[self.rows.index(row) * len(self.columns) + self.columns.index(column)]

    def _table(self) -> Table:
        """The grid of counts."""
        rows = [(row, *(self.cell(row, c).modes for c in self.columns)) for row in self.rows]
        corner = f"{self.row_rating} \\ {self.column_rating}"
        return Table((corner, *map(str, self.columns)), rows, self.notes)


class Factor(msgspec.Struct, frozen=True, gc=False):
    name: str
    d: float
    r: float
    prominence: float
    relation: float
    group: Literal["cause", "effect"]
    quadrant: str
    rpn: float | None = None
    """The highest of the failure's lines."""
    item: str | None = None
    id: str | None = None
    """Of its failure, where it is one."""


class Arrow(msgspec.Struct, frozen=True, gc=False):
    """A total influence above the threshold, between two factors given by their index."""

    source: int
    target: int
    strength: float


class Dematel(TabularResult, frozen=True):
    factors: tuple[Factor, ...]
    threshold: float
    mean_prominence: float
    shown: tuple[int, ...]
    """The indexes of the most prominent causes and effects, which `total` and `arrows` cover."""
    total: tuple[tuple[float, ...], ...]
    """The total-relation matrix among those, row on column."""
    arrows: tuple[Arrow, ...]
    notes: tuple[str, ...] = ()

    def _table(self) -> Table:
        return _records_table(self.factors, Factor, self.notes)

    def total_frame(self) -> "pd.DataFrame":
        """`total`, with the factors' names."""
        return to_frame(total_table(self))


def total_table(result: Dematel) -> Table:
    names = [result.factors[index].name for index in result.shown]
    # Failures of different items may share a text, but columns may not.
    unique = [
        name if names.count(name) == 1 and name != "factor" else f"{name} ({index + 1})"
        for name, index in zip(names, result.shown, strict=True)
    ]
    rows = [(name, *row) for name, row in zip(unique, result.total, strict=True)]
    return Table(("factor", *unique), rows, result.notes)


class DesignRow(msgspec.Struct, frozen=True):
    item: str
    item_path: tuple[str, ...]
    strengths: tuple[float, ...]
    factor: float
    k: float
    rolled_up: bool
    """Its strengths are the largest of its children's."""


class DesignMatrix(TabularResult, frozen=True):
    """The correlation matrix on one level."""

    level: int
    """1 is the top."""
    levels: int
    functions: tuple[str, ...]
    supports: tuple[str | None, ...]
    """The function above each of them."""
    rows: tuple[DesignRow, ...]
    notes: tuple[str, ...] = ()

    def _table(self) -> Table:
        names = ["item", *self.functions, "factor", "k"]
        unique = [
            f"{name} ({index})" if names.count(name) > 1 else name
            for index, name in enumerate(self.functions, 1)
        ]
        rows = [
            (path_text(row.item_path), *(s or None for s in row.strengths), row.factor, row.k)
            for row in self.rows
        ]
        return Table(("item", *unique, "factor", "k"), rows, self.notes)


class DesignBlock(msgspec.Struct, frozen=True):
    step: int
    items: tuple[str, ...]
    functions: tuple[str, ...]
    coupled: bool


class Coupling(TabularResult, frozen=True):
    kind: Literal["uncoupled", "decoupled", "coupled"]
    blocks: tuple[DesignBlock, ...]
    """In a workable order: none disturbs an earlier one."""
    matrix: DesignMatrix
    """The links that count, with rows and columns in that order."""
    notes: tuple[str, ...] = ()

    def _table(self) -> Table:
        return _records_table(self.blocks, DesignBlock, self.notes)


class Fix(msgspec.Struct, frozen=True, gc=False):
    rank: int
    cause: str
    high_removed: int
    rpn_removed: float
    cost: float | None
    total_high_removed: int
    total_rpn_removed: float
    total_cost: float | None
    projects: tuple[str, ...]
    catalog: str | None
    line_ids: tuple[str, ...]
    """Of the lines that it improves."""


class Fixes(TabularResult, frozen=True):
    by: Literal["priority", "rpn"]
    fixes: tuple[Fix, ...]
    high: int
    """How many lines have high priority now."""
    rpn: float
    """The sum of all RPNs now."""
    exact: bool
    """No other choice of as many causes, or within the budget, removes more."""
    notes: tuple[str, ...] = ()

    def _table(self) -> Table:
        return _records_table(self.fixes, Fix, self.notes)
