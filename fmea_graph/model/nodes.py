"""The nodes of the graph. Each holds its own links as ids; `kinds.py` declares them.

Fields under "Derived" are worked out by `derive`. Nothing else writes them.
"""

from bisect import bisect_right
from operator import attrgetter, itemgetter
from typing import ClassVar, Literal, TypeVar

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.ids import Kind
from fmea_graph.model.origin import Copy, Origin
from fmea_graph.model.positions import Position
from fmea_graph.model.profile import Profile
from fmea_graph.model.sheet import ReturnedRow
from fmea_graph.model.text import text_key
from fmea_graph.model.values import ActionValues, LineValues, Record

ProjectKind = Literal["system", "design", "process", "service", "software", "catalog"]
HEADER_FIELDS = (
    "product",
    "subsystem",
    "component",
    "design_lead",
    "prepared_by",
    "team",
    "number",
    "revision",
    "key_date",
    "date",
    "revision_date",
)


class Node(Record, frozen=True):
    KIND: ClassVar[Kind]
    DERIVED: ClassVar[frozenset[str]] = frozenset()

    id: int

    @property
    def project(self) -> int:
        return ids.project_of(self.id)

    @property
    def key(self) -> str | None:
        """The text by which a store finds the node."""
        return None


class Project(Node, frozen=True):
    KIND = Kind.PROJECT
    DERIVED = frozenset({"version"})

    name: str
    kind: ProjectKind = "design"
    header: dict[str, str] = msgspec.field(default_factory=dict)
    """By the names in `HEADER_FIELDS`; a title block's other fields go by their own labels."""
    profile: Profile = Profile()
    checks_off: tuple[str, ...] = ()
    baselines: dict[str, int] = msgspec.field(default_factory=dict)
    """The number of the last change in each named revision."""
    # Derived
    version: int = 0
    """Of a catalogue: rises with every change to it."""


class Source(Node, frozen=True):
    """A sheet that was imported, or one use of a catalogue entry."""

    KIND = Kind.SOURCE

    file: str
    sheet: str | None = None
    digest: str | None = None
    extra_columns: tuple[str, ...] = ()
    has_tree: bool = False
    """It gives item paths, so a path of one name is a top item rather than a bare name."""
    header: dict[str, str] = msgspec.field(default_factory=dict)
    """Its title block as last read."""
    removed: tuple[LineValues, ...] = ()
    """Removed rows that came with it, from an export or from format 1. Others are `Removal`s."""
    returned: tuple[ReturnedRow, ...] | None = None
    """Of an edited export that was imported again: the rows that differed. It has no lines."""
    copy: Copy | None = None
    structure: tuple[tuple[tuple[str, ...], str | None], ...] = ()
    """Its items and functions without lines as last read, so that each arrives only once."""
    row_shifts: tuple[tuple[int, int, int], ...] = ()
    """A first and a last serial, and how far the lines between have moved from `first_row`."""

    @property
    def name(self) -> str:
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file

    def row_of(self, line: "Line") -> int | None:
        """Where one of its lines stood when the sheet was last read."""
        if self.row_shifts and line.first_row is not None:
            serial = ids.serial_of(line.id)
            at = bisect_right(self.row_shifts, serial, key=itemgetter(0))
            if at and serial <= self.row_shifts[at - 1][1]:
                return line.first_row + self.row_shifts[at - 1][2]
        return line.first_row


class Item(Node, frozen=True):
    KIND = Kind.ITEM

    name: str | None = None
    parent: int | None = None
    kept: bool = False
    """It stays although no line names it."""
    interfaces: tuple[tuple[int, str | None], ...] = ()
    """Other items, each with what passes between the two."""
    contributes: tuple[tuple[int, float], ...] = ()
    """Its row of the correlation matrix: functions, each with a strength."""

    @property
    def key(self) -> str:
        return text_key(self.name or "")


class Function(Node, frozen=True):
    KIND = Kind.FUNCTION

    item: int
    name: str | None = None
    kept: bool = False
    """It stays although no line names it."""
    supports: tuple[int, ...] = ()

    @property
    def key(self) -> str:
        return text_key(self.name or "")


