"""Converts the units of rates, times and ratios. The user is asked about an unclear unit."""

import re
import unicodedata
from collections.abc import Callable

from fmea_graph.model.errors import InputError
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.reading.options import Scale
from fmea_graph.reading.roles import first_role
from fmea_graph.reading.rows.quantities import quantity, split_quantity
from fmea_graph.reading.rows.ratings import BadCellError, is_unrated
from fmea_graph.reading.table import SourceTable

_HOUR = r"(?:h|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|godz\w*|ч|час\w*)\b|小时|時間"
_YEAR = r"(?:a|y|yrs?|years?|jahre?n?|ans?|années?|años?|anos?|ann[oi]|rok|lat|год\w*|лет)\b|年"
_DAY = r"(?:d|days?|tagen?|jours?|d[ií]as?|giorni|dni|дн\w+|сут\w*)\b|天|日"
_PER = r"(?:/|\b(?:per|pro|je|par|por|na|в)\s|每)\s*"
_UNIT = r"(?:(?<![^\W\d])|(?=[^\x00-\u2fff]))"
# Each unit: its name, its factor to ours, and how a header or a cell words it. First match wins.
_RATES = (
    ("fit", 1e-3, r"\bfits?\b|(?:10|e)\s*\^?\(?-?0?9\b|billion"),
    (
        "fpmh",
        1.0,
        r"fpmh|pmh\b|(?:10|e)\s*\^?\(?-?0?6(?!\d)|milli?[oó]n|milh|\bmio|млн|百万|/\s*mh",
    ),
    ("per-hour", 1e6, rf"{_PER}(?:{_HOUR})|\bh\^?-1|\bfph\b|hourly"),
    ("per-year", 1e6 / 8760, rf"{_PER}(?:{_YEAR})|annual"),
)
_TIMES = (
    ("minutes", 1 / 60, r"\bmin(?:s|ut\w*)?\b|\bмин\b|分"),
    ("seconds", 1 / 3600, r"\b(?:s|secs?|seconds?|sek\w*)\b|秒"),
    ("days", 24.0, rf"{_UNIT}(?:{_DAY})"),
    ("months", 730.0, r"\b(?:months?|monaten?|mois|meses|mesi|mies\w*|мес\w*)\b|月"),
    ("years", 8760.0, rf"{_UNIT}(?:{_YEAR})"),
    ("hours", 1.0, rf"{_UNIT}(?:{_HOUR})"),
)
_SHARES = (
    ("percent", 0.01, r"%|per\s?cent|prozent|pourcent|porcent|procent|процент|百分"),
    ("fraction", 1.0, r"fraction|\b0\s*(?:-|\.\.|to)\s*1\b"),
)
UNITS = {
    "failure_rate": _RATES,
    "mtbf": _TIMES,
    "hours": _TIMES,
    **{field.name: _SHARES for field in FIELDS.values() if field.holds.fraction},
}
_NOT_TIME = r"cycle|demand|\bkm\b|\bmiles?\b|\bunits\b|\bparts\b|\bppm\b"
_OTHER_MULTIPLE = re.compile(rf"\d{{3}}|10\s*\^?-?\d|e-?\d|thousand|%|{_NOT_TIME}")


def quantity_reader(
    table: SourceTable, role: str, scale: Scale | None, decimal: str | None
) -> Callable[[str], float | None]:
    """Reads the role's cells in our units: per million hours, hours and fractions."""
    kind, column = first_role(role), table.roles[role][0]
    stored = table.stored_as_numbers(column)
    factor = _column_factor(table, role, scale) if kind in UNITS else 1.0

    def read(text: str) -> float | None:
        if is_unrated(text):
            return None
        number, unit = quantity(text, "." if text in stored else decimal)
        own = _factor(kind, unit) if unit else factor
        if own is None:
            raise BadCellError("has a unit that we do not know")
        value = float(f"{number * own:.12g}")
        if value < 0 and not (kind in FIELDS and FIELDS[kind].holds.signed):
            raise BadCellError("is negative")
        if UNITS.get(kind) is _SHARES and value > 1:
            raise BadCellError("is more than 1, or 100%")
        if kind == "mtbf" and value == 0:
            raise BadCellError("is zero")
        return 1e6 / value if kind == "mtbf" else value

    return read


def _factor(kind: str, text: str) -> float | None:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("_", " ")
    plain = re.sub(r"1[,. ]?000[,. ]?000(?![,. ]?\d)", "million", plain)
    if re.search(_NOT_TIME, plain):
        return None
    for name, factor, pattern in UNITS.get(kind, ()):
        if re.search(pattern, plain):
            return None if name.startswith("per-") and _OTHER_MULTIPLE.search(plain) else factor
    return None


def _column_factor(table: SourceTable, role: str, scale: Scale | None) -> float:
    kind, column = first_role(role), table.roles[role][0]
    units = {name: factor for name, factor, _ in UNITS[kind]}
    if scale is not None:
        if not isinstance(scale, str) or scale.casefold() not in units:
            raise InputError(f"The unit of {role} is one of {', '.join(units)}, not '{scale}'.")
        return units[scale.casefold()]
    name = table.names[column]
    parts = filter(None, map(split_quantity, set(table.cells[column])))
    bare = [_rough(digits, power) for digits, power, unit in parts if not unit]
    factor = _factor(kind, _unit_words(kind, name))
    if factor is None and kind != role and kind in table.roles:
        factor = _factor(kind, _unit_words(kind, table.names[table.roles[kind][0]]))
    if not any(bare):
        return 1.0
    if UNITS[kind] is _SHARES:
        factor = _share_factor(factor, bare)
    elif kind == "hours" and factor is None and not _OTHER_MULTIPLE.search(name.casefold()):
        table.notes.append(f"'{name}' names no unit; read as hours, as MIL-STD-1629A has it.")
        factor = 1.0
    if factor is None:
        doubt, known = f"the unit of '{name}' is in doubt", ", ".join(units)
        table.ask(column, Message(doubt, Remedy.SCALE_UNIT, kind=kind, units=known, role=role))
    return factor or 1.0


def _unit_words(kind: str, header: str) -> str:
    """Without the term itself, where that holds the word for a unit."""
    return re.sub(r"時間(?![)）\]])|\(s\)(?=.*\()", "", header) if UNITS[kind] is _TIMES else header


def _share_factor(named: float | None, values: list[float]) -> float | None:
    if max(values) <= 1:  # under a header in percent, 0.4 may be 40% that lost its format
        return None if named == 0.01 else 1.0
    if named is None:  # one error such as 1.2 among fractions must not make them all percent
        return 0.01 if sum(value > 1 for value in values) > len(values) / 2 else None
    return named


def _rough(digits: str, power: int) -> float:
    try:
        return float(f"{digits.replace(',', '.')}e{power}")
    except ValueError:
        return 1000.0
