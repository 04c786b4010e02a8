"""Turns the rows of a table, once its columns are known, into lines."""

from itertools import compress, repeat

import msgspec

from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.sheet import Row
from fmea_graph.model.text import counted
from fmea_graph.model.values import LineValues
from fmea_graph.reading.cells import UNCALCULATED
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.roles import CLASSES, EFFECTS, RATINGS
from fmea_graph.reading.rows.blanks import Continuation, expand_dittos
from fmea_graph.reading.rows.lists import EffectList, split_lists
from fmea_graph.reading.rows.ratings import BadCellError
from fmea_graph.reading.rows.remarks import note_short_scale, note_wrong_revised_rpns
from fmea_graph.reading.rows.row_kinds import RowKinds
from fmea_graph.reading.rows.values import Fields, Values
from fmea_graph.reading.table import SourceTable, row_list

Structure = tuple[tuple[str, ...], str | None]

_FIELDS = msgspec.structs.fields(LineValues)


class Lines:
    def __init__(self, table: SourceTable, options: ReadOptions) -> None:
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
        expand_dittos(table, table.exported())
        self._clear_zeros()
        kinds = RowKinds(table)
        headings = kinds.headings()
        self._continue(kinds.is_line)
        is_line = [line and row not in headings for row, line in enumerate(kinds.is_line)]
        fields = self.values.fields()
        fields["item_path"] = self._paths()
        fields["extra"] = self._extras()
        self._choose_effects(fields, listed)
        note_short_scale(table, fields, self.options.profile)
        if not self.options.scales and not self.options.profile.rpn:
            note_wrong_revised_rpns(table, fields)
        is_line = self._with_modes(fields, is_line)
        columns = (fields.get(field.name) or repeat(field.default) for field in _FIELDS)
        rows = map(Row, table.numbers, map(LineValues, *columns), kinds.actions)
        self.rows = [row for row in compress(rows, is_line) if row.number not in table.problems]
        functions = fields.get("function") or [None] * len(table)
        self.structure = [
            (path, function)
            for path, function, line in zip(fields["item_path"], functions, is_line, strict=True)
            if not line and (path or function)
        ]

    def _clear_zeros(self) -> None:
        """One 0 may be a typing error. Forms and exports show an unrated line as all 0."""
        table = self.table
        roles = [role for role in RATINGS if role in table.roles]
        columns = [table.texts(role) for role in roles]
        stated = any(self.values.scale(n) or not self.options.profile.limits(n)[0] for n in roles)
        if len(columns) < 2 or stated or "0" not in columns[0]:
            return
        rows = [row for row, cells in enumerate(zip(*columns, strict=True)) if set(cells) == {"0"}]
        for row in rows:
            for cells in columns:
                cells[row] = "-"
        if zeros := [table.numbers[row] for row in rows if table.texts("mode")[row]]:
            table.notes.append(f"Read {row_list(zeros)} as unrated: every rating is 0.")

    def _continue(self, is_line: list[bool]) -> None:
        table = self.table
        blanks = Continuation(table, table.exported(), self.options.continue_blanks)
        blanks.run(is_line)
        self.continued = len(blanks.causes | blanks.effects)
        if self.continued:
            text = (
                f"{counted(self.continued, 'row')} under a new mode took a blank cell from above: "
                f"the effect in {len(blanks.effects):,}, the cause in {len(blanks.causes):,}."
            )
            table.notes.append(Message(text, Remedy.KEEP_BLANKS))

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

    def _choose_effects(self, fields: Fields, listed: dict[int, EffectList]) -> None:
        levels = [fields[role] for role in EFFECTS if role in fields]
        if levels and (len(levels) > 1 or "effect" not in fields):
            fields["effect"] = [next(filter(None, row), None) for row in zip(*levels, strict=True)]
        if listed and "effect" in fields:
            self._add_listed_effects(fields, listed)

    def _add_listed_effects(self, fields: Fields, listed: dict[int, EffectList]) -> None:
        """The worst is the line's effect."""
        table = self.table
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
                table.problem(
                    row, table.roles["severity"][0], error.about("a severity in the list")
                )
                continue
            if effects:
                effects.sort(key=lambda effect: -(effect[1] or 0))
                fields["effect"][row], fields["severity"][row] = effects[0]
                fields["other_effects"][row] = tuple(effects[1:])

    def _with_modes(self, fields: Fields, is_line: list[bool]) -> list[bool]:
        table, modes = self.table, fields["mode"]
        if all(modes):
            return is_line
        unfinished = []
        for row in range(len(table)):
            if is_line[row] and not modes[row] and table.numbers[row] not in table.problems:
                if any(fields[role][row] for role in (*RATINGS, *CLASSES) if role in fields):
                    cause = "a rated row has no failure mode, and none above it to continue"
                    table.problem(row, table.roles["mode"][0], cause)
                else:
                    unfinished.append(table.numbers[row])
        if unfinished:
            table.notes.append(f"Left out {row_list(unfinished)}: no failure mode and no rating.")
        return [line and bool(mode) for line, mode in zip(is_line, modes, strict=True)]
