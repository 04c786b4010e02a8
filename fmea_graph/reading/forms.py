"""Loads and saves form files, adds one to the options of an import, and checks the options."""

import os
import tomllib
from collections.abc import Sequence
from pathlib import Path

import msgspec

from fmea_graph.model.errors import InputError
from fmea_graph.model.files import replacing
from fmea_graph.model.forms import Form, built_in_forms
from fmea_graph.model.sheet import Column
from fmea_graph.reading import limits
from fmea_graph.reading import roles as r
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.rows.units import UNITS


def load_form(source: str | os.PathLike[str]) -> Form:
    """From a file, or by the name of a form in `importers/forms/`."""
    if built_in := built_in_forms().get(str(source)):
        return built_in
    path = Path(source)
    if not path.suffix and not path.exists():
        names = ", ".join(sorted(built_in_forms()))
        raise InputError(f"There is no form '{source}'. Give a form file, or one of: {names}.")
    try:
        text = limits.read_bytes(path, limits.FORM_BYTES).decode("utf-8-sig")
        return msgspec.convert(tomllib.loads(text), Form)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise limits.unreadable(path.name, f"this is not a form file: {error}") from error


def with_form(options: ReadOptions) -> ReadOptions:
    """The options, checked, with all that their form adds."""
    if options.form is not None:
        form = load_form(options.form)
        restated = {name for given in options.mapping.values() for name in headers(given)}
        columns = {
            role: [name for name in headers(given) if name not in restated]
            for role, given in form.columns.items()
        }
        options = msgspec.structs.replace(
            options,
            sheets=options.sheets or form.sheets,
            mapping={**columns, **options.mapping},
            scales={**form.scales, **options.scales},
            continue_blanks=options.continue_blanks and form.continue_blanks,
            encoding=options.encoding or form.encoding,
            decimal=options.decimal or form.decimal,
            header_row=options.header_row or form.header_row,
        )
    _check(options)
    return options


def headers(given: str | Sequence[str]) -> list[str]:
    return [name for name in ([given] if isinstance(given, str) else given) if name.strip()]


def _check(options: ReadOptions) -> None:
    for role, given in options.mapping.items():
        if role not in r.ROLES:
            raise InputError(f"'{role}' is no role of a column. The roles: {', '.join(r.ROLES)}.")
        if len(headers(given)) > 1 and role not in r.REPEATABLE:
            raise InputError(f"Only one column can be the {role}.")
    for role in options.scales:
        if r.first_role(role) not in (*r.RATINGS, *UNITS):
            scaled = ", ".join((*r.RATINGS, *UNITS))
            raise InputError(f"'{role}' has no scale or unit. These have: {scaled}.")
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark is '.' or ',', not '{options.decimal}'.")
    if options.header_row is not None and options.header_row < 1:
        raise InputError("The header row is 1 or more.")


def check_form_path(path: str | os.PathLike[str]) -> None:
    """Before the import, so that a mistyped name cannot fail it late or replace a worksheet."""
    target = Path(path)
    if target.suffix.lower() != ".toml":
        raise InputError(f"The name of a form file ends in .toml, and {target.name} does not.")


def write_form(path: str | os.PathLike[str], read: Sequence[Column], options: ReadOptions) -> None:
    """Saves how a sheet's columns were read, and the options that it took."""
    import tomli_w

    options = with_form(options)
    columns: dict[str, list[str]] = {
        role: [] for role, h in options.mapping.items() if not headers(h)
    }
    for column in read:
        # A column without a header is named after its letter.
        unnamed = column.header == f"Column {column.letter}"
        name = f"{column.letter}:{column.letter}" if unnamed else column.header
        columns.setdefault(column.role or "extra", []).append(name)
    if len(stated := headers(options.mapping.get("item", ()))) > 1:
        columns["item"] = stated
    form = Form(
        sheets=tuple(options.sheets),
        header_row=options.header_row,
        encoding=options.encoding,
        decimal=options.decimal,
        continue_blanks=options.continue_blanks,
        columns={role: names[0] if len(names) == 1 else names for role, names in columns.items()},
        scales={k: v if isinstance(v, str) else dict(v) for k, v in options.scales.items()},
    )
    with replacing(path) as scratch:
        scratch.write_text(tomli_w.dumps(msgspec.to_builtins(form)), encoding="utf-8")
