"""Reads ratings, severity classes and probability levels. The user must map any other scale."""

import re
import unicodedata
from collections.abc import Callable, Mapping

from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy, extended
from fmea_graph.model.text import text_key
from fmea_graph.reading.cells import UNCALCULATED, is_error, quoted
from fmea_graph.reading.options import Scale
from fmea_graph.reading.vocabulary import vocabulary

_SYMBOLS = "[ \u25a0-\u27bf\u2b00-\u2bff\ufe0f\U0001f300-\U0001faff]{0,4}"
_WHOLE = re.compile(rf"{_SYMBOLS}['+]?(\d{{1,9}})(?:[.,]0*)?\*?{_SYMBOLS}")
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,15})?[eE]\+?0?\d")
_WORDS = r"[^\W\d_][^\d%]*"
_WITH_WORD = re.compile(
    rf"(\d{{1,2}})\s*(?:[-–—:=]\s*|[(（]|\n){_WORDS}|{_WORDS}(?:[(（]|\s[-–=]\s|:)\s*(\d{{1,2}})[)）]?"
)
_WITH_RATE = re.compile(r"(\d{1,2})\s*\([<>≤≥~]?\s*(?:1\s*(?:in|/|:)\s*[\d., ]+|[\d.,]+\s*%)\)")
# Two words or more in brackets. "4 (or 5)" and "4 (5)" leave the rating open.
_WITH_REASON = re.compile(r"(\d{1,2})\s*\((?!or )(?=(?:.*?\b[^\W\d_]{2,}\b){2})[^()\n]*\)")
_WITH_UNIT = re.compile(r"(\d{1,2}) ?[点分级級]")
_BESIDE_WORD = re.compile(rf"(\d{{1,2}})\.? ({_WORDS})|({_WORDS}) (\d{{1,2}})")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d{1,4}([./-])\d\d?\1\d{2,4}|\d\d?[-. ]+[A-Za-zä]{3}")
_BOUND = re.compile(r"(<=|≤|<)\s*(\d+(?:[.,]\d+)?)\s*%?")
_DIRECTION = re.compile(r"(\d{1,3})\s*\.\.\s*(\d{1,3})")
_MARKS = frozenset("-–—‒−_/\\?.… ")
_ROMAN = {"1": "I", "2": "II", "3": "III", "4": "IV"}
_CLASS = re.compile(
    r"(?:(?:cat\w*|class\w*)\.?\s*)?(IV|I{1,3}|[1-4])(?![A-Za-z\d,.]\w|\w)\D*", re.I
)
_LEVEL = re.compile(r"(?:level\s*)?([A-E])(?:\W.*)?", re.IGNORECASE)


class BadCellError(Exception):
    """Says what is wrong with a cell, as the second half of a sentence."""

    def about(self, cell: str) -> str:
        return extended(f"{cell} ", self.args[0])


class UnmappedError(BadCellError):
    """The cell belongs to a scale that the user has not mapped."""


def is_unrated(text: str) -> bool:
    """Blank, a dash, or a word such as N/A."""
    if _MARKS.issuperset(text):
        return True
    return text[0] != "#" and not any(map(str.isdigit, text)) and vocabulary().is_a("blank", text)


def whole_number(text: str) -> int | None:
    """7, 7.0, "7 - High" and "High (7)" are all 7."""
    if found := _WHOLE.fullmatch(text):
        return int(found[1])
    if _EXPONENT.fullmatch(text) and float(text.replace(",", ".")).is_integer():
        return int(float(text.replace(",", ".")))
    if len(text) > 200 or _DATE.fullmatch(text):
        return None
    if len(text) == 1 and "①" <= text <= "⑩":
        return int(unicodedata.numeric(text))
    if found := _WITH_RATE.fullmatch(text) or _WITH_UNIT.fullmatch(text):
        return int(found[1])
    if found := _WITH_WORD.fullmatch(text):
        return int(found[1] or found[2])
    if found := _WITH_REASON.fullmatch(text):
        return int(found[1])
    found = _BESIDE_WORD.fullmatch(text)
    if found and vocabulary().mentions("grade", found[2] or found[3]):
        return int(found[1] or found[4])
    return None


def rating_parts(text: str) -> list[str]:
    """The ratings of a cell that lists several, else nothing."""
    if "\n" not in text and ";" not in text and ", " not in text:
        return []
    parts = [
        re.sub(r"^\s*(?:\w{1,2}\)|\w\.\s|[•·*-]\s)", "", p) for p in re.split(r"\n|;|, ", text)
    ]
    parts = [part.strip() for part in parts if part.strip()]
    return parts if len(parts) > 1 and all(map(_WHOLE.fullmatch, parts)) else []


def is_rating(text: str) -> bool:
    return whole_number(text) is not None or bool(rating_parts(text))


