"""The API for checks: list the findings, switch rules, and repair severities."""

from datetime import date
from typing import TYPE_CHECKING, Unpack

from fmea_graph.api.base import Names, ProjectHandle, T, listed_names

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class Checking(ProjectHandle[T]):
    def check(
        self, *, only: Names = (), details: bool = False, today: date | str | None = None
    ) -> T:
        """The findings, errors first: `code`, `level`, `line` and `message`.

        `only` runs just the rules with these codes, even those that are turned off. `details`
        adds the line's `id` and `place`, the rule's `title`, and the parts of the message:
        `problem`, `remedy` and `commands`. Actions are overdue as of `today`.
        """
        from fmea_graph.services.checking.checks import check

        table = check(self._db, self.name, only=listed_names(only), details=details, today=today)
        return self._tabulate(table)

    def check_rules(self) -> T:
        """Every rule: its `code`, `level` and `title`, and whether it is `on` in this project."""
        from fmea_graph.services.checking.checks import list_rules

        return self._tabulate(list_rules(self._db, self.name))

    def check_switch(
        self, *, off: Names = (), on: Names = (), **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Turns rules off or on in this project, by their codes."""
        from fmea_graph.services.checking.checks import switch_rules

        return switch_rules(self._db, how, self.name, off=listed_names(off), on=listed_names(on))

    def check_repair(self, **how: Unpack["EditOptions"]) -> "Edit":
        """The same as `KnowledgeBase.repair`: it repairs the whole database."""
        from fmea_graph.services.common.repair import repair

        return repair(self._db, **how)
