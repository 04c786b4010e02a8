"""The API for recommended actions: list, add, change and close them."""

from datetime import date
from typing import TYPE_CHECKING, Any, Unpack

from fmea_graph.api.base import ProjectHandle, T

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class Actions(ProjectHandle[T]):
    """An action is named by its id, its label (`A3`), its text, or by a line with one action."""

    def actions(
        self,
        line: str | None = None,
        *,
        owner: str | None = None,
        open: bool = False,
        overdue: bool = False,
        today: date | str | None = None,
    ) -> T:
        """The actions, each with its line's first and revised figures; pending ones first, by date.

        `open` keeps those that are open or in progress, `overdue` those due before `today`.
        """
        from fmea_graph.services.actions import list_actions

        table = list_actions(
            self._db,
            self.name,
            line=line,
            owner=owner,
            open_only=open,
            overdue=overdue,
            today=today,
        )
        return self._tabulate(table)

    def add_action(
        self,
        line: str,
        text: str,
        *,
        owner: str | None = None,
        due: date | str | None = None,
        kind: str | None = None,
        status: str = "open",
        evidence: str | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Adds an action to a line. If none is needed, `set` the line's `no_action_reason`."""
        from fmea_graph.services.actions import add_action

        given = {"text": text, "owner": owner, "due": due, "kind": kind, "status": status}
        return add_action(self._db, how, self.name, line, given | {"evidence": evidence})

    def set_action(
        self,
        action: str,
        /,
        *,
        why: str | None = None,
        dry_run: bool = False,
        based_on: int | None = None,
        **fields: Any,
    ) -> "Edit":
        """Sets `text`, `kind`, `owner`, `due`, `status`, `evidence` or `closed`. None clears."""
        from fmea_graph.services.actions import set_action

        how: EditOptions = {"why": why, "dry_run": dry_run, "based_on": based_on}
        return set_action(self._db, how, self.name, action, fields, {})

    def close_action(
        self,
        action: str,
        *,
        evidence: str | None = None,
        severity: int | str | None = None,
        occurrence: int | str | None = None,
        detection: int | str | None = None,
        closed: date | str | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Marks an action done, by default today, and records its line's revised ratings."""
        from fmea_graph.services.actions import set_action

        given = {"status": "done", "evidence": evidence, "closed": closed}
        revised = {"severity": severity, "occurrence": occurrence, "detection": detection}
        return set_action(self._db, how, self.name, action, _given(given), _given(revised))


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {field: value for field, value in values.items() if value is not None}
