"""The public `Project` class. Its methods are in the base classes that it combines."""

from fmea_graph.api.actions import Actions
from fmea_graph.api.base import T
from fmea_graph.api.catalogs import UsingCatalogs
from fmea_graph.api.checking import Checking
from fmea_graph.api.editing import Editing
from fmea_graph.api.exporting import Exporting
from fmea_graph.api.history import History
from fmea_graph.api.methods.assessing import Methods
from fmea_graph.api.queries import Queries
from fmea_graph.api.reporting import Reporting


class Project(
    Queries[T],
    Methods[T],
    Editing[T],
    Actions[T],
    History[T],
    Checking[T],
    UsingCatalogs[T],
    Exporting[T],
    Reporting[T],
):
    """An FMEA or a catalogue. Get one from `KnowledgeBase.project`; it caches nothing."""

    def __repr__(self) -> str:
        return f"<Project {self.name!r}>"
