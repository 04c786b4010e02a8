"""All that is stated of one project, as an export holds it.

Ids are serials within the project, and a link names its other end by a `Ref`. Failures, joins and
inherited figures are derived, so only a failure with a rating or with links has an entry.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, get_args, get_origin

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.nodes import NODE_TYPES, Node, ProjectKind, Source
from fmea_graph.model.origin import Joins, Origin
from fmea_graph.model.profile import Profile
from fmea_graph.model.sheet import Cells
from fmea_graph.model.values import ActionValues, LineValues, Record

DATA_SHEET = "fmea-graph data"
ID_COLUMN, SOURCE_COLUMN, DATA_COLUMN = "fmea:id", "fmea:source", "fmea:exported"

_WITH_OWN_ENTRIES = ("project", "source", "item", "function", "failure", "line", "action")
FAILURE_KINDS = ("mode", "cause", "effect", "next-effect")
_NAMED = {kind.KIND.name.lower(): kind for kind in NODE_TYPES if kind.KIND != ids.Kind.REMOVAL}
GENERIC_KINDS = {name: kind for name, kind in _NAMED.items() if name not in _WITH_OWN_ENTRIES}
"""By name, the kinds of node whose entries follow from their declarations alone."""
TYPE_OF_REF = dict.fromkeys(FAILURE_KINDS, _NAMED.pop("failure")) | _NAMED

if TYPE_CHECKING:
    _RefKind = str
else:
    _RefKind = Literal[tuple(TYPE_OF_REF)]


def local(node_id: int) -> int:
    """The id without its project."""
    return node_id % (10 * ids.SERIALS)


def placed(project: int, local_id: int) -> int:
    return project * 10 * ids.SERIALS + local(local_id)


def moved(joins: Joins, move: Callable[[int], int]) -> Joins:
    linked, cut = tuple(map(move, joins.linked)), tuple(map(move, joins.cut))
    return Joins(joins.cause and move(joins.cause), linked, cut)


class Ref(Record, frozen=True):
    """Names a node. A line's `name` is its failure mode."""

    kind: _RefKind
    name: str | None = None
    item: tuple[str, ...] = ()
    function: str | None = None
    stated: int | None = None
    """An end effect's stated severity."""
    line: int | None = None
    cause: str | None = None
    project: str | None = None
    """None within the document's own project."""
    id: int | None = None
    """The serial of a source, an action or a node of a generic kind."""


class SourceEntry(Source, frozen=True):
    """In its `copy`, and in an `OriginEntry`, an id is `local`: it tells kind and serial."""

    catalog: str | None = None
    """The project on the other side of `copy`."""
    parts: tuple[tuple[int, Ref], ...] = ()
    """The project's items and functions that `copy` refers to."""


class OriginEntry(Origin, frozen=True):
    catalog: str = ""


class ActionEntry(Record, frozen=True):
    said: ActionValues
    id: int | None = None
    imported: bool = False
    sheet_said: ActionValues | None = None
    conflicts: tuple[str, ...] = ()


class LineEntry(Record, frozen=True):
    said: LineValues
    id: int | None = None
    """None for a line that someone wrote into the file."""
    source: int | None = None
    row: int | None = None
    sheet_said: LineValues | None = None
    conflicts: tuple[str, ...] = ()
    rating: int | None = None
    default_severity: int | None = None
    origin: OriginEntry | None = None
    cause_link: Ref | None = None
    linked: tuple[Ref, ...] = ()
    cut: tuple[Ref, ...] = ()
    removed_tasks: tuple[ActionValues, ...] = ()
    actions: tuple[ActionEntry, ...] = ()


class FailureEntry(Record, frozen=True):
    failure: Ref
    rating: int | None = None
    rated_over: int | None = None
    linked: tuple[Ref, ...] = ()
    influences: tuple[tuple[Ref, float], ...] = ()


class PartEntry(Record, frozen=True):
    """An item or a function that stays whether or not a line names it."""

    part: Ref
    interfaces: tuple[tuple[Ref, str | None], ...] = ()
    contributes: tuple[tuple[Ref, float], ...] = ()
    supports: tuple[Ref, ...] = ()


