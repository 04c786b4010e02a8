"""Every error that we raise on purpose. Its text is written for the user."""

from collections.abc import Iterable

import msgspec


class FmeaError(Exception):
    """The base of all our errors. When one is raised, the database is as it was."""


class Problem(msgspec.Struct, frozen=True):
    """One fault in a file: where it is and what is wrong."""

    file: str
    message: str
    sheet: str | None = None
    cell: str | None = None
    """A cell such as `G7`, or a place such as `row 7`."""

    def __str__(self) -> str:
        sheet = f"sheet '{self.sheet}'" if self.sheet else None
        place = ", ".join(part for part in (self.file, sheet, self.cell) if part)
        return f"{place}: {self.message}"


class InputError(FmeaError):
    """A file or a value cannot be used. `problems` holds each fault that has a place."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        self.problems = tuple(problems)
        super().__init__("\n  ".join([message, *map(str, self.problems)]))


class NotFoundError(FmeaError):
    """Nothing has that name. `candidates` holds the nearest matches."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        self.candidates = tuple(candidates)
        nearest = " Nearest:" if self.candidates else ""
        super().__init__("\n  ".join([message + nearest, *self.candidates]))


class AmbiguousError(FmeaError):
    """Several things have that name. `candidates` lists them."""

    def __init__(self, message: str, candidates: Iterable[str] = ()) -> None:
        self.candidates = tuple(candidates)
        super().__init__("\n  ".join([message, *self.candidates]))


class ConflictError(FmeaError):
    """The write was refused because it would overwrite a later change."""


class StoreError(FmeaError):
    """The database cannot be opened, read or written."""
