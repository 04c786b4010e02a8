"""What a rule is, what it finds, and how a finding reaches the user."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

import msgspec

from fmea_graph.model.nodes import Line
from fmea_graph.services.checking.context import CheckContext

Level = Literal["error", "warning", "note"]
"""An error: the record contradicts itself or breaks a rule of the method. A warning: it has a gap,
or a rating that the team should defend. A note: a guess from the wording."""

_LONGEST_QUOTE = 120


class RawFinding(NamedTuple):
    line: Line | None
    problem: str
    remedy: str
    """In words, without a full stop."""
    commands: Sequence[str]
    """What carries the remedy out. TEXT, N, DATE and ITEM are for the user to fill in."""


class Rule(NamedTuple):
    code: str
    level: Level
    find: Callable[[CheckContext], Iterable[RawFinding]]
    title: str


class Finding(msgspec.Struct, frozen=True, gc=False):
    code: str
    level: Level
    line: str | None
    """The label; None where the finding is about an item or a function that has no line."""
    id: str | None
    """The line's id."""
    place: str | None
    """Its file, sheet and row."""
    title: str
    problem: str
    remedy: str
    commands: tuple[str, ...]

    @property
    def message(self) -> str:
        return f"{self.problem} {self.remedy}: {'; '.join(self.commands)}"


def quoted(text: str | None) -> str:
    """A user's text in a sentence. One long cell may stand in thousands of findings."""
    flat = " ".join((text or "").split())
    return f"'{flat[: _LONGEST_QUOTE - 3]}...'" if len(flat) > _LONGEST_QUOTE else f"'{flat}'"


def some(names: Sequence[str], total: int | None = None, most: int = 3) -> str:
    """`a, b and c`, or the first few and how many more there are."""
    more = (total or len(names)) - most
    shown = [*names[:most], f"{more:,} more"] if more > 0 else names
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