def refuse_error(text: str) -> None:
    if text == UNCALCULATED:
        raise BadCellError("is a formula without a result. Open the workbook and save it again")
    if is_error(text):
        raise BadCellError("is the error of a formula")


def rating_reader(
    role: str, scale: Scale | None, limits: tuple[int, int]
) -> Callable[[str], int | None]:
    translate = _translation(role, scale, limits)
    low, high = limits

    def read(text: str) -> int | None:
        number = translate(text)
        if number == 0 < low and role.startswith("revised_"):
            return None  # what a formula shows for an empty cell
        if number is not None and not low <= number <= high:
            cause = f"is outside the scale of {low} to {high}"
            raise BadCellError(cause if number else Message(cause, Remedy.SCALE_ZERO, role=role))
        return number

    return read


def _plain(text: str) -> int | None:
    if is_unrated(text):
        return None
    if (number := whole_number(text)) is not None:
        return number
    refuse_error(text)
    if _DATE.fullmatch(text):
        raise BadCellError("is a date, not a rating")
    if re.fullmatch(r"-\d+", text):
        return int(text)
    if re.fullmatch(r"-?\d*[.,]\d+(e-?\d+)?", text, re.IGNORECASE):
        raise UnmappedError("is not a whole number")
    raise UnmappedError("is not a rating")


def _translation(
    role: str, scale: Scale | None, limits: tuple[int, int]
) -> Callable[[str], int | None]:
    if scale is None:
        return _plain
    if scale == "inverted":
        return _directed(limits[1], limits[0])
    if isinstance(scale, str) and (found := _DIRECTION.fullmatch(scale.strip())):
        return _directed(int(found[1]), int(found[2]))
    table = scale_table(role, scale)
    bounds = sorted(
        (float(bound[2].replace(",", ".")), bound[1] != "<", rating)
        for key, rating in table.items()
        if (bound := _BOUND.fullmatch(key))
    )

    def translate(text: str) -> int | None:
        if (key := text_key(text)) in table:
            return table[key]
        if bounds and (figure := re.fullmatch(r"(\d*[.,]?\d+(?:e-?\d+)?)\s*%?", key)):
            value = float(figure[1].replace(",", "."))
            for bound, inclusive, rating in bounds:
                if value < bound or (inclusive and value == bound):
                    return rating
            raise BadCellError("is above the last bound of the stated scale")
        return _plain(text)

    return translate


def _directed(mildest: int, worst: int) -> Callable[[str], int | None]:
    low, high = sorted((mildest, worst))

    def translate(text: str) -> int | None:
        number = _plain(text)
        if number is not None and not low <= number <= high:
            raise BadCellError(f"is outside the stated scale of {mildest}..{worst}")
        return number if number is None or mildest < worst else low + high - number

    return translate


def scale_table(role: str, scale: Scale) -> dict[str, int | None]:
    """`H:9,M:5,0:-` as a rating, or None for unrated, by each cell's text."""
    pairs: Mapping[str, object]
    if isinstance(scale, str):
        pairs = dict(re.findall(r"\s*(.+?)\s*[:=]\s*(\d{1,4}|-)\s*(?:[,;]|$)", scale))
        complete = re.search(r"[:=]\s*(\d{1,4}|-)\s*[,;]?$", scale) is not None
    else:
        pairs, complete = scale, all(re.fullmatch(r"\d{1,4}|-", str(v)) for v in scale.values())
    if not pairs or not complete:
        raise InputError(
            f"The scale of {role} cannot be {quoted(str(scale))}. Give a rating for each value "
            "(H:9,M:5,L:2), for each upper bound (<=1%:2,<=10%:6,<=100%:10), or the direction "
            "from mildest to worst (5..1)."
        )
    return {text_key(str(key)): None if v == "-" else int(str(v)) for key, v in pairs.items()}


def severity_class(text: str) -> str | None:
    """I to IV, from the numeral or the standard's word."""
    if is_unrated(text):
        return None
    found = _CLASS.fullmatch(unicodedata.normalize("NFKC", text))
    if found:
        return _ROMAN.get(found[1], found[1].upper())
    if named := vocabulary().label("severity_class", re.sub(r"\([IV1-4]+\)", "", text)):
        return named
    refuse_error(text)
    raise BadCellError("is not a severity class from I to IV")


def probability_level(text: str) -> str | None:
    """A to E, from the letter or the standard's word."""
    if is_unrated(text):
        return None
    if found := _LEVEL.fullmatch(unicodedata.normalize("NFKC", text)):
        return found[1].upper()
    if named := vocabulary().label("probability_level", re.sub(r"\([A-E]\)", "", text)):
        return named
    refuse_error(text)
    raise BadCellError("is not a probability level from A to E")
