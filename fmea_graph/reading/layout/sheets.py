"""Reads one grid: finds its tables, decides their columns and collects their lines."""

import hashlib
import re

import msgspec

from fmea_graph.model.errors import Problem
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.sheet import Column, Sheet
from fmea_graph.model.text import text_key
from fmea_graph.reading.cells import Grid, column_index, column_letter, column_texts
from fmea_graph.reading.forms import headers
from fmea_graph.reading.layout import edges
from fmea_graph.reading.layout.choices import Choice
from fmea_graph.reading.layout.columns import Columns
from fmea_graph.reading.layout.direction import inverted_by_header
from fmea_graph.reading.layout.evidence import Evidence
from fmea_graph.reading.layout.guidance import guidance_rows, rating_headed
from fmea_graph.reading.layout.header import (
    Header,
    HeaderFinder,
    Heading,
    is_number,
    numbers_columns,
)
from fmea_graph.reading.layout.item_columns import item_order
from fmea_graph.reading.layout.title import title_block
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.roles import RATINGS
from fmea_graph.reading.rows import body, merges, ragged
from fmea_graph.reading.rows.joint_ratings import cut_joint_ratings
from fmea_graph.reading.rows.lines import Lines
from fmea_graph.reading.rows.states import gather_states
from fmea_graph.reading.rows.wrapped import join_wrapped
from fmea_graph.reading.table import SourceTable

_SAMPLE = 150
_MOST_TABLES = 200


class Layout:
    """One table of a sheet, with its columns decided and its lines not yet read."""

    def __init__(
        self, file: str, grid: Grid, finder: HeaderFinder, header: Header, options: ReadOptions
    ) -> None:
        self.header, self.options = header, options
        rows = grid.rows[header.bottom + 1 :]
        cells = [column_texts(column) for column in zip(*rows, strict=True)]
        start = header.bottom + 1 + grid.first_row
        numbers = list(range(start, start + len(rows)))
        self.table = table = SourceTable(
            file, grid, numbers, cells or [[] for _ in header.headings]
        )
        self._header_rows = [finder.row(at) for at in range(header.top, header.bottom + 1)]
        self._starts = list(body.breaks(finder, table, header))
        self.next = self._cut_at_next_table(finder)
        self._guidance = guidance_rows(table, header)
        self._width = ragged.header_fields(table, header)
        self.found: set[str] = set()
        """The user's headers that are on this table."""
        self.choices = self._decide()

    def _cut_at_next_table(self, finder: HeaderFinder) -> Header | None:
        """A second FMEA table with other columns may follow on the same sheet."""
        first = self.header.bottom + 1
        own = [heading.text for heading in self.header.headings]
        for row in self._starts:
            texts = finder.row(first + row)
            if texts not in self._header_rows and body.is_header_row(texts):
                found = finder.around(first + row, floor=first)
                if found.is_fmea and [h.text for h in found.headings] != own:
                    self.table.keep(range(found.top - first))
                    self._starts = [start for start in self._starts if start < len(self.table)]
                    return found
        return None

    def _decide(self) -> dict[int, Choice]:
        table = self.table
        inside = msgspec.structs.replace(self.header, headings=self.header.headings[: self._width])
        table.names = edges.column_names(edges.table_headings(table, inside, set()))
        table.notes.clear()
        stated = self._stated(inside.headings)
        headings = edges.table_headings(table, inside, {at for s in stated.values() for at in s})
        table.names = edges.column_names(headings)
        sample = self._sample()
        taken = {at for columns in stated.values() for at in columns}
        headings = cut_joint_ratings(table, headings, sample, taken)
        if table.cut_from and not table.questions:
            stated = self._stated(inside.headings)  # the new columns have names too
        evidence = {at: Evidence([table.cells[at][row] for row in sample]) for at in table.names}
        choices = Columns(table, headings, evidence, stated).decide() if headings else {}
        for at, choice in sorted(choices.items()):
            if choice.role:
                table.roles.setdefault(choice.role, []).append(at)
        if "item" in table.roles:
            table.roles["item"] = stated.get("item") or item_order(headings, table.roles["item"])
        if self.options.cause_list and "mode" not in table.roles and "cause" in table.roles:
            self._as_cause_list(choices, evidence)
        return choices

    def _as_cause_list(self, choices: dict[int, Choice], evidence: dict[int, Evidence]) -> None:
        roles = self.table.roles
        (cause,) = roles["mode"] = roles.pop("cause")
        choices[cause] = Choice("mode", "a list of causes")
        before = [at for at in evidence if at < cause and at not in choices and evidence[at].prose]
        if len(before) == 1 and "item" not in {*roles, *self.options.mapping}:
            roles["item"], choices[before[0]] = before, Choice("item", "it groups the causes")

    def _stated(self, headings: list[Heading]) -> dict[str, list[int]]:
        stated: dict[str, list[int]] = {}
        for role, given in self.options.mapping.items():
            found = {name: self._column_named(name, headings) for name in headers(given)}
            columns = [at for at in found.values() if at is not None]
            self.found.update(name for name, at in found.items() if at is not None)
            if twice := [at for at in columns if any(at in taken for taken in stated.values())]:
                self.table.ask(twice[0], f"it cannot be the {role} and something else too")
            elif columns or not found:
                stated[role] = columns
        return stated

    def _column_named(self, name: str, headings: list[Heading]) -> int | None:
        """A header comes before a column letter; `S:S` is always the letter."""
        key = text_key(name)
        for at, text in self.table.names.items():
            if text_key(text) == key:
                return at
        for heading in headings:
            if key in map(text_key, (heading.text, *heading.parts)):
                return heading.index
        letter = re.fullmatch(r"([A-Z]{1,2})(:\1)?", name.strip())
        if letter and (letter[2] or self.options.form is None):
            return at if (at := column_index(letter[1])) < len(headings) else None
        return None

    def _sample(self) -> list[int]:
        """The first rows, up to a legend or another list beneath the table."""
        table = self.table
        rows: list[int] = []
        starts = set(self._starts)
        for row in range(len(table)):
            texts = [table.cells[at][row] for at in table.names]
            if row in starts and body.is_header_row(texts):
                if rows:
                    break
            elif rows and row in starts and _only_figures(texts):
                break  # a risk matrix
            elif sum(map(bool, texts)) > 1 and row not in self._guidance:
                rows.append(row)
            if len(rows) == _SAMPLE or row > 20 * _SAMPLE:
                break
        rated = [table.cells[at] for at in rating_headed(self.header)]
        last = max((row for row in rows if any(cells[row] for cells in rated)), default=None)
        gaps = (row for row in self._starts if last is not None and row > last)
        end = next(gaps, len(table))
        return [row for row in rows if row < end]

    def read(self, legends: dict[str, str]) -> Lines:
        table = self.table
        self._check_direction(legends)
        gather_states(table)
        first = self.header.bottom + 1
        origins = {
            (top, left): table.cells[left][top - first]
            for top, left, _ in merges.merged_columns(table)
            if first <= top < first + len(table) and left in table.names
        }
        body.Body(table, self._header_rows).trim(self._starts, self._guidance)
        if self._width is not None:
            ragged.check_fields(table, self._width)
        shifted = {number: list(problems) for number, problems in table.problems.items()}
        merges.lift_banners(table)
        join_wrapped(table)
        merges.fill_merged(table, origins)
        lines = Lines(table, self.options)
        lines.read()
        table.problems.update(shifted)  # shifted cells explain all other problems of a row
        return lines

    def _check_direction(self, legends: dict[str, str]) -> None:
        table = self.table
        for role in RATINGS:
            for at in table.roles.get(role, ()) if role not in self.options.scales else ():
                texts = [table.names[at], *(table.cells[at][row] for row in self._guidance)]
                said = inverted_by_header(role, texts) or legends.get(role)
                if said and any(map(is_number, table.cells[at])):
                    doubt = f"{said} says that the scale of {role} is inverted"
                    table.ask(at, Message(doubt, Remedy.SCALE_DIRECTION, role=role))

    def columns(self) -> tuple[Column, ...]:
        """Without the columns that headings across the table were moved to."""
        found = []
        later = {
            columns[0]: Choice(role, "its rows of a later state")
            for role, columns in self.table.roles.items()
        }
        for at, name in self.table.names.items():
            choice = self.choices.get(at) or later.get(at) or Choice(None, "")
            role = None if choice.role == "extra" else choice.role
            if (place := self.table.place(at)) < len(self.header.headings):
                found.append(Column(column_letter(place), name, role, choice.reason or None))
        return tuple(found)


