"""The types of all results, gathered for `fmea_graph` to load when one is first named."""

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
from fmea_graph.services.editing.result import Edit
from fmea_graph.services.history.differences import Difference
from fmea_graph.services.importing.report import ImportReport, Join, Remark, SheetReport
from fmea_graph.services.lines import ScoredLine
from fmea_graph.services.outcome import Impact, LineChange, Review
from fmea_graph.services.tracing import Trace, TracedFailure, TracedLine

__all__ = [
    "Arrow",
    "CatalogDifference",
    "CatalogReport",
    "Column",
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
    "Impact",
    "ImportReport",
    "Join",
    "LineChange",
    "MatrixCell",
    "Remark",
    "Review",
    "RiskMatrix",
    "ScoredLine",
    "SheetReport",
    "Trace",
    "TracedFailure",
    "TracedLine",
]
