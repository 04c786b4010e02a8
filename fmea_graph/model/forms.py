"""A form: the headers by which a worksheet is read, and the layout in which it is written."""

import tomllib
from functools import cache

import msgspec

from fmea_graph.model.resources import resource

_ACTION_ROLES = {
    "text": "action",
    "prevention": "prevention_action",
    "detection": "detection_action",
}


class FormLayout(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """How `export` lays a form out. Columns are named by their fields, as in `exchange/cells.py`.

    `{kind}` in the title or in a group's name becomes "Design" or "Process".
    """

    label: str
    """The form's name in a menu."""
    title: str
    groups: dict[str, list[str]]
    """The fields under each heading. One that ends in `?` is left out if no line fills it."""
    headers: dict[str, str] = msgspec.field(default_factory=dict)
    """Written only. They outrank `Form.columns`; a field in neither has its usual title."""
    process_form: str | None = None
    """The built-in form whose `columns` give the headers of a process FMEA."""
    process_headers: dict[str, str] = msgspec.field(default_factory=dict)
    own_columns: tuple[str, ...] = ()
    """Columns that are no field of a line, such as "Remarks"."""


class Form(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The content of a form file."""

    name: str | None = None
    sheets: tuple[str, ...] = ()
    header_row: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    continue_blanks: bool = True
    columns: dict[str, str | list[str]] = msgspec.field(default_factory=dict)
    """By role, the header; for `item`, those of the tree's levels from the top."""
    scales: dict[str, str | dict[str, int]] = msgspec.field(default_factory=dict)
    layout: FormLayout | None = None

    def header(self, field: str) -> str | None:
        """The header that `columns` gives to an exported field."""
        given = self.columns.get(role_of(field) or "", [])
        upward = [given] if isinstance(given, str) else given[::-1]
        level = int(field.removeprefix("item.")) if field.startswith("item.") else 0
        return upward[level] if level < len(upward) else None


def role_of(field: str) -> str | None:
    """What `--map` and `Form.columns` call the column of an exported field."""
    group, _, name = field.partition(".")
    return {"item": "item", "extra": None, "action": _ACTION_ROLES.get(name, name)}.get(
        group, field
    )


@cache
def built_in_forms() -> dict[str, Form]:
    """The files in `importers/forms/`, by name."""
    files = sorted((resource("importers") / "forms").glob("*.toml"))
    return {f.stem: msgspec.convert(tomllib.loads(f.read_text("utf-8")), Form) for f in files}


def export_layouts() -> dict[str, FormLayout]:
    """Those of the built-in forms that can be written."""
    return {name: form.layout for name, form in built_in_forms().items() if form.layout}
