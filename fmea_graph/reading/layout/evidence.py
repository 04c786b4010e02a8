"""Classifies a sample of a column's cells: numbers, ratings, codes or sentences."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import prod

from fmea_graph.reading.cells import is_error
from fmea_graph.reading.rows.quantities import looks_like_quantity
from fmea_graph.reading.rows.ratings import is_rating, is_unrated, whole_number
from fmea_graph.reading.vocabulary import vocabulary

_CODE = re.compile(r"[A-Za-z]{0,4}[-_.]?\d+(?:[.-]\d+)*[a-z]?[.)]?|[A-Za-z][.)]?")
_GRADE = re.compile(r"[A-Za-z]{1,2}\d?|I{1,3}|[<>≤≥]?\s*[\d.,]+\s*%?|1\s*(?:in|/|:)\s*[\d., ]+")


class Evidence:
    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells
        self.filled = [cell for cell in cells if not is_unrated(cell) and not is_error(cell)]

    def _share(self, hits: int) -> float:
        return hits / len(self.filled) if self.filled else 0.0

    @cached_property
    def numbers(self) -> list[int | None]:
        return list(map(whole_number, self.cells))

    @cached_property
    def whole(self) -> bool:
        """Mostly whole numbers, alone or in lists."""
        return self._share(sum(map(is_rating, self.filled))) >= 0.5

    @cached_property
    def worded(self) -> bool:
        """Mostly texts such as "1 - Visual check": a rating with its reason, or a list's entry."""
        long = (c for c in self.filled if len(c) > 8 and not vocabulary().mentions("grade", c))
        return self._share(sum(any(map(str.isalpha, cell)) for cell in long)) > 0.5

    @cached_property
    def small(self) -> bool:
        """Mostly whole numbers that could be ratings."""
        known = [number for number in self.numbers if number]
        return self.whole and sum(number <= 10 for number in known) >= 0.8 * len(known)

    @cached_property
    def numeric(self) -> bool:
        return self._share(sum(map(looks_like_quantity, self.filled))) >= 0.5

    @cached_property
    def has_words(self) -> bool:
        """Many cells without a figure: "503 error" among them is no quantity."""
        return self._share(sum(not any(map(str.isdigit, cell)) for cell in self.filled)) >= 0.3

    @cached_property
    def graded(self) -> bool:
        """Mostly ratings of some kind: numbers, letters, percentages or words such as High."""
        hits = sum(
            bool(_GRADE.fullmatch(cell))
            or (len(cell) < 25 and vocabulary().consists_of("grade", cell))
            for cell in self.filled
        )
        return self.whole or self.numeric or self._share(hits) >= 0.6

    @cached_property
    def yes_no(self) -> bool:
        """Yes and no only."""
        return bool(self.filled) and all(
            cell.isalpha() and vocabulary().is_a("yes_no", cell) for cell in self.filled
        )

    @cached_property
    def prose(self) -> bool:
        return bool(self.filled) and not self.graded

    @cached_property
    def coded(self) -> bool:
        """Each a reference such as FM-01, C1.2 or A, which says nothing by itself."""
        return bool(self.filled) and all(map(_CODE.fullmatch, self.filled))

    @cached_property
    def distinct(self) -> bool:
        return len(set(self.filled)) == len(self.filled)

    @cached_property
    def labels(self) -> bool:
        """Short, each with a digit and each different: the labels of rows."""
        short = all(len(c) <= 12 and " " not in c and re.search(r"\d", c) for c in self.filled)
        return len(self.filled) > 1 and short and self.distinct


def is_product(product: Evidence, factors: Sequence[Evidence]) -> bool:
    """Whether one column is the others multiplied, in most of the rows that have them all."""
    hits = rows = 0
    above: list[int | None] = [None] * len(factors)
    for row, stated in enumerate(product.numbers):
        # A severity is often written once for several rows.
        above = [factor.numbers[row] or last for factor, last in zip(factors, above, strict=True)]
        if stated and all(above):
            rows += 1
            hits += stated == prod(number or 0 for number in above)
    return hits > 0 and hits >= 0.7 * rows and any((number or 0) > 1 for number in product.numbers)


def factors_of(product: Evidence, columns: dict[int, Evidence]) -> list[tuple[int, ...]]:
    """Each set of three columns whose product it is."""
    small = [column for column, found in columns.items() if found.small and found is not product]
    return [
        trio
        for trio in combinations(small[:12], 3)
        if is_product(product, [columns[column] for column in trio])
    ]
