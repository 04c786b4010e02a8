"""Failure mode and effects analysis on a graph.

    with fmea_graph.connect("fmea.db") as kb:
        kb.import_files(["system.xlsx", "design.xlsx"], project="abs")
        kb.project("abs").rank(by="ap")

The names below are the public API. All else is private.
"""

from fmea_graph.api.knowledge_base import KnowledgeBase, connect
from fmea_graph.api.methods import occurrence_from
from fmea_graph.api.methods_charts import chart
from fmea_graph.api.project import Project
from fmea_graph.model.errors import (
    AmbiguousError,
    ConflictError,
    FmeaError,
    InputError,
    NotFoundError,
    StoreError,
)
from fmea_graph.services.importing.report import ImportReport
from fmea_graph.services.outcome import Impact
from fmea_graph.services.tracing import Trace

__all__ = [
    "AmbiguousError",
    "ConflictError",
    "FmeaError",
    "Impact",
    "ImportReport",
    "InputError",
    "KnowledgeBase",
    "NotFoundError",
    "Project",
    "StoreError",
    "Trace",
    "chart",
    "connect",
    "occurrence_from",
]
