"""A project's rating profile."""

from typing import Literal

from fmea_graph.model.statement import Record


class Profile(Record, frozen=True):
    name: str = "design"
    severity_rule: Literal["own-effect", "worst-effect"] = "own-effect"

    def limits(self, rating: str) -> tuple[int, int]:
        """The lowest and highest value of `severity`, `occurrence` or `detection`."""
        return 1, 10
