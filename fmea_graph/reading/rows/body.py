"""Removes the rows that are not lines: spacers, repeated headers, totals and legends."""

import re
from collections.abc import Iterator
from itertools import compress, product
from operator import methodcaller

from fmea_graph.reading import roles
from fmea_graph.reading.cells import is_error
from fmea_graph.reading.layout.guidance import is_placeholder
from fmea_graph.reading.layout.header import Header, HeaderFinder, is_number
from fmea_graph.reading.rows.ratings import is_rating, is_unrated
from fmea_graph.reading.rows.totals import total_rows
from fmea_graph.reading.table import SourceTable, row_list
from fmea_graph.reading.vocabulary import SURE, vocabulary

_MOST_BREAKS = 3_000
_MOST_HEAD_ROWS = 30
_DESCRIBING = ("item", "function", "mode", *roles.EFFECTS, "cause")


def breaks(finder: HeaderFinder, table: SourceTable, header: Header) -> Iterator[int]:
    """The rows at which something else may begin: after a gap, or with a cell of the header."""
    most = len(table.cells) - 1
    blanks = map(methodcaller("count", ""), table.grid.rows[header.bottom + 1 :])
    sparse = [at for at, count in enumerate(blanks) if count >= most]
    near = {at + step for at in sparse for step in (0, 1) if at + step < len(table)}
    found = {at for at in near if any(table.grid.rows[header.bottom + 1 + at])}
    found = set(sorted(found)[:_MOST_BREAKS]) | set(sorted(found)[-200:])
    for index in range(header.top, header.bottom + 1):
        for cells, text in zip(table.cells, finder.row(index), strict=True):
            if len(text) > 2 and text in cells:
                found.update(at for at, cell in enumerate(cells) if cell == text)
    return iter(sorted(found))


def is_header_row(texts: list[str]) -> bool:
    """Whether a row names columns, those of a legend or an action list too."""
    filled = list(filter(None, texts))
    if len(filled) < 2 or any(map(is_number, filled)):
        return False
    known = vocabulary()
    terms = sum(
        len(text) < 80 and (known.meaning(text).quality >= SURE or known.is_a("legend", text))
        for text in filled
    )
    return terms >= 2 and terms + sum(len(text) < 3 for text in filled) > len(filled) / 2