def _only_figures(texts: list[str]) -> bool:
    filled = list(filter(None, texts))
    return all(map(is_number, filled)) and numbers_columns(filled)


def find_layouts(
    file: str, grid: Grid, options: ReadOptions, *, any_table: bool = False
) -> list[Layout]:
    """With `any_table`, or stated columns, a header need not be in words that we know."""
    named = [name for given in options.mapping.values() for name in headers(given)]
    finder = HeaderFinder(grid, named)
    header: Header | None = None
    if options.header_row is None:
        header = finder.find()
        known = header is not None and (header.is_fmea or header.score >= 3)
        loose = named or any_table or options.cause_list
        if loose and not known and (row := finder.first_text_row()) is not None:
            header = finder.around(row)
    elif 0 <= options.header_row - grid.first_row < len(grid.rows):
        header = finder.around(options.header_row - grid.first_row)
    layouts: list[Layout] = []
    while header is not None and len(layouts) < _MOST_TABLES:
        layouts.append(Layout(file, grid, finder, header, options))
        header = layouts[-1].next
    if header is not None:
        layouts[0].table.ask(None, f"it has more than {_MOST_TABLES} tables with different headers")
    return layouts


def read_sheet(layouts: list[Layout], legends: dict[str, str]) -> tuple[Sheet, list[Problem]]:
    """The sheet, whose `skipped` holds its bad rows, and the questions that it raises."""
    read = [layout.read(legends) for layout in layouts]
    tables = [layout.table for layout in layouts]
    rows = [row for lines in read for row in lines.rows]
    structure = tuple(dict.fromkeys(entry for lines in read for entry in lines.structure))
    problems = dict(pair for table in tables for pair in sorted(table.problems.items()))
    content = msgspec.msgpack.encode(([(row.said, row.actions) for row in rows], structure))
    grid = tables[0].grid
    sheet = Sheet(
        file=tables[0].file,
        name=grid.name,
        digest=hashlib.sha256(content).hexdigest(),
        rows=rows,
        columns=layouts[0].columns(),
        extra_columns=tuple(
            dict.fromkeys(lines.table.names[at] for lines in read for at in lines.extra)
        ),
        header=title_block(grid, layouts[0].header.top),
        structure=structure,
        continued=sum(lines.continued for lines in read),
        skipped=tuple(problem for found in problems.values() for problem in found),
        skipped_rows=tuple(problems),
        notes=tuple(dict.fromkeys((*grid.notes, *(n for table in tables for n in table.notes)))),
    )
    return sheet, [question for table in tables for question in table.questions]
