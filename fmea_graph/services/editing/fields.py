"""The fields of a line that can be set by hand, and what each may hold."""

from collections.abc import Mapping
from typing import Any

from fmea_graph.model import typed_values as values
from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.nodes import Project
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.lookup import nearest
from fmea_graph.services.graph.edits import require_rating

STORED_AS = {"stated_severity": "severity", "stated_rpn": "rpn", "stated_ap": "ap"}
"""The fields whose plain names mean the figure that we work out."""
FIELDS = (
    *("item", "severity", "own_severity", *STORED_AS),
    *(f for f in LineValues.__struct_fields__ if f not in (*STORED_AS.values(), "item_path")),
)
_ALIASES = {"line": "label", "item_path": "item"}
_NUMBERS = {f for f, kind in LineValues.__annotations__.items() if kind == float | None}
_FRACTIONS = ("mode_ratio", "effect_probability", "casualty_probability")
_CHOICES = {
    "severity_class": ("I", "II", "III", "IV"),
    "probability_level": ("A", "B", "C", "D", "E"),
}


def checked(project: Project, given: Mapping[str, object]) -> dict[str, Any]:
    """The values as they are stored, an unknown column's as `extra.Header`. None clears."""
    found: dict[str, Any] = {}
    for name, value in given.items():
        field = _ALIASES.get(name, name)
        if field == "extra":
            found |= _extra(value)
        elif field in ("rpn", "ap"):
            raise InputError(
                f"{field.upper()} is worked out from the ratings, so set those. "
                f"What the sheet gave is `stated_{field}`."
            )
        elif field in FIELDS:
            found[field] = _value(project, field, value)
        else:
            raise NotFoundError(f"A line has no field {name!r}.", nearest(name, FIELDS))
    return found


def rating(project: Project, name: str, value: object) -> int | None:
    """`name` is `severity`, `occurrence` or `detection`."""
    if values.is_blank(value):
        return None
    number = values.as_number(value)
    whole = int(number) if number is not None and number.is_integer() else None
    require_rating(project, name, value if whole is None else whole)
    return whole


def spoken(field: str) -> str:
    return field.removeprefix("extra.") if "." in field else field.replace("_", " ")


def _value(project: Project, field: str, value: object) -> object:
    what, plain = f"The {spoken(field)}", field.removeprefix("revised_")
    if field == "item":
        return value
    if field == "mode":
        return values.required_text("The failure mode", value)
    if field == "other_effects":
        return _other_effects(project, value)
    if values.is_blank(value):
        return None
    if (last := field.rpartition("_")[2]) in ("severity", "occurrence", "detection"):
        return rating(project, last, value)
    if plain in _CHOICES:
        return values.choice(what, value, _CHOICES[plain])
    if field == "stated_ap":
        return values.choice("The stated AP", value, project.profile.ap_levels)
    if STORED_AS.get(field, field) in _NUMBERS:
        number = values.amount(what, value, fraction=plain in _FRACTIONS, signed=field == "cpk")
        if not number and field in ("parts", "days_between"):
            raise InputError(f"{what} must be more than 0.")
        return number
    return values.name_text(what, value) if field == "label" else values.optional_text(what, value)


def _extra(columns: object) -> dict[str, str | None]:
    if not isinstance(columns, Mapping):
        raise InputError(f"`extra` must map a column's header to its text, not {columns!r}.")
    return {
        f"extra.{values.required_text('A column header', header)}": values.optional_text(
            f"The column {header!r}", text
        )
        for header, text in columns.items()
    }


def _other_effects(project: Project, given: object) -> tuple[tuple[str, int | None], ...]:
    """From texts, pairs of text and severity, or a mapping of them."""
    if values.is_blank(given):
        return ()
    entries = list(given.items()) if isinstance(given, Mapping) else given
    found = []
    for entry in entries if isinstance(entries, list | tuple) else [entries]:
        pair = entry if isinstance(entry, list | tuple) and len(entry) == 2 else (entry, None)
        text, severity = pair
        text = values.required_text("A further effect", text)
        found.append((text, rating(project, "severity", severity)))
    return tuple(found)