class Body:
    """Keeps only the rows that belong to the analysis."""

    def __init__(self, table: SourceTable, header_rows: list[list[str]]) -> None:
        self.table = table
        self.header_rows = header_rows
        self.ratings = table.columns(roles.RATINGS)
        self.own_ratings = table.columns(roles.RATINGS[1:]) or self.ratings
        self.describing = table.columns(_DESCRIBING)
        self.failure = table.columns(("mode", "cause"))
        self.read = list(table.names)
        self.worded = {at for at in self.ratings if not any(map(is_rating, table.cells[at][:20]))}

    def trim(self, starts: list[int], guidance: list[int]) -> None:
        table = self.table
        computed = table.columns(("label", "ap", "revised_ap", *roles.PRODUCTS))
        filled = table.filled([at for at in self.read if at not in computed])
        exported = set(compress(range(len(table)), table.exported()))
        repeats = self._repeated_heads(starts, guidance)
        asides = (self._asides(starts, filled) | total_rows(table) | self._tail(filled)) - exported
        asides -= repeats
        guidance = [row for row in guidance if row not in exported]
        dropped = asides | repeats | set(guidance)
        if guidance:
            rows = row_list(table.numbers[row] for row in guidance)
            table.notes.append(f"Left out {rows}: guidance on how to fill in the form.")
        if noted := [row for row in asides if filled[row] and self._says_something(row)]:
            rows = row_list(table.numbers[row] for row in noted)
            table.notes.append(f"Left out {rows}: totals, notes or legends, not lines.")
        if dropped or not all(filled):
            table.keep([row for row in range(len(table)) if filled[row] and row not in dropped])

    def _texts(self, row: int) -> list[str]:
        return [self.table.cells[at][row] for at in self.read]

    def _says_something(self, row: int) -> bool:
        return any(text != "0" and not is_error(text) for text in filter(None, self._texts(row)))

    def _repeats_header(self, row: int) -> bool:
        cells = [(at, self.table.cells[at][row]) for at in self.read if self.table.cells[at][row]]
        place = self.table.place
        same = sum(any(top[place(at)] == text for top in self.header_rows) for at, text in cells)
        return same >= 2 and same >= 0.7 * len(cells)

    def _repeated_heads(self, starts: list[int], guidance: list[int]) -> set[int]:
        """A header on each page, with what is repeated around it: groups, title and guidance."""
        found = {row for row in starts if self._repeats_header(row)}
        if not found:
            return found
        table, grid = self.table, self.table.grid
        first = table.numbers[0] - grid.first_row
        head = grid.rows[: first + max(guidance, default=-1) + 1][-_MOST_HEAD_ROWS:]
        for start, step in product(list(found), (-1, 1)):
            row = start + step
            while 0 <= row < len(table) and row not in found and grid.rows[first + row] in head:
                found.add(row)
                row += step
        return found

    def _names_failure(self, row: int) -> bool:
        texts = (self.table.cells[at][row] for at in self.failure)
        return any(text and not is_number(text) for text in texts)

    def _is_rated_line(self, row: int) -> bool:
        cells = self.table.cells
        rated = all(
            is_rating(cells[at][row]) or (at in self.worded and 0 < len(cells[at][row]) < 15)
            for at in self.own_ratings
        )
        return bool(self.ratings) and rated and self._names_failure(row)

    def _is_full(self, row: int) -> bool:
        """A row with so many cells is not a remark. If it is a bad line, that must be reported."""
        texts = self._texts(row)
        count = sum(map(bool, texts))
        full = count >= 5 and count > len(texts) / 2
        return full and self._names_failure(row) and not is_header_row(texts)

    def _is_line(self, row: int) -> bool:
        """Whether the row is surely a line, whatever surrounds it."""
        cells = self.table.cells
        if self._is_rated_line(row) or self._is_full(row):
            return True
        texts = [cells[at][row] for at in self.describing if cells[at][row]]
        return (
            self._names_failure(row)
            and len(texts) >= min(3, len(self.describing))
            and not any(map(is_number, texts))
            and all(len(cells[at][row]) < 12 for at in self.ratings)
            and not self._heads_a_list(row)
            and not self._opens_aside(row)
        )

    def _heads_a_list(self, row: int) -> bool:
        """Where lines have no numbers, a header needs more evidence to differ from a line."""
        texts = self._texts(row)
        if not is_header_row(texts):
            return False
        if set(self.ratings) - self.worded:
            return True
        meanings = [vocabulary().meaning(text) for text in texts if text]
        listed = {*roles.RATINGS, *roles.OF_ACTIONS}
        return any(m.quality >= SURE and m.roles.keys() & listed for m in meanings)

    def _opens_aside(self, row: int) -> bool:
        texts = list(filter(None, self._texts(row)))
        if not texts:
            return False
        known, label = vocabulary(), re.split("[:：]", texts[0])[0]
        if len(texts) > 4 and label == texts[0]:
            return False
        field = known.label("title", label)
        alone = self._texts(row)[0] != "" and len(texts) <= 2 and not self._names_failure(row)
        return (
            # "Source" or "Page" may as well be the item of a line.
            (known.is_a("aside", label) and (label != texts[0] or alone))
            or field in ("prepared_by", "team", "number", "revision", "date", "revision_date")
            or (len(label) < 50 and known.mentions("aside_part", label) and len(texts) == 1)
        )

    def _asides(self, starts: list[int], filled: list[bool]) -> set[int]:
        """The rows from the heading of a legend or a note up to the next certain line."""
        found: set[int] = set()
        for start in starts:
            if start in found or self._repeats_header(start) or self._is_line(start):
                continue
            headed = self._heads_a_list(start)
            if headed or self._opens_aside(start):
                # Another list can look like unrated lines, so it takes a rated one to end it.
                resumes = self._is_rated_line if headed and self.ratings else self._is_line
                end = start + 1
                while end < len(filled) and not self._repeats_header(end):
                    if resumes(end) and not self._is_step_of_scale(end, start):
                        break
                    end += 1
                # The rows just above a line may name its item and function.
                while start + 1 < end < len(filled) and self._is_structure(end - 1):
                    end -= 1
                found.update(range(start, end))
        return found

    def _is_step_of_scale(self, row: int, heading: int) -> bool:
        """Under a scale's heading, one figure in every rating column is a step of that scale."""
        ratings = [self.table.cells[at][row] for at in self.ratings]
        if len(ratings) < 2 or len(set(ratings)) > 1 or not ratings[0]:
            return False
        texts = list(filter(None, self._texts(heading)))
        return len(texts) == 1 and vocabulary().mentions("aside_part", texts[0])

    def _is_structure(self, row: int) -> bool:
        own = self.table.columns(("label", "item", "function"))
        filled = [at for at in self.read if self.table.cells[at][row]]
        return bool(filled) and set(filled) <= set(own) and not self._opens_aside(row)

    def _tail(self, filled: list[bool]) -> set[int]:
        """What follows the last line: the form's unused rows, and remarks beyond a gap."""
        table = self.table
        end = len(table)
        while end and not (filled[end - 1] and self._is_last_line(end - 1)):
            end -= 1
        wordy = table.columns((*_DESCRIBING, *roles.CONTROLS, *roles.OF_ACTIONS))
        later = table.columns(roles.REVISED_RATINGS)
        found, apart = set(), False
        for row in range(end, len(table)):
            texts = [text for at in wordy if (text := table.cells[at][row]) not in ("", "0")]
            rated = [cell for at in self.ratings if (cell := table.cells[at][row])]
            revised = any(table.cells[at][row] not in ("", "0", "1") for at in later)
            apart = apart or (end > 0 and not filled[row])
            if revised and end and not (texts or apart):
                continue
            if not filled[row] or _is_unused(texts, rated, apart or not end):
                found.add(row)
            elif (apart or len(texts) == 1) and _is_remark(texts, rated, apart):
                found.update(range(row, len(table)) if apart else [row])
        return found

    def _is_last_line(self, row: int) -> bool:
        """An unrated row is a line only if it holds more than the form's prompts."""
        texts = [text for at in self.describing if (text := self.table.cells[at][row])]
        return self._is_rated_line(row) or (
            self._is_line(row) and not all(map(is_placeholder, texts))
        )


