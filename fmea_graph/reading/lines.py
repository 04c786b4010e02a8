"""Turns a table whose columns are known into the rows of a sheet."""

import re
from itertools import compress, repeat
from typing import Any

import msgspec

from fmea_graph.model.sheet import Row
from fmea_graph.model.statement import Statement, Task
from fmea_graph.model.text import counted
from fmea_graph.reading import roles as r
from fmea_graph.reading.blanks import Continuation, expand_dittos
from fmea_graph.reading.cells import UNCALCULATED, is_error
from fmea_graph.reading.lists import EffectList, split_lists
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.ratings import BadCellError, is_unrated
from fmea_graph.reading.table import Table, row_list
from fmea_graph.reading.tasks import read_tasks
from fmea_graph.reading.values import Values

Structure = tuple[tuple[str, ...], str | None]

_OF_A_LINE = (
    "mode",
    *r.EFFECTS,
    "cause",
    *r.RATINGS,
    *r.CLASSES,
    "mode_ratio",
    "effect_probability",
)
_FIELDS = msgspec.structs.fields(Statement)


class Lines:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.options = options
        self.values = Values(table, options)
        self.rows: list[Row] = []
        self.structure: list[Structure] = []
        self.continued = 0
        taken = {at for role, columns in table.roles.items() if role != "extra" for at in columns}
        self.extra = [at for at in table.names if at not in taken]

    def read(self) -> None:
        table = self.table
        self.values.check_lengths()
        listed = split_lists(table)
        expand_dittos(table, table.complete())
        is_line = self._own((*_OF_A_LINE, "mission_phase"))
        tasks = read_tasks(table)
        if not all(is_line):
            is_line, tasks = self._gather(is_line, tasks)
        headings = self._headings(is_line)
        self._continue(is_line)
        is_line = [line and row not in headings for row, line in enumerate(is_line)]
        fields = self.values.fields()
        fields["item_path"] = self._paths()
        fields["extra"] = self._extras()
        self._choose_effects(fields, listed)
        self._check_revised(fields)
        self._check_range(fields)
        is_line = self._with_modes(fields, is_line)
        columns = (fields.get(field.name) or repeat(field.default) for field in _FIELDS)
        rows = map(Row, table.numbers, map(Statement, *columns), tasks)
        self.rows = [row for row in compress(rows, is_line) if row.number not in table.faults]
        functions = fields.get("function") or [None] * len(table)
        self.structure = [
            (path, function)
            for path, function, line in zip(fields["item_path"], functions, is_line, strict=True)
            if not line and (path or function)
        ]

    def _own(self, roles: tuple[str, ...]) -> list[bool]:
        """For each row, whether it states one of these itself, not through a merged cell."""
        table = self.table
        columns = table.columns(roles)
        found, ratings = table.filled(columns), table.columns(r.RATINGS)
        for row in [row for row, text in enumerate(table.texts("mode")) if len(text) < 4]:
            found[row] = any(_says(table.cells[at][row], at in ratings) for at in columns)
        for row, number in enumerate(table.numbers) if table.covered else ():
            if covered := table.covered.get(number):
                found[row] &= any(table.cells[at][row] for at in columns if at not in covered)
        return found

    def _gather(
        self, is_line: list[bool], tasks: list[tuple[Task, ...]]
    ) -> tuple[list[bool], list[tuple[Task, ...]]]:
        """A row with just one more action, control or remark belongs to the line above it."""
        table = self.table
        structural = table.columns(("item", "function"))
        acting = table.columns((*r.ACTIONS, *r.ACTION_DETAILS))
        kept, line, lost = [], None, []
        for row, number in enumerate(table.numbers):
            if is_line[row]:
                kept.append(row)
                line = row
                continue
            covered = table.covered.get(number, ())
            own = [at for at in table.names if table.cells[at][row] and at not in covered]
            naming = [at for at in own if at in structural]
            if line is not None and all(
                table.cells[at][row] == table.cells[at][line] for at in naming
            ):
                if any(at in acting for at in own):
                    tasks[line] += tuple(
                        task for task in tasks[row] if task not in tasks[line][-9:]
                    )
                self._append(line, row, [at for at in own if at not in acting])
            elif naming and table.covered.get(number, set()) & set(table.columns(("mode",))):
                kept.append(row)  # one merged mode for several items
                is_line[row], line = True, row
            else:
                kept.append(row)
                line = None
                for at in table.columns(_OF_A_LINE):
                    table.cells[at][row] = ""
                ignored = table.columns(("item", "function", "label", *r.PRODUCTS, *_OF_A_LINE))
                lost += [number] * any(at not in ignored and not self._is_ours(at) for at in own)
        if lost:
            table.notes.append(f"Only item and function were read of {row_list(lost)}: no failure.")
        table.keep(kept)
        return [is_line[row] for row in kept], [tasks[row] for row in kept]

    def _headings(self, is_line: list[bool]) -> set[int]:
        """Rows of a stepped layout that only give a mode or an effect to the rows below."""
        table = self.table
        passed = table.columns(("item", "function", "mode", *r.EFFECTS, "severity"))
        computed = table.columns(r.PRODUCTS)
        has_more = table.filled([at for at in table.names if at not in passed + computed])
        modes, found = table.texts("mode"), set()
        for row in range(len(table) - 1):
            if not has_more[row] and not modes[row + 1] and is_line[row] and is_line[row + 1]:
                last = max(
                    (step for step, at in enumerate(passed) if table.cells[at][row]), default=0
                )
                if not any(table.cells[at][row + 1] for at in passed[: last + 1]):
                    found.add(row)
        return found

    def _is_ours(self, column: int) -> bool:
        return self.table.names[column].startswith(("fmea:", "Section"))

    def _append(self, line: int, row: int, columns: list[int]) -> None:
        table = self.table
        latest = table.columns((*r.REVISED_RATINGS, "revised_rpn", "revised_ap"))
        skipped = table.columns(("label", "rpn", "ap", *_OF_A_LINE))
        for at in columns:
            old, new = table.cells[at][line], table.cells[at][row]
            if at in skipped or new in ("0", old):
                continue
            table.cells[at][line] = new if not old or at in latest else f"{old}\n{new}"

    def _continue(self, is_line: list[bool]) -> None:
        table = self.table
        blanks = Continuation(table, table.complete(), self.options.continue_blanks)
        blanks.run(is_line)
        self.continued = len(blanks.causes | blanks.effects)
        if self.continued:
            table.notes.append(
                f"{counted(self.continued, 'row')} under a new mode took a blank cell from above: "
                f"the effect in {len(blanks.effects):,}, the cause in {len(blanks.causes):,}. "
                "--no-continue turns that off."
            )

    def _paths(self) -> list[tuple[str, ...]]:
        columns = [self.values.texts("item", at) for at in self.table.roles.get("item", ())]
        if not columns:
            return [()] * len(self.table)
        rows = list(zip(*columns, strict=True))
        paths = {names: tuple(filter(None, names)) for names in set(rows)}
        return list(map(paths.__getitem__, rows))

    def _extras(self) -> list[dict[str, str]]:
        table = self.table
        extras: list[dict[str, str]] = [{} for _ in table.numbers]
        for at in self.extra:
            name = table.names[at]
            for extra, text in zip(extras, table.cells[at], strict=True):
                if text and text != UNCALCULATED:
                    extra[name] = text
        return extras

    def _choose_effects(self, fields: dict[str, list[Any]], listed: dict[int, EffectList]) -> None:
        table = self.table
        levels = [fields[role] for role in r.EFFECTS if role in fields]
        if levels and (len(levels) > 1 or "effect" not in fields):
            fields["effect"] = [next(filter(None, row), None) for row in zip(*levels, strict=True)]
        if not listed:
            return
        read = self.values.rating_reader("severity")
        fields["effect"], fields["other_effects"] = list(fields["effect"]), [()] * len(table)
        by_text = {}
        for row, number in enumerate(table.numbers):
            # Rows below that continue the cell continue its whole list.
            key = (fields["effect"][row], table.texts("severity")[row])
            if number in listed:
                by_text[key] = listed[number]
            try:
                effects = [(text, read(severity)) for text, severity in by_text.get(key, ())]
            except BadCellError as error:
                table.fault(row, table.roles["severity"][0], f"a severity in the list {error}")
                continue
            if effects:
                effects.sort(key=lambda effect: -(effect[1] or 0))
                fields["effect"][row], fields["severity"][row] = effects[0]
                fields["other_effects"][row] = tuple(effects[1:])

    def _check_revised(self, fields: dict[str, list[Any]]) -> None:
        """A revised RPN is not stored, so this is the one place to say that it is wrong."""
        stated = fields.get("revised_rpn", ())
        wrong = []
        for row in compress(range(len(stated)), stated):
            product = 1
            for role in r.RATINGS:
                ratings = (
                    fields[name][row] for name in (f"revised_{role}", role) if name in fields
                )
                product *= next(filter(None, ratings), 1)
            if product != stated[row]:
                wrong.append(self.table.numbers[row])
        if wrong and not self.options.scales:
            self.table.notes.append(f"The revised RPN is not S x O x D in {row_list(wrong)}.")

    def _check_range(self, fields: dict[str, list[Any]]) -> None:
        """On a scale of 1 to 5 that is taken for 1 to 10, every AP would be too low."""
        rated = [role for role in r.RATINGS if any(fields.get(role, ()))]
        if not rated or self.options.profile.limits(rated[0])[1] != 10:
            return
        headers = " ".join(self.table.names[at] for at in self.table.columns(rated))
        said = re.search(r"\b1\s*(?:-|–|\.\.|to)\s*[3-7]\b", headers)
        many = sum(map(bool, fields[rated[0]])) >= 8
        if said or (many and all(max(filter(None, fields[role])) <= 5 for role in rated)):
            self.table.notes.append(
                "Its ratings may be on a shorter scale than 1 to 10, for which AP and the safety "
                "levels are made. If so, give the project a profile such as 1-5."
            )

    def _with_modes(self, fields: dict[str, list[Any]], is_line: list[bool]) -> list[bool]:
        table, modes = self.table, fields["mode"]
        if all(modes):
            return is_line
        unfinished = []
        for row in range(len(table)):
            if is_line[row] and not modes[row] and table.numbers[row] not in table.faults:
                if any(fields[role][row] for role in (*r.RATINGS, *r.CLASSES) if role in fields):
                    cause = "a rated row has no failure mode, and none above it to continue"
                    table.fault(row, table.roles["mode"][0], cause)
                else:
                    unfinished.append(table.numbers[row])
        if unfinished:
            table.notes.append(f"Left out {row_list(unfinished)}: no failure mode and no rating.")
        return [line and bool(mode) for line, mode in zip(is_line, modes, strict=True)]


def _says(text: str, rating: bool) -> bool:
    """In a form's unused rows, formulas show 0 or an error."""
    return text not in ("", "0") and not is_unrated(text) and not (rating and is_error(text))
