"""The roles that a table's columns have been given so far, each with its reason."""

import msgspec

from fmea_graph.reading.layout.evidence import Evidence
from fmea_graph.reading.layout.header import Heading
from fmea_graph.reading.roles import REPEATABLE
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import HINT, SURE

LIKELY = "a likely header"


class Choice(msgspec.Struct, frozen=True):
    role: str | None
    reason: str


class Choices:
    """With the header and the sampled values of each column, from which the rest are decided."""

    def __init__(
        self,
        table: SourceTable,
        headings: list[Heading],
        evidence: dict[int, Evidence],
        stated: dict[str, list[int]],
    ) -> None:
        """`stated` holds the user's own choices; a role with no column is ruled out."""
        self.table = table
        self.headings = {heading.index: heading for heading in headings}
        self.evidence = evidence
        self.stated = stated
        self.choices = {at: Choice(role, "as stated") for role in stated for at in stated[role]}

    def free(self) -> list[int]:
        own = (at for at in self.headings if not self.table.names[at].startswith("fmea:"))
        return [at for at in own if at not in self.choices]

    def column_of(self, role: str) -> int | None:
        return next((at for at, choice in self.choices.items() if choice.role == role), None)

    def is_open(self, role: str) -> bool:
        return role not in self.stated and (role in REPEATABLE or self.column_of(role) is None)

    def quality(self, column: int, role: str) -> float:
        return self.headings[column].meaning.roles.get(role, 0.0)

    def take(self, column: int, role: str, reason: str) -> None:
        if self.is_open(role):
            self.choices[column] = Choice(role, reason)

    def reason(self, quality: float) -> str:
        if quality >= SURE:
            return "its header" if quality > 0.9 else "its header, as near as spelt"
        return LIKELY if quality == HINT else "a part of its header"
