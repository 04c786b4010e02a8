"""The review of an analysis."""

from collections.abc import Collection
from datetime import date

from fmea_graph.api.base import ProjectHandle, T


class Checking(ProjectHandle[T]):
    def check(
        self, *, only: Collection[str] = (), details: bool = False, today: date | None = None
    ) -> T:
        """The analysis's own faults, errors first: `code`, `level`, `line` and `message`.

        `only` runs just the rules with these codes, even those that are turned off. `details`
        adds the line's `id` and `place`, the rule's `title`, and the parts of the message:
        `problem`, `remedy` and `commands`. Actions are overdue as of `today`.
        """
        from fmea_graph.services.checking.checks import check

        return self._tabulate(check(self._db, self.name, only=only, details=details, today=today))

    def check_rules(self) -> T:
        """Every rule: its `code`, `level` and `title`, and whether it is `on` in this project."""
        from fmea_graph.services.checking.checks import list_rules

        return self._tabulate(list_rules(self._db, self.name))

    def check_switch(
        self,
        *,
        off: Collection[str] = (),
        on: Collection[str] = (),
        why: str | None = None,
        based_on: int | None = None,
    ) -> None:
        """Turns rules off or on in this project, by their codes."""
        from fmea_graph.services.checking.checks import switch_rules

        switch_rules(self._db, self.name, off=off, on=on, why=why, based_on=based_on)

    def check_repair(self, *, why: str | None = None) -> int:
        """Works all severities out afresh, and gives how many were stored wrongly.

        They can be wrong only after the database was edited directly. The repair is one change.
        """
        from fmea_graph.services.checking.checks import repair

        return repair(self._db, self.name, why=why)
