"""Finds a table's header: below a title block, over several rows, with groups above it."""

import re
from collections.abc import Collection, Iterator
from itertools import islice

import msgspec

from fmea_graph.model.text import text_key
from fmea_graph.reading.cells import Grid, cell_text, column_letter
from fmea_graph.reading.roles import QUANTITIES
from fmea_graph.reading.vocabulary import HINT, SURE, Meaning, vocabulary

_ROWS_SEARCHED = 150
_TALLEST = 6
_NUMBER = re.compile(r"[-+]?\d[\d.,]*%?")
_FMEA_ROLES = {
    *("cause", "effect", "end_effect", "local_effect", "severity", "occurrence"),
    *("severity_class", "failure_rate", "mode_ratio"),
}


class Heading(msgspec.Struct, frozen=True):
    """The header of one column."""

    index: int
    parts: tuple[str, ...]
    """The column's own cells, from the top."""
    groups: tuple[str, ...]
    """Cells that begin in this column or to its left and span several."""
    meaning: Meaning

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def text(self) -> str:
        return _joined(self.parts or self.groups[-1:])


class Header(msgspec.Struct, frozen=True):
    top: int
    bottom: int
    headings: list[Heading]
    score: float

    @property
    def is_fmea(self) -> bool:
        """Whether it has a failure mode and another FMEA column, or two if the mode is unsure."""
        meanings = [heading.meaning for heading in self.headings]
        mode = max(meanings, key=lambda meaning: meaning.roles.get("mode", 0))
        known_columns = sum(
            bool(meaning.letter) or any(meaning.roles.get(role, 0) >= HINT for role in _FMEA_ROLES)
            for meaning in meanings
            if meaning is not mode
        )
        quality = mode.roles.get("mode", 0)
        return quality > 0 and known_columns >= (1 if quality >= SURE else 2)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def numbers_columns(texts: list[str]) -> bool:
    """Whether the texts count along a row: 1, 2, 3 or (a), (b), (c)."""
    marks = [text.strip("()（）.") for text in texts]
    if len(marks) < 4 or not all(re.fullmatch(r"\d\d?[a-z]?|[A-Za-z]\d?", m) for m in marks):
        return False
    keys = [(int(re.sub(r"\D", "", m)), m) if m[0].isdigit() else (0, m.lower()) for m in marks]
    return keys == sorted(set(keys))


