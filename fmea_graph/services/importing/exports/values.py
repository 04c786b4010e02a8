"""Edited cells as the values of a line or an action."""

import re
from collections.abc import Iterator
from typing import Any

from fmea_graph.model.exchange.cells import FIGURES, STATUS_WORDS, WHOLE, levels, path_in
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.profile import Profile
from fmea_graph.model.sheet import Cells
from fmea_graph.reading.cells import UNCALCULATED, cell_text, is_error, quoted
from fmea_graph.reading.rows.actions import iso_date
from fmea_graph.reading.vocabulary import vocabulary

_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d{1,3})? ?%?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_RATED = re.compile(r"(.*\S)\s*\(([0-9]{1,3})\)")
_DATES = ("action.due", "action.closed")
_KINDS = ("prevention", "detection", "correction")


def is_same(field: str, exported: str, now: str, *, retyped: bool) -> bool:
    """Whether a cell is as it was, but for what saving it has done to it."""
    if exported == now or (exported := cell_text(exported)) == (now := cell_text(now)):
        return True
    if exported.replace("\t", " ") == now:  # as an ODS file is read
        return True
    if field == "action.status":
        return now in STATUS_WORDS.values() and _status(exported) == _status(now)
    if (retyped or field in WHOLE or field in FIGURES) and (old := _number(exported)) is not None:
        return old == _number(now)
    if retyped and exported.lower() in ("true", "false"):
        return exported.lower() == now.lower()
    if retyped or field in _DATES:
        return iso_date(exported) == iso_date(now) or (retyped and _is_same_day(exported, now))
    return False


def cell_problems(changed: Cells, profile: Profile) -> Iterator[tuple[str, str]]:
    """Each field whose cell cannot be read, with the reason."""
    for field, text in changed.items():
        try:
            _action_value(field, text) if field.startswith("action.") else _value(
                field, text, profile
            )
        except ValueError as error:
            yield field, f"{quoted(text)} {error}" if text else str(error)


def line_values(changed: Cells, row: Cells, profile: Profile) -> dict[str, Any]:
    """For `with_fields`. `row` has all the cells of the line as it is to be."""
    items = levels(changed)
    values = {f: _value(f, text, profile) for f, text in changed.items() if f not in items}
    return values | {"item_path": path_in(row)} if items else values


def action_values(changed: Cells) -> dict[str, Any]:
    values = {f.removeprefix("action."): _action_value(f, text) for f, text in changed.items()}
    if "status" in values:
        word = values["status"]
        values["status"] = _status(word or "")
        values["status_text"] = None if word in STATUS_WORDS.values() else word
    return values


def _action_value(field: str, text: str) -> str | None:
    if is_error(text):
        raise ValueError("is an error")
    if text and field == "action.kind":
        if text.lower() not in _KINDS:
            raise ValueError(f"is not one of {', '.join(_KINDS)}")
        return text.lower()
    return iso_date(text) if text and field in _DATES else text or None


def _status(word: str) -> str:
    return vocabulary().label("status", word[:60]) or "open"


def _value(field: str, text: str, profile: Profile) -> Any:
    if field == "mode" and not text:
        raise ValueError("the row has no failure mode")
    if text == UNCALCULATED:
        raise ValueError("is a formula that was saved without its result")
    if is_error(text):
        raise ValueError("is an error, not a value")
    value: Any = text
    if field == "other_effects":
        effects = [
            (_RATED.fullmatch(part), part) for part in map(str.strip, text.split("\n")) if part
        ]
        return tuple(
            (m[1], _value("severity", m[2], profile)) if m else (t, None) for m, t in effects
        )
    if not text or (text in ("-", "–") and (field in WHOLE or field in FIGURES)):
        return None
    if field in WHOLE or field in FIGURES:
        if _THOUSANDS.fullmatch(text):
            raise ValueError("may have a decimal comma or a thousands mark")
        value = _number(text)
        if value is None and field in FIGURES:
            raise ValueError("is not a number")
        if field in WHOLE and value is not None and value.is_integer() and "%" not in text:
            value = int(value)
        elif field in WHOLE:
            value = text
    elif field in FIELDS:
        value = next((c for c in FIELDS[field].holds.choices if c.upper() == text.upper()), text)
    if field in FIELDS and (cause := FIELDS[field].problem(value, profile)):
        raise ValueError(cause)
    return value


def _number(text: str) -> float | None:
    if len(text) > 40 or not _NUMBER.fullmatch(text):
        return None
    figure = float(text.replace(",", ".").rstrip("% "))
    return float(f"{figure / 100:.15g}") if text.endswith("%") else figure


def _is_same_day(exported: str, now: str) -> bool:
    """A spreadsheet writes the dates of a CSV file back in its own country's way."""
    old = re.fullmatch(r"([0-9]{4})-([0-9]{2})-([0-9]{2})", exported)
    new = re.fullmatch(r"([0-9]{1,2})[./-]([0-9]{1,2})[./-]([0-9]{2}|[0-9]{4})", now)
    if not old or not new or not old[1].endswith(new[3]):
        return False
    return sorted(map(int, old.groups()[1:])) == sorted(map(int, new.groups()[:2]))
