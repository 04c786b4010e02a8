"""The result of publishing, using or updating a catalogue entry."""

from typing import Literal

import msgspec

from fmea_graph.model.results import Result
from fmea_graph.services.common.outcome import LineChange

State = Literal["added", "changed", "conflict", "removed"]


class CatalogDifference(msgspec.Struct, frozen=True):
    """One way in which a line differs from its counterpart in a catalogue or a project."""

    project: str
    """Where the line is."""
    catalog: str
    id: str | None
    """None for an item or a function, and in a preview for a line that is yet to be added."""
    line: str | None
    state: State
    message: str
    pending: bool = True
    """False for a conflict or a removal that an earlier update has already flagged."""


class CatalogReport(Result, frozen=True):
    project: str
    """The project or catalogue that is written to."""
    summary: str
    change: int | None
    """Its number in the history. None for a dry run, and where nothing changes."""
    changed: list[LineChange]
    """Each line whose texts or figures differ afterwards, by inheritance too."""
    differences: list[CatalogDifference]
    notes: list[str]
    """What else to know, such as joins that were made or ratings that were left out."""

    @property
    def conflicts(self) -> list[CatalogDifference]:
        """Fields that both sides changed. Each keeps the value that it had."""
        return [found for found in self.differences if found.state == "conflict"]
