"""A project's lines, traces and what-if."""

from typing import TYPE_CHECKING

from fmea_graph.api.base import Names, ProjectHandle, T, listed_names
from fmea_graph.model.typed_values import as_number

if TYPE_CHECKING:
    from fmea_graph.services.common.outcome import Impact
    from fmea_graph.services.tracing.trace import Trace


def _rating(value: int | None) -> int | None:
    """Accepts numpy's whole numbers. Any other value is passed on for the service to refuse."""
    number = as_number(value)
    return int(number) if number is not None and number.is_integer() else value


class Queries(ProjectHandle[T]):
    def lines(
        self, *, revised: bool = False, details: bool = False, only: Names | None = None
    ) -> T:
        """All lines, rated or not, in sheet order.

        `revised` gives the revised ratings where there are any. `details` adds all else that a
        line holds: controls, where it came from, and where its severity comes from. `only`
        lists just the lines with these ids, if they still exist.
        """
        from fmea_graph.services.common.scored_lines import list_lines

        only = None if only is None else listed_names(only)
        table = list_lines(self._db, self.name, revised=revised, details=details, only=only)
        return self._tabulate(table)

    def failures(self, text: str = "", *, top: int | None = None) -> T:
        """The failures that contain `text`: those that begin with it first, then the worst."""
        from fmea_graph.services.listing import list_failures

        return self._tabulate(list_failures(self._db, self.name, text, top))

    def trace_up(self, name: str) -> "Trace":
        """What a failure or a line leads to, up to the end effects.

        A failure is named by its id, its text or an unambiguous part of it; a line by its id or
        label.
        """
        from fmea_graph.services.tracing.trace import trace

        return trace(self._db, self.name, name, "up")

    def trace_down(self, name: str) -> "Trace":
        """What causes a failure or a line, down to the root causes."""
        from fmea_graph.services.tracing.trace import trace

        return trace(self._db, self.name, name, "down")

    def impact(
        self,
        name: str,
        *,
        severity: int | None = None,
        occurrence: int | None = None,
        detection: int | None = None,
        remove: bool = False,
        apply: bool = False,
        why: str | None = None,
        based_on: int | None = None,
    ) -> "Impact":
        """What new ratings for a failure or a line, or its removal, would do.

        Nothing is written unless `apply` is true. `based_on` is the `KnowledgeBase.revision` at
        which you read the data; the write is refused if it would overwrite a later change.
        """
        from fmea_graph.services.impact import WhatIf, impact

        what_if = WhatIf(_rating(severity), _rating(occurrence), _rating(detection), remove)
        return impact(self._db, self.name, name, what_if, apply=apply, why=why, based_on=based_on)
