"""Every error that we raise on purpose. Its text is written for the user."""

from collections.abc import Iterable, Sequence

import msgspec

from fmea_graph.model.messages import COMMAND_LINE, Message, Remedy, Wording, worded


class FmeaError(Exception):
    """The base of all our errors. When one is raised, the database is as it was."""

    def __init__(self, message: str = "", details: Iterable["Problem | str"] = ()) -> None:
        self._paragraphs = [(message, *details)]
        super().__init__(text_of(self, COMMAND_LINE))


class Problem(msgspec.Struct, frozen=True):
    """One problem in a file: where it is and what is wrong."""

    file: str
    message: str
    sheet: str | None = None
    cell: str | None = None
    """A cell such as `G7`, or a place such as `row 7`."""

    def __str__(self) -> str:
        return text_of(self, COMMAND_LINE)


def text_of(subject: FmeaError | Problem | str, wording: Wording) -> str:
    """An error, a problem or a note, with each remedy in the words of one face."""
    if isinstance(subject, FmeaError):
        worded_lines = ([text_of(line, wording) for line in lines] for lines in subject._paragraphs)
        return "\n".join(map("\n  ".join, worded_lines))
    if isinstance(subject, Problem):
        sheet = f"sheet '{subject.sheet}'" if subject.sheet else None
        place = ", ".join(part for part in (subject.file, sheet, subject.cell) if part)
        return f"{place}: {worded(subject.message, wording)}"
    return worded(subject, wording)


class InputError(FmeaError):
    """A file or a value cannot be used. `problems` holds those that have a place in a file."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        self.problems = tuple(problems)
        super().__init__(message, self.problems)


def combined(errors: Sequence[InputError]) -> InputError:
    """The errors of several files as one, each with its remedy."""
    error = InputError("\n".join(map(str, errors)))
    error.problems = tuple(problem for own in errors for problem in own.problems)
    error._paragraphs = [lines for own in errors for lines in own._paragraphs]
    return error


class NotFoundError(FmeaError):
    """Nothing has that name. `candidates` holds the nearest matches."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        self.candidates = tuple(candidates)
        super().__init__(f"{message} Nearest:" if self.candidates else message, self.candidates)


class AmbiguousError(FmeaError):
    """Several things have that name. `candidates` lists them."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        self.candidates = tuple(candidates)
        super().__init__(message, self.candidates)


class ConflictError(FmeaError):
    """The write was refused because it would overwrite a later change."""


class StoreError(FmeaError):
    """The database cannot be opened, read or written."""


class DirectEditError(StoreError):
    """The graph is not as fmea-graph left it. `what` is a sentence that names the place."""

    def __init__(self, what: str) -> None:
        text = f"{what} The database was changed outside fmea-graph."
        super().__init__(Message(text, Remedy.REPAIR))