class Failure(Node, frozen=True):
    """One failure, whatever roles it plays. It exists as long as a line names it."""

    KIND = Kind.FAILURE
    DERIVED = frozenset({"severity", "reach", "stated_reach", "severity_from", "provisional"})

    name: str
    kind: Literal["mode", "cause", "effect", "next-effect"]
    """What identifies it. A `mode` may be a cause and a next-higher effect too. A `cause` or a
    `next-effect` has joined no mode; an `effect` is an end effect."""
    function: int | None = None
    stated_severity: int | None = None
    rating: int | None = None
    """An end effect's severity as rated in the project. It counts instead of the stated one."""
    rated_over: int | None = None
    """The stated severity when it was rated. If that differs now, both sides have changed."""
    linked: tuple[int, ...] = ()
    """Failures or lines to which every line of this mode was linked by hand."""
    influences: tuple[tuple[int, float], ...] = ()
    # Derived
    severity: int | None = None
    """As shown: `reach`, and for a mode the highest severity of its lines."""
    reach: int | None = None
    """The highest rating that it reaches along the arrows."""
    stated_reach: int | None = None
    severity_from: int | None = None
    provisional: bool = False

    @property
    def key(self) -> str:
        return text_key(self.name)


class Line(Node, frozen=True):
    """One worksheet row."""

    KIND = Kind.LINE
    DERIVED = Failure.DERIVED - {"reach"} | {
        "item",
        "mode",
        "cause",
        "named_effects",
        "linked_effects",
        "feeds",
        "own_severity",
    }

    said: LineValues
    """What it says now, edits included."""
    source: int | None = None
    first_row: int | None = msgspec.field(default=None, name="row")
    """Its row when it arrived. `View.row` gives the present one."""
    sheet_said: LineValues | None = None
    """What its sheet last said, where edits have made `said` differ."""
    conflicts: tuple[str, ...] = ()
    """Fields that both the sheet and an edit changed; `sheet_said` has the sheet's values.
    `row`: the sheet dropped the row, and the line has edits, links or actions."""
    removed_tasks: tuple[ActionValues, ...] = ()
    """Its sheet's actions that were removed in the project. A new import leaves them out."""
    rating: int | None = None
    """Its own severity as rated in the project. It counts instead of the stated one."""
    default_severity: int | None = None
    """A catalogue's figure, which counts until the line reaches a rating of the project's own."""
    origin: Origin | None = None
    published: Origin | None = None
    """Of a catalogue's line: the line that it was published from, as base for publishing again."""
    cause_link: int | None = None
    """The failure mode that its cause was joined to by hand."""
    linked: tuple[int, ...] = ()
    """Upper failures or lines that it was linked to by hand."""
    cut: tuple[int, ...] = ()
    """Failures or lines that it must not join, as cause or as effect."""
    position: Position = ()
    """Its place among its source's lines, where `first_row` would give a wrong one."""
    # Derived
    item: int = 0
    mode: int = 0
    cause: int | None = None
    named_effects: tuple[int, ...] = ()
    """The nodes of `effect`, `other_effects` and `next_effect`, in that order."""
    linked_effects: tuple[int, ...] = ()
    feeds: tuple[int, ...] = ()
    severity: int | None = None
    own_severity: int | None = None
    """The rating that it holds itself rather than takes from above."""
    stated_reach: int | None = None
    """The highest stated figure that it reaches, whatever was rated since."""
    severity_from: int | None = None
    """The end effect or line whose rating its severity is."""
    provisional: bool = False
    """It reaches no rating but catalogue defaults."""

    @property
    def key(self) -> str | None:
        return text_key(self.said.label) if self.said.label else None

    @property
    def label(self) -> str:
        return self.said.label or f"L{ids.serial_of(self.id)}"

    @property
    def effects(self) -> tuple[int, ...]:
        """The failures that it results in."""
        if len(self.named_effects) < 2 and not self.cut and not self.linked_effects:
            return self.named_effects
        named = [effect for effect in self.named_effects if effect not in self.cut]
        return tuple(dict.fromkeys([*named, *self.linked_effects]))

    @property
    def copied_from(self) -> tuple[tuple[int, int], ...]:
        """The catalogue's line with its version, if this is a copy."""
        return ((self.origin.line, self.origin.version),) if self.origin else ()

    @property
    def sheet_order(self) -> tuple[bool, int, Position, int]:
        """Sources as first imported, then rows; lines added by hand come last."""
        position = self.position or (self.first_row or ids.SERIALS,)
        return self.source is None, self.source or 0, position, self.id


class Action(Node, frozen=True):
    KIND = Kind.ACTION

    line: int
    said: ActionValues
    imported: bool = False
    """It came from its line's sheet."""
    sheet_said: ActionValues | None = None
    conflicts: tuple[str, ...] = ()


class Removal(Node, frozen=True):
    """A sheet's row whose line was removed in the project. A new import leaves it out."""

    KIND = Kind.REMOVAL

    source: int
    said: LineValues


NODE_TYPES: tuple[type[Node], ...] = tuple(sorted(Node.__subclasses__(), key=attrgetter("KIND")))
"""In the order of `Kind`."""
TYPE_OF_KIND: dict[int, type[Node]] = {kind.KIND: kind for kind in NODE_TYPES}

N = TypeVar("N", bound=Node)