def _is_unused(texts: list[str], ratings: list[str], apart: bool) -> bool:
    """Whether the row has only what the form came with: preset ratings, or prompts."""
    if not texts:
        return apart or all(cell in ("0", "1") or is_error(cell) for cell in ratings)
    lone = len(texts) == 1 and vocabulary().begins_with("prompt", texts[0])
    return (lone or all(map(is_placeholder, texts))) and not any(map(is_rating, ratings))


def _heads_appendix(text: str) -> bool:
    meaning = vocabulary().meaning(text)
    rating = any(meaning.roles.get(role, 0) >= SURE for role in roles.RATINGS)
    return rating or vocabulary().is_a("appendix", text)


def _is_remark(texts: list[str], ratings: list[str], apart: bool) -> bool:
    if not texts:
        return False
    if re.match(r"[*©※]|[^=]{1,30} = ", texts[0]) and (apart or not ratings):
        return True
    if ratings and all(len(text) > 25 and not is_rating(text) for text in ratings):
        return True
    return apart and (
        any(map(is_number, texts[:3]))
        or (len(texts) == 1 and not ratings and _heads_appendix(texts[0]))
        or (len(texts) == 1 and not ratings and (len(texts[0]) > 60 or ":" in texts[0]))
        or any(len(text) > 12 and not is_rating(text) and not is_unrated(text) for text in ratings)
    )