class HeaderFinder:
    def __init__(self, grid: Grid, named: Collection[str] = ()) -> None:
        """`named` are the headers that the user has given a role."""
        self._grid = grid
        self._named = set(map(text_key, named))
        self._texts: dict[int, list[str]] = {}
        self._wide: dict[int, list[tuple[int, int]]] = {}
        self._tall: dict[int, list[int]] = {}
        """By row: the tops of the merged cells that reach down into it."""
        for top, left, bottom, right in grid.merged:
            if right > left:
                self._wide.setdefault(top, []).append((left, right))
            for row in range(top + 1, min(bottom, top + _TALLEST) + 1):
                self._tall.setdefault(row, []).append(top)

    def row(self, index: int) -> list[str]:
        if index not in self._texts:
            self._texts[index] = list(map(cell_text, self._grid.rows[index]))
        return self._texts[index]

    def find(self) -> Header | None:
        """The first header of an FMEA, or else the row that is most like one."""
        best: Header | None = None
        for index in self._filled_rows():
            if self.terms(index, HINT) >= 2 and not self._is_data(index):
                header = self.around(index)
                if header.is_fmea:
                    return header
                best = header if best is None or header.score > best.score else best
        return best

    def first_text_row(self) -> int | None:
        """Where a header in unknown words would be: the first full row that is no data."""
        counts = {index: sum(map(bool, self.row(index))) for index in self._filled_rows()}
        most = max(counts.values(), default=0)
        rows = (index for index, count in counts.items() if count > most / 2)
        return next((index for index in rows if not self._is_data(index)), None)

    def terms(self, index: int, least: float) -> int:
        """How many of a row's cells could be headers."""
        meanings = (self._meaning(text) for text in self.row(index) if 0 < len(text) < 300)
        return sum(1 for found in meanings if found.quality >= least or found.letter)

    def around(self, anchor: int, floor: int = 0) -> Header:
        """The best header that includes the row. A row is added only if it raises the score."""
        bottoms = [anchor]
        while bottoms[-1] - anchor < _TALLEST and self._continues(anchor, below := bottoms[-1] + 1):
            bottoms = [below] if self._must_include(anchor, below) else [*bottoms, below]
        best = self._compose(anchor, bottoms[0])
        tops = [anchor]
        while len(tops) < 4 and tops[-1] > floor and self._may_be_above(tops[-1] - 1, anchor):
            tops.append(tops[-1] - 1)
        for top in tops:
            for bottom in bottoms:
                header = self._compose(top, bottom)
                if header.score > best.score + 0.01:
                    best = header
        return best

    def _filled_rows(self) -> Iterator[int]:
        filled = (index for index, row in enumerate(self._grid.rows) if any(row))
        return islice(filled, _ROWS_SEARCHED)

    def _is_data(self, index: int) -> bool:
        texts = list(filter(None, self.row(index)))
        return sum(map(is_number, texts)) > self.terms(index, SURE) / 2

    def _may_be_above(self, index: int, anchor: int) -> bool:
        texts = list(filter(None, self.row(index)))
        if not texts or self._is_data(index) or any(":" in text for text in texts):
            return False
        # Under a header that names the failure mode, the anchor may be a line.
        whole = any(self._meaning(text).roles.get("mode", 0) >= SURE for text in texts)
        return not whole or all(self._continues(index, at) for at in range(index + 1, anchor + 1))

    def _must_include(self, anchor: int, index: int) -> bool:
        """Whether the header reaches into the row, whatever that does to its score."""
        return (
            sum(top <= anchor for top in self._tall.get(index, ())) >= 2
            or self._translates(index)
            or self._gives_units(index)
            or self._is_spelt(anchor, index)
        )

    def _gives_units(self, index: int) -> bool:
        pairs = [pair for pair in zip(self.row(index - 1), self.row(index), strict=True) if pair[1]]
        return bool(pairs) and all(
            len(text) < 20 and self._meaning(above).roles.keys() & set(QUANTITIES)
            for above, text in pairs
        )

    def _translates(self, index: int) -> bool:
        pairs = zip(self.row(index - 1), self.row(index), strict=True)
        meanings = [(self._meaning(above), self._meaning(text)) for above, text in pairs if text]
        same = sum(b.quality >= SURE and bool(a.roles.keys() & b.roles) for a, b in meanings)
        return same >= max(3, len(meanings) / 2)

    def _is_spelt(self, anchor: int, index: int) -> bool:
        """S over e over v is a word; S over H over M is a header and two ratings."""
        stacks = zip(*(self.row(at) for at in range(anchor, index + 1)), strict=True)
        spelt = ("".join(s) for s in stacks if len(s[-1]) == len(s[-2]) == max(map(len, s)) == 1)
        return sum(word.isalpha() and vocabulary().begins_term(word) for word in spelt) >= 2

    def _holds_sub_headers(self, anchor: int, index: int) -> bool:
        """Beyond an empty row, only the headers of figures are looked for."""
        texts = list(filter(None, self.row(index))) if index < len(self._grid.rows) else []
        short = len(texts) > 1 and self.terms(index, SURE) == len(texts)
        mode = any("mode" in self._meaning(text).roles for text in texts if short)
        return short and not mode and self._continues(anchor, index)

    def _letters_columns(self, anchor: int, index: int) -> bool:
        """The (d) under the fourth column is not the D of detection."""
        marks = list(filter(None, self.row(index)))
        return len(marks) >= sum(map(bool, self.row(anchor))) > 0 and numbers_columns(marks)

    def _continues(self, anchor: int, index: int) -> bool:
        """Whether a lower row can be part of the header. A line mistaken for one would be lost."""
        if index >= len(self._grid.rows):
            return False
        row = self.row(index)
        if not any(row) and not self._must_include(anchor, index):
            return any(self.row(index - 1)) and self._holds_sub_headers(anchor, index + 1)
        if any(map(is_number, row)) or self._letters_columns(anchor, index):
            return False
        if self._must_include(anchor, index):
            return True
        if sum(map(bool, row)) == 1 and any(b - a > 2 for a, b in self._wide.get(index, ())):
            return False  # a heading across the table
        before = self._compose(anchor, index - 1)
        filled = known = 0
        for old, text in zip(before.headings, row, strict=True):
            if text:
                whole = self._meaning(_joined((*old.parts, text)))
                alone = self._meaning(text).quality
                was_mode = old.meaning.roles.get("mode", 0) >= SURE
                if was_mode and alone < SURE and (alone or whole.quality < SURE):
                    return False
                filled += 1
                is_term = whole.quality >= SURE or alone >= HINT or self._meaning(text).revised
                known += is_term or len(text.strip("()")) <= 2 or vocabulary().is_a("legend", text)
        return filled > 0 and known >= filled / 2

    def _compose(self, top: int, bottom: int) -> Header:
        width = len(self._grid.rows[top])
        parts: list[list[str]] = [[] for _ in range(width)]
        groups: list[list[str]] = [[] for _ in range(width)]
        for index in range(top, bottom + 1):
            spans = dict(self._wide.get(index) or self._unmerged_spans(index, bottom))
            for column, text in enumerate(self.row(index)):
                if text and column in spans:
                    for covered in range(column, min(spans[column] + 1, width)):
                        groups[covered].append(text)
                elif text:
                    parts[column].append(text)
        headings = [self._heading(at, tuple(parts[at]), tuple(groups[at])) for at in range(width)]
        return Header(top, bottom, headings, _score(headings))

    def _unmerged_spans(self, index: int, bottom: int) -> Iterator[tuple[int, int]]:
        """A CSV file keeps a group's name over its first column only."""
        if index == bottom or self._grid.merged:
            return
        row = self.row(index)
        below = [self.row(lower) for lower in range(index + 1, bottom + 1)]
        for start, text in enumerate(row):
            end = start
            if text and any(lower[start] for lower in below):
                while end + 1 < len(row) and not row[end + 1] and any(r[end + 1] for r in below):
                    end += 1
            if end > start:
                yield start, end

    def _heading(self, index: int, parts: tuple[str, ...], groups: tuple[str, ...]) -> Heading:
        while len(parts) > 1 and "?" in parts[-1] and self._meaning(parts[0]).quality >= SURE:
            parts = parts[:-1]  # guidance
        own = parts or groups[-1:]
        if not own or any(part.startswith("fmea:") for part in own):
            return Heading(index, parts, groups, Meaning())
        above = groups if parts else groups[:-1]
        alone = self._meaning(_joined(own))
        texts = [_joined(own[at:]) for at in range(len(own))]
        texts += [_joined(own[:at]) for at in range(len(own) - 1, 0, -1)]
        revised = any(vocabulary().mentions("revised", text) for text in above)
        is_clear = alone.quality >= SURE and alone.roles.keys() & {"mode", "function", *_FMEA_ROLES}
        if above and not (revised or is_clear or (alone.letter and len(_joined(own)) <= 3)):
            texts.insert(0, _joined((above[-1], *own)))
        meanings = list(map(self._meaning, texts))
        best = next((found for found in meanings if found.quality >= SURE), alone)
        letter = alone.letter or (self._meaning(own[-1]).letter if len(own[0]) > 1 else None)
        meaning = Meaning(best.roles, revised or alone.revised, letter, best.languages)
        return Heading(index, parts, groups, meaning)

    def _meaning(self, text: str) -> Meaning:
        meaning = vocabulary().meaning(text)
        if self._named and meaning.quality < SURE and text_key(text) in self._named:
            return msgspec.structs.replace(meaning, roles={f"named {text}": SURE, **meaning.roles})
        return meaning


def _joined(parts: tuple[str, ...]) -> str:
    """Letters stacked one a cell are one word."""
    return ("" if all(len(part) <= 2 for part in parts) else " ").join(parts)


def _score(headings: list[Heading]) -> float:
    best: dict[tuple[str, bool], float] = {}
    columns = 0
    for heading in headings:
        meaning = heading.meaning
        name = max(meaning.roles, key=meaning.roles.__getitem__, default=meaning.letter)
        if name:
            key = (name, meaning.revised and len(heading.groups) > 0 and columns > 3)
            best[key] = max(best.get(key, 0), meaning.quality or 0.7)
            columns += bool(heading.parts)
    return sum(best.values()) + 0.1 * columns
