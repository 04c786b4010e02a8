"""Parses each column's cells into the values of a line's field, and reports each bad cell."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from fmea_graph.model.fields import FIELDS
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.text import text_key
from fmea_graph.model.wording import field_name
from fmea_graph.reading import limits, roles
from fmea_graph.reading.cells import UNCALCULATED, is_error, quoted
from fmea_graph.reading.options import ReadOptions, Scale
from fmea_graph.reading.rows.quantities import decimal_mark, quantity
from fmea_graph.reading.rows.ratings import (
    BadCellError,
    UnmappedError,
    is_unrated,
    probability_level,
    rating_parts,
    rating_reader,
    refuse_error,
    severity_class,
    whole_number,
)
from fmea_graph.reading.rows.units import quantity_reader
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import vocabulary

Fields = dict[str, list[Any]]
"""By the name of a line's field, its value in each row."""

_NAMING = ("item", "function", *roles.EFFECTS, "cause", "higher_function", "lower_item")
_DASHES = frozenset(("", "-", "--", "---", "–", "—", "/", "_"))

_WORDED = {"severity_class": severity_class, "probability_level": probability_level}
"""Choices that sheets also give in other words."""


class Values:
    def __init__(self, table: SourceTable, options: ReadOptions) -> None:
        self.table = table
        self.options = options

    def fields(self) -> Fields:
        """For the roles that have a column."""
        table = self.table
        fields = {role: self.texts(role) for role in roles.TEXTS if role in table.roles}
        decimal = self._decimal()
        for role in table.roles:
            kind = roles.first_role(role)
            if kind in roles.RATINGS:
                fields[role] = self._ratings(role)
            elif kind == "rpn":
                fields[role] = self._products(role)
            elif role in roles.CHOICES:
                reader = _WORDED.get(kind) or partial(_choice, FIELDS[role].holds.choices)
                fields[role] = self._read(role, reader)
            elif role in roles.QUANTITIES:
                quantities = quantity_reader(table, role, self.scale(role), decimal)
                fields[role] = self._read(role, quantities)
        for prefix in ("", "revised_"):
            if (rates := fields.pop(prefix + "mtbf", None)) is not None:
                stated = fields.get(prefix + "failure_rate", rates)
                pairs = zip(stated, rates, strict=True)
                fields[prefix + "failure_rate"] = [b if a is None else a for a, b in pairs]
        return fields

    def scale(self, role: str) -> Scale | None:
        return self.options.scales.get(role, self.options.scales.get(roles.first_role(role)))

    def rating_reader(self, role: str) -> Callable[[str], int | None]:
        bounds = self.options.profile.limits(roles.first_role(role))
        return rating_reader(role, self.scale(role), bounds)

    def texts(self, role: str, column: int | None = None) -> list[Any]:
        column = self.table.roles[role][0] if column is None else column
        cells = self.table.cells[column]
        distinct = set(cells)
        blanks = _DASHES | vocabulary().spellings("blank") if role in _NAMING else _DASHES
        empty = distinct & blanks
        if errors := {text for text in distinct if text[:1] == "#" and is_error(text)}:
            empty |= errors
            if role in (*_NAMING, "mode", *roles.CONTROLS):
                self._read(role, lambda t: refuse_error(t) if t in errors else None, column)
        if not empty:
            return cells
        return [None if text in empty else text for text in cells]

    def check_lengths(self) -> None:
        for column in self.table.names:
            cells = self.table.cells[column]
            if max(map(len, cells), default=0) > limits.CELL_CHARACTERS:
                for row, text in enumerate(cells):
                    if len(text) > limits.CELL_CHARACTERS:
                        cause = f"it has over {limits.CELL_CHARACTERS:,} characters, the limit"
                        self.table.problem(row, column, cause)

    def _decimal(self) -> str | None:
        table = self.table
        if self.options.decimal or not table.columns(roles.QUANTITIES):
            return self.options.decimal
        texts: set[str] = set()
        for at in table.columns((*roles.QUANTITIES, *roles.RATINGS, *roles.PRODUCTS)):
            texts |= set(table.cells[at]) - table.stored_as_numbers(at)
        # Where a comma separates the fields and no number shows one, it is not a decimal mark.
        plain = table.grid.separator == "," and not any("," in text for text in texts)
        return decimal_mark(texts) or ("." if plain else None)

    def _products(self, role: str) -> list[Any]:
        """Zero is what a formula gives until its row is rated, or if it was never calculated."""
        products = self._read(role, _stated_product)
        if 0 not in products:
            return products
        table, prefix = self.table, role.removesuffix("rpn")
        factors = [table.cells[at] for at in table.columns(prefix + name for name in roles.RATINGS)]
        counts = any(products) and len(factors) > 1
        for row in [row for row, product in enumerate(products) if product == 0]:
            if not counts or not all(whole_number(cells[row]) for cells in factors):
                products[row] = None
        return products

    def _ratings(self, role: str) -> list[Any]:
        """A column on a scale of its own gets one question, not a problem for each cell."""
        table, read = self.table, self.rating_reader(role)
        column, cells = table.roles[role][0], table.texts(role)
        rated = [t for t in dict.fromkeys(cells) if not is_unrated(t) and not rating_parts(t)]
        foreign = dict.fromkeys(text for text in rated if _is_unmapped(read, text))
        rest = set(rated).difference(foreign)
        if foreign and sum(t in rest for t in cells) < sum(t in foreign for t in cells):
            table.ask(column, _scale_question(role, table.names[column], list(foreign)))
            return [None] * len(table)
        return self._read(role, read)

    def _read(self, role: str, read: Callable[[str], Any], column: int | None = None) -> list[Any]:
        table = self.table
        column = table.roles[role][0] if column is None else column
        cells = table.cells[column]
        values: dict[str, Any] = {}
        problems: dict[str, str] = {}
        for text in set(cells):
            try:
                values[text] = read(text)
            except BadCellError as error:
                shown = "" if text == UNCALCULATED else f" {quoted(text)}"
                problems[text] = error.about(field_name(role) + shown)
        for row, text in enumerate(cells) if problems else ():
            if text in problems:
                table.problem(row, column, problems[text])
        return list(map(values.get, cells))


def _choice(choices: tuple[str, ...], text: str) -> str | None:
    found = next((choice for choice in choices if text_key(choice) == text_key(text)), None)
    if found is None and not is_unrated(text):
        raise BadCellError(f"is not one of {', '.join(choices)}")
    return found


def _is_unmapped(read: Callable[[str], int | None], text: str) -> bool:
    try:
        read(text)
    except BadCellError as error:
        return isinstance(error, UnmappedError)
    return False


def _scale_question(role: str, header: str, values: list[str]) -> str:
    shown = ", ".join(quoted(text, 20) for text in values[:8]) + (", ..." * (len(values) > 8))
    if all(re.fullmatch(r"[\d.,e-]+\s*%?", text) for text in values):
        example = "<=1%:2,<=10%:6,<=100%:10" if "%" in values[0] else "<=0.01:2,<=0.1:6,<=1:10"
    else:
        example = ",".join(f"{' '.join(text.split())[:20]}:N" for text in values[:8])
    doubt = f"'{header}' holds {shown}, not whole numbers"
    rating = roles.first_role(role)
    return Message(doubt, Remedy.SCALE_WORDS, rating=rating, example=example, role=role)


def _stated_product(text: str) -> float | None:
    """Only ever compared with ours, so one that cannot be read counts as blank."""
    number: float | None = whole_number(text)
    if number is None and text:
        try:
            number = quantity(text, ".")[0]
        except BadCellError:
            return None
    return number
