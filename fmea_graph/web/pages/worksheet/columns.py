"""The worksheet's columns, and its rows as the grid holds them."""

from collections.abc import Collection, Iterable

from msgspec.structs import replace

from fmea_graph.model.paths import path_text
from fmea_graph.model.table import Table
from fmea_graph.web.parts.grid import Column, column
from fmea_graph.web.session import Record
from fmea_graph.web.words import title

_FIRST = (
    Column("line", "Line", width=66, pinned="left", editor="text"),
    Column("item", "Item", editor="text"),
    Column("function", "Function", editor="text"),
    Column("mode", "Failure mode", editor="text"),
    Column("effect", "Effect", editor="text"),
    Column("cause", "Cause", editor="cause"),
    Column("prevention_control", "Prevention control", editor="text"),
    Column("detection_control", "Detection control", editor="text"),
)
_FIGURES = (
    replace(column("severity"), kind="severity", editor="severity", pinned="right"),
    replace(column("occurrence"), editor="occurrence", pinned="right"),
    replace(column("detection"), editor="detection", pinned="right"),
    replace(column("rpn"), pinned="right"),
    replace(column("ap"), pinned="right"),
)
_NOT_COLUMNS = ("id", "item_path", "item_text", "inherited", "severity_from")
_UNSHOWN = ("mode_id", "cause_id", "effect_ids", "feeds", "severity_from_id")
_READ_ONLY = ("safety_level", "other_effects", "file", "sheet", "row")
_ON_REQUEST = (
    *("safety_level", "stated_severity", "own_severity", "stated_rpn", "stated_ap"),
    *("file", "sheet", "row"),
)
_ALWAYS = ("line", "mode", "effect", "cause", *(figure.key for figure in _FIGURES))


def grid_rows(lines: Table) -> dict[str, Record]:
    """By id, with only the filled cells. A sheet's own column has the key `extra.HEADER`."""
    kept = [(at, key) for at, key in enumerate(lines.columns) if key not in (*_UNSHOWN, "extra")]
    extra, rows = lines.columns.index("extra"), {}
    for line in lines.rows:
        row = {key: value for at, key in kept if (value := line[at]) is not None}
        if others := row.pop("other_effects", None):
            row["other_effects"] = "; ".join(f"{t} (S {s})" if s else t for t, s in others)
        if path := row.get("item_path"):
            row["item_text"] = path_text(path)
        row.update((f"extra.{header}", text) for header, text in line[extra].items())
        rows[row["id"]] = row
    return rows


def filled_cells(rows: Iterable[Record]) -> Record:
    """A value of each column that has one."""
    samples: Record = {}
    for row in rows:
        samples.update(row)
    return samples


def grid_columns(keys: Collection[str], filled: Record, chosen: dict[str, bool]) -> list[Column]:
    """Those that hold something are shown, unless the user has `chosen` otherwise."""
    taken = {*_NOT_COLUMNS, *_UNSHOWN, "extra", *(c.key for c in (*_FIRST, *_FIGURES))}
    additional = [key for key in dict.fromkeys([*keys, *filled]) if key not in taken]
    columns = [*_FIRST, *(_additional(key, filled.get(key)) for key in additional), *_FIGURES]
    usual = {*_ALWAYS, *(filled.keys() - _ON_REQUEST)}
    if "file" not in filled:
        # Nothing was imported, so the blank columns are yet to be typed in.
        usual.update(column.key for column in _FIRST)
    return [replace(c, hidden=not chosen.get(c.key, c.key in usual)) for c in columns]


def fields_for(key: str, text: str) -> Record:
    """The arguments of `Project.set` for a cell."""
    if key.startswith("extra."):
        return {"extra": {title(key): text}}
    return {key: text}


def _additional(key: str, sample: object) -> Column:
    made = replace(column(key, sample), editor=None if key in _READ_ONLY else "text")
    if not key.startswith("extra."):
        for rating in ("severity", "occurrence", "detection"):
            if key.endswith(f"_{rating}"):
                return replace(column(key, 0), editor=rating)
    return replace(made, width=made.width or (124 if key == "classification" else 160))
