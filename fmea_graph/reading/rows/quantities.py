"""Reads rates, ratios, times and costs as numbers, with either decimal mark."""

import math
import re
import unicodedata
from collections.abc import Iterable

from fmea_graph.model.messages import Message, Remedy
from fmea_graph.reading.rows.ratings import BadCellError, refuse_error

_CURRENCY = r"(?:R?\$|[€£¥₽元円]|EUR|USD|GBP|CHF|PLN|RUB|CNY|JPY|BRL|zł|руб\.?)"
_QUANTITY = re.compile(
    rf"{_CURRENCY}?\s*(-?(?:\d[\d.,' ]*|[.,]\d+))"
    rf"(?:\s*(?:[eE]|[x×*·]\s*10\^?)([-+−]?\d{{1,3}}))?\s*{_CURRENCY}?\s*(\D{{0,20}})"
)
_EITHER = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


def split_quantity(text: str) -> tuple[str, int, str] | None:
    """The digits, the power of ten and the unit that follows them."""
    found = _QUANTITY.fullmatch(unicodedata.normalize("NFKC", text)) if len(text) < 60 else None
    if found is None:
        return None
    return re.sub("[' ]", "", found[1]), int((found[2] or "0").replace("−", "-")), found[3].strip()


def looks_like_quantity(text: str) -> bool:
    parts = split_quantity(text)
    return parts is not None and len(parts[2]) <= 6 and parts[0][-1].isdigit()


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that the texts show to be the decimal one, if they agree."""
    digits = (parts[0] for parts in map(split_quantity, texts) if parts)
    marks = {_own_mark(number) for number in digits} - {None}
    return marks.pop() if len(marks) == 1 else None


def _own_mark(digits: str) -> str | None:
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER.fullmatch(digits):
        return None
    if len(marks) > 1 and len(set(marks)) == 1:
        return "." if marks[0] == "," else ","
    return str(marks[-1])


def quantity(text: str, decimal: str | None) -> tuple[float, str]:
    """The number and the unit after it. `decimal` decides a number such as 1,500."""
    refuse_error(text)
    parts = split_quantity(text)
    if parts is None:
        raise BadCellError("is not a number")
    digits, power, unit = parts
    mark = _own_mark(digits) or (digits[-4] if power and _EITHER.fullmatch(digits) else decimal)
    if mark is None and _EITHER.fullmatch(digits):
        doubt = "may have a decimal mark or a thousands separator"
        raise BadCellError(Message(doubt, Remedy.NAME_DECIMAL_MARK))
    whole, _, fraction = digits.partition(mark or ".")
    if not re.fullmatch(r"-?(\d*|\d{1,3}([.,]\d{3})+)", whole) or re.search(r"\D", fraction):
        raise BadCellError("is not a number")
    number = float(f"{re.sub('[.,]', '', whole)}.{fraction}0e{power}")
    if not math.isfinite(number):
        raise BadCellError("is too large")
    return number, unit
