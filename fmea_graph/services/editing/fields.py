"""The fields of a line that can be set by hand, and what each may hold."""

from collections.abc import Mapping
from typing import Any

from fmea_graph.model import typed_values
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.fields import FIELDS as DECLARED
from fmea_graph.model.fields import NAME, PUBLIC_NAMES, RATING
from fmea_graph.model.nodes import Project
from fmea_graph.model.values import LineValues
from fmea_graph.model.wording import field_name
from fmea_graph.services.common.lookup import nearest
from fmea_graph.services.graph.edits import require_rating

STORED_AS = {public: name for name, public in PUBLIC_NAMES.items()}
"""The fields whose plain names mean the computed figure."""
FIELDS = (
    *("item", "severity", "own_severity", *STORED_AS),
    *(f for f in LineValues.__struct_fields__ if f not in (*PUBLIC_NAMES, "item_path")),
)
_ALIASES = {"line": "label", "item_path": "item"}


def checked(project: Project, given: Mapping[str, object]) -> dict[str, Any]:
    """The values as they are stored, an unknown column's as `extra.Header`. None clears."""
    found: dict[str, Any] = {}
    for name, value in given.items():
        field = _ALIASES.get(name, name)
        if field == "extra":
            found |= _extra(value)
        elif field in ("rpn", "ap"):
            raise InputError(
                f"{field.upper()} is computed from the ratings, so set those. "
                f"What the sheet gave is `stated_{field}`."
            )
        elif field in FIELDS:
            found[field] = _value(project, field, value)
        else:
            raise NotFoundError(f"A line has no field {name!r}.", nearest(name, FIELDS))
    return found


def rating(project: Project, name: str, value: object) -> int | None:
    """`name` is `severity`, `occurrence` or `detection`."""
    if typed_values.is_blank(value):
        return None
    number = typed_values.as_number(value)
    whole = int(number) if number is not None and number.is_integer() else None
    require_rating(project, name, value if whole is None else whole)
    return whole


def _value(project: Project, field: str, value: object) -> object:
    what = f"The {field_name(field)}"
    if field == "item":
        return value
    if field == "mode":
        return typed_values.required_text("The failure mode", value)
    if field == "other_effects":
        return _other_effects(project, value)
    if typed_values.is_blank(value):
        return None
    holds = RATING if field == "own_severity" else DECLARED[STORED_AS.get(field, field)].holds
    if holds.kind == "rating":
        return rating(project, field.rpartition("_")[2], value)
    if choices := project.profile.ap_levels if field == "stated_ap" else holds.choices:
        return typed_values.choice(what, value, choices)
    if holds.kind == "number":
        number = typed_values.amount(what, value, fraction=holds.fraction, signed=holds.signed)
        if not number and holds.typed_above_zero:
            raise InputError(f"{what} must be more than 0.")
        return number
    if holds is NAME:
        return typed_values.name_text(what, value)
    return typed_values.optional_text(what, value)


def _extra(columns: object) -> dict[str, str | None]:
    if not isinstance(columns, Mapping):
        raise InputError(f"`extra` must map a column's header to its text, not {columns!r}.")
    found = {}
    for header, text in columns.items():
        name = typed_values.required_text("A column header", header)
        found[f"extra.{name}"] = typed_values.optional_text(f"The column {header!r}", text)
    return found


def _other_effects(project: Project, given: object) -> tuple[tuple[str, int | None], ...]:
    """From texts, pairs of text and severity, or a mapping of them."""
    if typed_values.is_blank(given):
        return ()
    entries = list(given.items()) if isinstance(given, Mapping) else given
    found = []
    for entry in entries if isinstance(entries, list | tuple) else [entries]:
        pair = entry if isinstance(entry, list | tuple) and len(entry) == 2 else (entry, None)
        text, severity = pair
        text = typed_values.required_text("An additional effect", text)
        found.append((text, rating(project, "severity", severity)))
    return tuple(found)
