"""A table that is being read: its cells by column, their roles, and the problems found."""

from collections.abc import Iterable, Sequence

from fmea_graph.model.errors import Problem
from fmea_graph.model.messages import extended
from fmea_graph.reading.cells import Grid, cell_text, column_letter

ID_COLUMN = "fmea:id"


class SourceTable:
    def __init__(self, file: str, grid: Grid, numbers: list[int], cells: list[list[str]]) -> None:
        self.file = file
        self.grid = grid
        self.numbers = numbers
        """Each row's number as the user sees it."""
        self.cells = cells
        """By column, then row."""
        self.roles: dict[str, list[int]] = {}
        """The columns that have each role; items from the top of the tree down."""
        self.names: dict[int, str] = {}
        """The header of each column that is read; no two are the same."""
        self.cut_from: dict[int, int] = {}
        """For a column that holds a part of another, that other."""
        self.covered: dict[int, set[int]] = {}
        """By row number: the columns whose cell is merged with the one above."""
        self.notes: list[str] = []
        self.questions: list[Problem] = []
        """Doubts about the whole table, which leaving rows out cannot resolve."""
        self.problems: dict[int, list[Problem]] = {}
        """By row number."""

    def __len__(self) -> int:
        return len(self.numbers)

    def cut(self, whole: int, name: str, cells: list[str] | None = None) -> int:
        """Adds a column for a part of what another holds."""
        at = len(self.cells)
        self.cells.append([""] * len(self) if cells is None else cells)
        self.names[at], self.cut_from[at] = name, self.place(whole)
        return at

    def place(self, column: int) -> int:
        """The column of the sheet in which the user finds these cells."""
        return self.cut_from.get(column, column)

    def texts(self, role: str) -> list[str]:
        """The cells of the role's column, or blanks where there is none."""
        return self.cells[self.roles[role][0]] if role in self.roles else [""] * len(self)

    def columns(self, roles: Iterable[str]) -> list[int]:
        return [column for role in roles for column in self.roles.get(role, ())]

    def filled(self, columns: Sequence[int]) -> list[bool]:
        """For each row, whether any of the columns has a cell."""
        if not columns:
            return [False] * len(self)
        if any(all(self.cells[column]) for column in columns):
            return [True] * len(self)
        return list(map(any, zip(*(self.cells[column] for column in columns), strict=True)))

    def exported(self) -> list[bool]:
        """For each row, whether we exported it. A blank in such a row never means "as above"."""
        return self.filled([at for at, name in self.names.items() if name == ID_COLUMN])

    def keep(self, rows: Sequence[int]) -> None:
        """Leaves just these rows; one that is named twice is doubled."""
        self.numbers = [self.numbers[row] for row in rows]
        self.cells = [[cells[row] for row in rows] for cells in self.cells]

    def stored_as_numbers(self, column: int) -> set[str]:
        """The texts that were numbers in the file, so that their decimal mark is not in doubt."""
        cells = {row[self.place(column)] for row in self.grid.rows}
        return {cell_text(cell) for cell in cells if not isinstance(cell, str)}

    def problem(self, row: int, column: int | None, message: str) -> None:
        number = self.numbers[row]
        if column in self.covered.get(number, ()):
            message = extended("", message, " (merged with the cell above)")
        place = (
            f"row {number}" if column is None else f"{column_letter(self.place(column))}{number}"
        )
        problem = Problem(self.file, message, self.grid.name, place)
        if all(known.cell != place for known in self.problems.setdefault(number, [])):
            self.problems[number].append(problem)

    def ask(self, column: int | None, message: str) -> None:
        place = None if column is None else f"column {column_letter(self.place(column))}"
        self.questions.append(Problem(self.file, message, self.grid.name, place))


def row_list(numbers: Iterable[int]) -> str:
    """`row 3`, `rows 3-5, 9`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [str(low) if low == high else f"{low}-{high}" for low, high in runs[:12]]
    single = len(runs) == 1 and runs[0][0] == runs[0][1]
    return f"{'row' if single else 'rows'} {', '.join(shown)}{', ...' if len(runs) > 12 else ''}"
