"""Failure mode and effects analysis on a graph.

    with fmea_graph.connect("fmea.db") as kb:
        kb.import_files(["system.xlsx", "design.xlsx"], project="abs")
        kb.project("abs").rank(by="ap")

The names below are the public API. All else is private.
"""

import typing

from fmea_graph.api.charts import chart
from fmea_graph.api.knowledge_base import KnowledgeBase, connect
from fmea_graph.api.methods.assessing import occurrence_from
from fmea_graph.api.project import Project
from fmea_graph.model.errors import (
    AmbiguousError,
    ConflictError,
    FmeaError,
    InputError,
    NotFoundError,
    Problem,
    StoreError,
)

if typing.TYPE_CHECKING:
    from fmea_graph.api.results import (
        Arrow,
        CatalogDifference,
        CatalogReport,
        Column,
        Coupling,
        Dematel,
        DesignBlock,
        DesignMatrix,
        DesignRow,
        Difference,
        Edit,
        Factor,
        Fix,
        Fixes,
        Impact,
        ImportReport,
        Join,
        LineChange,
        MatrixCell,
        Remark,
        Review,
        RiskMatrix,
        ScoredLine,
        SheetReport,
        Trace,
        TracedFailure,
        TracedLine,
    )
else:

    def __getattr__(name):
        """The result types load on first use, so that no command waits for them all."""
        if name not in __all__:
            raise AttributeError(f"module 'fmea_graph' has no attribute {name!r}")
        from fmea_graph.api import results

        return getattr(results, name)

    def __dir__():
        return __all__


__all__ = [
    "AmbiguousError",
    "Arrow",
    "CatalogDifference",
    "CatalogReport",
    "Column",
    "ConflictError",
    "Coupling",
    "Dematel",
    "DesignBlock",
    "DesignMatrix",
    "DesignRow",
    "Difference",
    "Edit",
    "Factor",
    "Fix",
    "Fixes",
    "FmeaError",
    "Impact",
    "ImportReport",
    "InputError",
    "Join",
    "KnowledgeBase",
    "LineChange",
    "MatrixCell",
    "NotFoundError",
    "Problem",
    "Project",
    "Remark",
    "Review",
    "RiskMatrix",
    "ScoredLine",
    "SheetReport",
    "StoreError",
    "Trace",
    "TracedFailure",
    "TracedLine",
    "chart",
    "connect",
    "occurrence_from",
]
