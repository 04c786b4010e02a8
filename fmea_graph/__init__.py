"""Failure mode and effects analysis on a graph.

    with fmea_graph.connect("fmea.db") as kb:
        kb.import_files(["system.xlsx", "design.xlsx"], project="abs")
        kb.project("abs").rank(by="ap")

The names below are the public API. All else is private.
"""

import importlib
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
    from fmea_graph.model.assessments import (
        Arrow,
        Coupling,
        Dematel,
        DesignBlock,
        DesignMatrix,
        DesignRow,
        Factor,
        Fix,
        Fixes,
        MatrixCell,
        RiskMatrix,
    )
    from fmea_graph.model.sheet import Column
    from fmea_graph.services.catalog.report import CatalogDifference, CatalogReport
    from fmea_graph.services.common.differences import Difference
    from fmea_graph.services.common.edit import Edit
    from fmea_graph.services.common.outcome import Impact, LineChange, Review
    from fmea_graph.services.common.scored_lines import ScoredLine
    from fmea_graph.services.importing.report import ImportReport, Join, Remark, SheetReport
    from fmea_graph.services.tracing.chain import TracedFailure, TracedLine
    from fmea_graph.services.tracing.trace import Trace
else:
    _HOMES = (
        "model.assessments",
        "model.sheet",
        "services.catalog.report",
        "services.common.edit",
        "services.common.differences",
        "services.importing.report",
        "services.common.scored_lines",
        "services.common.outcome",
        "services.tracing.trace",
    )

    def __getattr__(name):
        """The result types load on first use, so that no command waits for them all."""
        for home in _HOMES if name in __all__ else ():
            if found := getattr(importlib.import_module(f"fmea_graph.{home}"), name, None):
                return found
        raise AttributeError(f"module 'fmea_graph' has no attribute {name!r}")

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