def _entry_type(kind: type[Node]) -> Any:
    """The kind's stated fields, with a `Ref` in the place of each id."""
    references = {reference.field: reference for reference in KINDS[kind].stated}
    fields: list[tuple[str, Any, Any]] = [("id", int | None, None)]
    for field in msgspec.structs.fields(kind)[1:]:
        holds: Any = field.type
        if field.name in references and get_origin(holds) is not tuple:
            holds = Ref if field.required else Ref | None
        elif field.name in references:
            carried = get_args(get_args(holds)[0])[1:]
            holds = tuple[tuple[Ref, *carried] if carried else Ref, ...]  # type: ignore[misc,valid-type]
        if field.name not in kind.DERIVED:
            default: Any = {"default": field.default, "default_factory": field.default_factory}
            fields.append((field.name, holds, msgspec.field(**default)))
    return msgspec.defstruct(f"{kind.__name__}Entry", fields, bases=(Record,), kw_only=True)


ENTRY_TYPES = {name: _entry_type(kind) for name, kind in GENERIC_KINDS.items()}
if TYPE_CHECKING:
    GenericNodes = Record
else:
    _LISTS = [(name, tuple[entry, ...], ()) for name, entry in ENTRY_TYPES.items()]
    GenericNodes = msgspec.defstruct("GenericNodes", _LISTS, bases=(Record,))


class Document(Record, frozen=True):
    fmea_graph: int
    """The version of the format; see `versions.py`."""
    name: str
    kind: ProjectKind = "design"
    header: dict[str, str] = msgspec.field(default_factory=dict)
    profile: Profile = Profile()
    checks_off: tuple[str, ...] = ()
    last_line: int = 0
    """The highest line id. A line up to it that the file lacks was deleted there."""
    last_action: int = 0
    last_ids: dict[str, int] = msgspec.field(default_factory=dict)
    """The same for each generic kind."""
    sources: tuple[SourceEntry, ...] = ()
    structure: tuple[PartEntry, ...] = ()
    failures: tuple[FailureEntry, ...] = ()
    nodes: GenericNodes | None = None
    """The entries of each generic kind, under its name."""
    lines: tuple[LineEntry, ...] = ()


class Stamp(Record, frozen=True):
    """Which state of which project was exported."""

    project: int
    revision: int
    proof: str
    """A digest of that change's record, which no other database is likely to have."""


class EmbeddedData(Record, frozen=True):
    """The hidden data of a workbook, a CSV or an XML file, by which its edits are found."""

    document: Document
    stamp: Stamp
    columns: dict[str, str] = msgspec.field(default_factory=dict)
    """The field under each header, in their order."""
    shown: dict[int, Cells] = msgspec.field(default_factory=dict)
    """By line, the cells that do not show what it says, such as an inherited severity."""
    shown_actions: dict[int, tuple[Cells, ...]] = msgspec.field(default_factory=dict)
    """In XML, the actions of each line's cause, which may be those of another of its lines."""
    keys: dict[str, int] = msgspec.field(default_factory=dict)
    """In XML, the line of each cause link; 0 where it has none."""
    partial: bool = False
    """It holds lines only, as a CSV file does."""


class VisibleRow(Record, frozen=True):
    number: int
    line: int | None
    """Its id, if that is one of this export's."""
    cells: Cells
    action: int | None = None
    """On a row that holds only an additional action of its line: which one, counted from 0."""


class EditedExport(msgspec.Struct, frozen=True):
    """One of our exports, as it is now. YAML embeds nothing: people edit its document."""

    file: str
    document: Document
    embedded: EmbeddedData | None = None
    sheet: str | None = None
    rows: list[VisibleRow] = msgspec.field(default_factory=list)
    letters: dict[str, str] = msgspec.field(default_factory=dict)
    """The column of each field that the file still shows."""
    header: Cells | None = None
    """The fields of the title block that it still shows, blank ones too."""
    retyped: bool = False
    """A spreadsheet program may have rewritten texts that look like numbers or dates."""
    notes: tuple[str, ...] = ()
