"""Checks the values that users type. A number may come as text, and a blank text is no value."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from numbers import Integral, Real
from typing import TypeVar

from fmea_graph.model.errors import InputError
from fmea_graph.model.text import text_key

LONGEST_TEXT = 32_767
"""What a cell of a workbook holds, so that every text can be exported."""
LONGEST_NAME = 200

_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# `1,500` is one and a half to some and fifteen hundred to others, so it does not match.
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+|0,\d+|\d+,(\d{1,2}|\d{4,}))([eE][+-]?\d+)?", re.ASCII)

S = TypeVar("S", bound=str)


def is_blank(value: object) -> bool:
    """None, an empty text, or what pandas has for an empty cell."""
    if isinstance(value, str):
        return not text_key(value)
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def optional_text(what: str, value: object, longest: int = LONGEST_TEXT) -> str | None:
    if is_blank(value):
        return None
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f"{what} must be a text, not {value!r}.")
    text = str(value).strip().replace("\r\n", "\n")
    if len(text) > longest:
        raise InputError(f"{what} has {len(text):,} characters, and may have {longest:,}.")
    if _SURROGATE.search(text):
        raise InputError(f"{what} is not valid Unicode. Check the encoding that it was typed in.")
    if control := _CONTROL.search(text):
        raise InputError(f"{what} holds the control character U+{ord(control[0]):04X}.")
    return text


def required_text(what: str, value: object, longest: int = LONGEST_TEXT) -> str:
    text = optional_text(what, value, longest)
    if text is None:
        raise InputError(f"{what} cannot be blank.")
    return text


def name_text(what: str, value: object) -> str:
    """A short text on one line."""
    return " ".join(required_text(what, value, LONGEST_NAME).split())


def as_number(value: object) -> float | None:
    """None for whatever is not plainly a finite number."""
    if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
        value = float(value.replace(",", "."))
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            return float(value) if math.isfinite(value) else None
    return None


def amount(what: str, value: object, *, fraction: bool = False, signed: bool = False) -> float:
    number = as_number(value)
    if fraction and isinstance(value, str) and value.strip().endswith("%"):
        percent = as_number(value.strip()[:-1])
        number = None if percent is None else percent / 100
    if number is None or (number < 0 and not signed) or (fraction and number > 1):
        wanted = "a number" if signed else "a number, 0 or more"
        wanted = "a fraction from 0 to 1, or a percentage such as 35%" if fraction else wanted
        raise InputError(f"{what} must be {wanted}, not {value!r}.")
    return number


def require_count(name: str, value: object, least: int = 1) -> None:
    """None stands for no limit."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if value is not None and not (whole and (as_number(value) or 0) >= least):
        raise InputError(f"'{name}' must be a whole number from {least} up, not {value!r}.")


def choice(what: str, value: object, choices: Sequence[S]) -> S:
    typed = text_key(str(value)).replace(" ", "-").replace("_", "-")
    for known in choices:
        if text_key(known).replace(" ", "-") == typed:
            return known
    raise InputError(f"{what} must be one of {', '.join(choices)}, not {value!r}.")


def iso_date(what: str, value: object) -> str:
    """Only year-month-day, since 03/04 is March to some and April to others."""
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value.strip()):
        with suppress(ValueError):
            return date.fromisoformat(value.strip()).isoformat()
    raise InputError(f"{what} must be a date written like 2027-03-31, not {value!r}.")
