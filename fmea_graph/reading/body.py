"""Tells the table's own rows from spacers, guidance, repeated headers, totals and legends."""

import re
from collections.abc import Iterator

from fmea_graph.reading import roles as r
from fmea_graph.reading.cells import is_error
from fmea_graph.reading.header import Header, HeaderFinder, is_number
from fmea_graph.reading.ratings import is_unrated, rating_parts, whole_number
from fmea_graph.reading.table import Table, row_list
from fmea_graph.reading.vocabulary import SURE, vocabulary

_MOST_BREAKS = 3_000
_DESCRIBING = ("item", "function", "mode", *r.EFFECTS, "cause")


def breaks(finder: HeaderFinder, table: Table, header: Header) -> Iterator[int]:
    """The rows at which something else may begin: after a gap, or with a cell of the header."""
    rows = table.grid.rows[header.bottom + 1 :]
    width = len(table.cells)
    sparse = [width - row.count("") <= 1 for row in rows]
    found = {at for at in range(len(rows)) if (sparse[at - 1] or sparse[at]) and any(rows[at])}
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


def guidance_rows(table: Table, header: Header) -> list[int]:
    """The rows right under the header that tell how to fill it in, or number its columns."""
    known, found = vocabulary(), []
    meanings = {heading.index: heading.meaning for heading in header.headings if heading.text}
    for row in range(min(len(table), 5)):
        cells = {at: table.cells[at][row] for at in meanings if table.cells[at][row]}
        if not cells:
            continue
        texts = [text for text in cells.values() if not is_number(text)]
        asking = sum(
            "?" in text or "？" in text or text[0] + text[-1] in ("()", "[]", "<>", "（）")
            for text in texts
        )
        telling = sum(known.begins_with("guidance", text) for text in texts)
        scales = sum(bool(re.search(r"\b1\s*(?:-|–|\.\.+|to|=)\s*(?:\d|\w{3})", t)) for t in texts)
        example = bool(texts) and known.is_a("example", texts[0])
        if not (
            _numbers_columns(list(cells.values()))
            or example
            or max(asking, telling) + scales >= max(2, len(texts) / 2)
            or (asking + telling + scales >= len(texts) > 1)
        ):
            break
        found.append(row)
    return found


def _numbers_columns(texts: list[str]) -> bool:
    marks = [text.strip("()（）.") for text in texts]
    if len(marks) < 4 or not all(re.fullmatch(r"\d\d?[a-z]?|[A-Za-z]\d?", m) for m in marks):
        return False
    keys = [(int(re.sub(r"\D", "", m)), m) if m[0].isdigit() else (0, m.lower()) for m in marks]
    return keys == sorted(set(keys))


