"""Sorts rows into lines, structure-only rows, additions to the line above, and headings."""

from fmea_graph.model.values import ActionValues
from fmea_graph.reading import roles
from fmea_graph.reading.cells import is_error
from fmea_graph.reading.rows.actions import read_actions
from fmea_graph.reading.rows.merges import SECTION
from fmea_graph.reading.rows.ratings import is_unrated
from fmea_graph.reading.table import SourceTable, row_list

_FAILURE = ("mode", *roles.EFFECTS, "cause", *roles.RATINGS, *roles.CLASSES)
_OF_A_LINE = (*_FAILURE, "mode_ratio", "effect_probability", "mission_phase")


class RowKinds:
    """Leaves in the table only lines and rows of structure."""

    def __init__(self, table: SourceTable) -> None:
        self.table = table
        self.actions: list[tuple[ActionValues, ...]] = read_actions(table)
        self.is_line = self._states_a_line()
        if not all(self.is_line):
            self._gather()

    def _states_a_line(self) -> list[bool]:
        """For each row, whether it does so itself, not through a merged cell."""
        table = self.table
        columns, ratings = table.columns(_OF_A_LINE), table.columns(roles.RATINGS)
        found = table.filled(columns)
        for row in [row for row, text in enumerate(table.texts("mode")) if len(text) < 4]:
            found[row] = any(_has_value(table.cells[at][row], at in ratings) for at in columns)
        for row, number in enumerate(table.numbers) if table.covered else ():
            if covered := table.covered.get(number):
                found[row] &= any(table.cells[at][row] for at in columns if at not in covered)
        return found

    def _gather(self) -> None:
        table = self.table
        structural = table.columns(("item", "function"))
        kept, lost = [], []
        line: int | None = None
        for row, number in enumerate(table.numbers):
            if not self.is_line[row]:
                covered = table.covered.get(number, set())
                own = [at for at in table.names if table.cells[at][row] and at not in covered]
                naming = [table.cells[at] for at in own if at in structural]
                if line is not None and all(cells[row] == cells[line] for cells in naming):
                    self._add_to(line, row, own)
                    continue
                # One merged mode may be beside several items.
                self.is_line[row] = bool(naming) and table.roles["mode"][0] in covered
                if not self.is_line[row] and self._strip(row, own):
                    lost.append(number)
            kept.append(row)
            line = row if self.is_line[row] else None
        if lost:
            table.notes.append(f"Only item and function were read of {row_list(lost)}: no failure.")
        table.keep(kept)
        self.is_line = [self.is_line[row] for row in kept]
        self.actions = [self.actions[row] for row in kept]

    def _add_to(self, line: int, row: int, columns: list[int]) -> None:
        """One more action, control or remark. The ratings after the last action count."""
        table = self.table
        acting = table.columns(roles.OF_ACTIONS)
        if any(at in acting for at in columns):
            merged_in = self.actions[line][-len(acting) :]
            self.actions[line] += tuple(a for a in self.actions[row] if a not in merged_in)
        latest = table.columns((*roles.REVISED_RATINGS, "revised_rpn", "revised_ap"))
        skipped = acting + table.columns(("label", "rpn", "ap", *_OF_A_LINE))
        for at in columns:
            old, new = table.cells[at][line], table.cells[at][row]
            if at not in skipped and new not in ("0", old):
                table.cells[at][line] = new if not old or at in latest else f"{old}\n{new}"

    def _strip(self, row: int, columns: list[int]) -> bool:
        """Keeps only a row's item and function. True if other content is lost."""
        table = self.table
        for at in table.columns(_OF_A_LINE):
            table.cells[at][row] = ""
        plain = table.columns(("item", "function", "label", *roles.PRODUCTS, *_OF_A_LINE))
        others = (table.names[at] for at in columns if at not in plain)
        return any(not name.startswith(("fmea:", SECTION)) for name in others)

    def headings(self) -> set[int]:
        """Rows of a stepped layout that only give a mode or an effect to the rows below."""
        table = self.table
        steps = table.columns(("item", "function", "mode", *roles.EFFECTS, "severity"))
        plain = steps + table.columns(roles.PRODUCTS)
        has_more = table.filled([at for at in table.names if at not in plain])
        modes, found = table.texts("mode"), set()
        for row in range(len(table) - 1):
            if not (has_more[row] or modes[row + 1]) and all(self.is_line[row : row + 2]):
                filled = [step for step, at in enumerate(steps) if table.cells[at][row]]
                if not any(table.cells[at][row + 1] for at in steps[: filled[-1] + 1]):
                    found.add(row)
        return found


def _has_value(text: str, rating: bool) -> bool:
    """In a form's unused rows, formulas show 0 or an error."""
    return text not in ("", "0") and not is_unrated(text) and not (rating and is_error(text))
