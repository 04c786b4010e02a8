"""A line as the cells of an exported row, and the header of each cell.

A cell is named by a field of `LineValues`, `extra.HEADER`, `action.NAME` for a field of
`ActionValues`, or `item.N` for the item N levels above the line's own.
"""

from collections.abc import Iterable

from msgspec.structs import astuple

from fmea_graph.model.fields import FIELDS, fields_holding
from fmea_graph.model.sheet import Cells
from fmea_graph.model.values import ActionValues, LineValues

STATUS_WORDS = {
    "open": "Open",
    "in-progress": "In progress",
    "done": "Completed",
    "dropped": "Discarded",
}
WHOLE = fields_holding("rating")
FIGURES = tuple(name for name in fields_holding("number") if name != "rpn")
COMPUTED = ("rpn", "ap", "revised_rpn", "revised_ap", "criticality", "severity_from")
"""Columns that we work out. What they hold is not read back."""
BLANK = "–"
"""Written in a cell whose blank would be read as "as above"."""

_COLUMNS_AFTER = {
    "label": {"item.2": "System", "item.1": "Subsystem", "item.0": "Item"},
    "severity": {"severity_from": "Inherited From"},
    "ap": {
        "action.text": "Recommended Action",
        "action.kind": "Action Type",
        "action.owner": "Responsible",
        "action.due": "Target Date",
        "action.status": "Status",
        "action.evidence": "Action Taken",
        "action.closed": "Completion Date",
    },
    "revised_detection": {"revised_rpn": "Revised RPN", "revised_ap": "Revised AP"},
    "hours": {"criticality": "Mode Criticality Number (Cm)"},
}
"""The columns that are no field of a line, each group by the field that it follows."""
TITLES = {
    name: title
    for field in FIELDS.values()
    for name, title in {field.name: field.title, **_COLUMNS_AFTER.get(field.name, {})}.items()
    if title
}
HEADER_LABELS = {
    "product": "Product",
    "subsystem": "Subsystem",
    "component": "Component",
    "design_lead": "Responsibility",
    "prepared_by": "Prepared By",
    "team": "Core Team",
    "number": "FMEA Number",
    "revision": "Revision",
    "key_date": "Key Date",
    "date": "FMEA Date (Orig.)",
    "revision_date": "FMEA Date (Rev.)",
}
_FIELDS = {title.casefold(): field for field, title in TITLES.items()}
_LEVEL, _OWN = "System ", "Own: "
_APART = frozenset((*fields_holding("parts"), *COMPUTED))


def title_of(field: str) -> str:
    if field in TITLES:
        return TITLES[field]
    group, _, name = field.partition(".")
    if group == "item":
        return f"{_LEVEL}{name}"
    return name if field_of(name) == field else _OWN + name


def field_of(title: str) -> str:
    """The inverse of `title_of`. Any other header is that of a column which we do not know."""
    level = title.removeprefix(_LEVEL)
    if level != title and level.isascii() and level.isdigit() and 2 < int(level[:4]) < 999:
        return f"item.{int(level)}"
    return _FIELDS.get(title.casefold()) or f"extra.{title.removeprefix(_OWN)}"


def line_cells(said: LineValues) -> Cells:
    cells = {
        name: value if type(value) is str else f"{value:.15g}"
        for name, value in zip(said.__struct_fields__, astuple(said), strict=True)
        if value is not None and name not in _APART
    }
    cells.update(path_cells(said.item_path))
    for name, text in said.extra.items():
        cells[f"extra.{name}"] = text
    if said.other_effects:
        cells["other_effects"] = "\n".join(
            " ".join(text.split()) + ("" if severity is None else f" ({severity})")
            for text, severity in said.other_effects
        )
    return cells


def path_cells(path: tuple[str, ...]) -> Cells:
    return {f"item.{level}": name for level, name in enumerate(reversed(path))}


def levels(fields: Iterable[str]) -> list[str]:
    """The item fields among these, from the top of the tree."""
    return sorted((f for f in fields if f.startswith("item.")), key=lambda f: -int(f[5:]))


def path_in(cells: Cells) -> tuple[str, ...]:
    return tuple(cells[field] for field in levels(cells) if cells[field])


def action_cells(action: ActionValues) -> Cells:
    names = ("text", "kind", "owner", "due", "evidence", "closed")
    cells = {f"action.{name}": value for name in names if (value := getattr(action, name))}
    return cells | {"action.status": action.status_text or STATUS_WORDS[action.status]}


def overlaid(cells: Cells, others: Cells) -> Cells:
    """A blank in `others` clears a cell."""
    return {field: text for field, text in (cells | others).items() if text}


def differences(old: Cells, new: Cells) -> Cells:
    """What, laid over `old`, gives `new`."""
    return {field: new.get(field, "") for field in old | new if old.get(field) != new.get(field)}