class Body:
    """Leaves in the table the rows that say something of the analysis."""

    def __init__(self, table: Table, header_rows: list[list[str]]) -> None:
        self.table = table
        self.header_rows = header_rows
        self.ratings = table.columns(r.RATINGS)
        self.own_ratings = table.columns(r.RATINGS[1:]) or self.ratings
        self.describing = table.columns(_DESCRIBING)
        self.failure = table.columns(("mode", "cause"))
        self.read = list(table.names)

    def trim(self, starts: list[int], guidance: list[int]) -> None:
        table = self.table
        computed = table.columns(("label", "ap", "revised_ap", *r.PRODUCTS))
        filled = table.filled([at for at in self.read if at not in computed])
        asides = self._asides(starts, filled) | self._totals() | self._tail(filled)
        dropped = asides | set(guidance) | {row for row in starts if self._repeats_header(row)}
        if guidance:
            rows = row_list(table.numbers[row] for row in guidance)
            table.notes.append(f"Left out {rows}: guidance on how to fill in the form.")
        if told := [row for row in asides if filled[row] and self._says_something(row)]:
            rows = row_list(table.numbers[row] for row in told)
            table.notes.append(f"Left out {rows}: totals, notes or legends, not lines.")
        if dropped or not all(filled):
            table.keep([row for row in range(len(table)) if filled[row] and row not in dropped])

    def _texts(self, row: int) -> list[str]:
        return [self.table.cells[at][row] for at in self.read]

    def _says_something(self, row: int) -> bool:
        return any(text != "0" and not is_error(text) for text in filter(None, self._texts(row)))

    def _repeats_header(self, row: int) -> bool:
        cells = [(at, self.table.cells[at][row]) for at in self.read if self.table.cells[at][row]]
        same = sum(any(above[at] == text for above in self.header_rows) for at, text in cells)
        return same >= 2 and same >= 0.7 * len(cells)

    def _is_line(self, row: int) -> bool:
        """Whether the row is surely a line, whatever surrounds it."""
        cells = self.table.cells
        if all(is_number(cells[at][row]) or not cells[at][row] for at in self.failure):
            return False
        if self.own_ratings and all(_is_rating(cells[at][row]) for at in self.own_ratings):
            return True
        texts = [cells[at][row] for at in self.describing if cells[at][row]]
        return (
            len(texts) >= min(3, len(self.describing))
            and not any(map(is_number, texts))
            and all(len(cells[at][row]) < 12 for at in self.ratings)
            and not is_header_row(self._texts(row))
            and not self._opens_aside(row)
        )

    def _opens_aside(self, row: int) -> bool:
        texts = list(filter(None, self._texts(row)))
        if not texts:
            return False
        known, label = vocabulary(), re.split("[:：]", texts[0])[0]
        if len(texts) > 4 and label == texts[0]:
            return False
        field = known.label("title", label)
        return (
            known.is_a("aside", label)
            or field in ("prepared_by", "team", "number", "revision", "date", "revision_date")
            or (len(label) < 50 and known.mentions("aside_part", label) and len(texts) == 1)
        )

    def _asides(self, starts: list[int], filled: list[bool]) -> set[int]:
        """From the heading of a legend or a note to the next sure line."""
        found: set[int] = set()
        for start in starts:
            if start in found or self._repeats_header(start) or self._is_line(start):
                continue
            if self._opens_aside(start) or is_header_row(self._texts(start)):
                end = start + 1
                while end < len(filled) and not self._is_line(end):
                    end += 1
                # The rows just above a line may name its item and function.
                while start + 1 < end < len(filled) and self._is_structure(end - 1):
                    end -= 1
                found.update(range(start, end))
        return found

    def _is_structure(self, row: int) -> bool:
        own = self.table.columns(("label", "item", "function"))
        filled = [at for at in self.read if self.table.cells[at][row]]
        return bool(filled) and set(filled) <= set(own) and not self._opens_aside(row)

    def _totals(self) -> set[int]:
        table, known = self.table, vocabulary()
        described = table.filled(table.columns(r.EFFECTS) or self.failure[1:])
        whole = table.filled(self.failure[:1])
        bare = [row for row in range(len(table)) if not (described[row] and whole[row])]
        found = set()
        for row in bare[-200:]:
            texts = [text for text in self._texts(row) if text and not is_number(text)]
            if 0 < len(texts) <= 2 and any(known.is_a("total", text) for text in texts):
                found.add(row)
        return found

    def _tail(self, filled: list[bool]) -> set[int]:
        """What follows the last line: the form's unused rows, and remarks beyond a gap."""
        table = self.table
        end = len(table)
        while end and not (filled[end - 1] and self._is_line(end - 1)):
            end -= 1
        wordy = table.columns((*_DESCRIBING, *r.CONTROLS, *r.ACTIONS, *r.ACTION_DETAILS))
        found, apart = set(), False
        for row in range(end, len(table)):
            texts = [text for at in wordy if (text := table.cells[at][row]) not in ("", "0")]
            rated = [cell for at in self.ratings if (cell := table.cells[at][row])]
            apart = apart or (end > 0 and not filled[row])
            if not filled[row] or (not texts and (apart or not end or set(rated) <= {"0", "1"})):
                found.add(row)
            elif (apart or (len(texts) == 1 and not rated)) and _is_remark(texts, rated, apart):
                found.update(range(row, len(table)) if apart else [row])
        return found


def _is_rating(text: str) -> bool:
    return whole_number(text) is not None or bool(rating_parts(text))


def _is_remark(texts: list[str], ratings: list[str], apart: bool) -> bool:
    if not texts:
        return False
    if re.match(r"[*©※]|[^=]{1,30} = ", texts[0]):
        return True
    return apart and (
        is_number(texts[0])
        or (len(texts) == 1 and not ratings and (len(texts[0]) > 60 or ":" in texts[0]))
        or any(len(text) > 12 and not _is_rating(text) and not is_unrated(text) for text in ratings)
    )
