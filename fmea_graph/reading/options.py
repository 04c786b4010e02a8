"""The user's options for reading a worksheet."""

import os
from collections.abc import Callable, Mapping, Sequence

import msgspec

from fmea_graph.model.profile import Profile

Scale = str | Mapping[str, int]
"""A unit (`fit`), a direction (`5..1`), or a rating for each word (`H:9,M:5,L:2`, or a dict)."""


class ReadOptions(msgspec.Struct, frozen=True, kw_only=True):
    sheets: tuple[str, ...] = ()
    """The sheets to read. None named: every visible sheet that holds an FMEA."""
    mapping: Mapping[str, str | Sequence[str]] = msgspec.field(default_factory=dict)
    """For a role, its header or column letter: several for an item tree, "" for no column."""
    form: str | os.PathLike[str] | None = None
    """A form file, or a built-in form's name. The other options override it."""
    scales: Mapping[str, Scale] = msgspec.field(default_factory=dict)
    skip_bad_rows: bool = False
    continue_blanks: bool = True
    """Whether a rated row under a new mode continues a blank cause or effect."""
    encoding: str | None = None
    decimal: str | None = None
    """The decimal mark of numbers that are stored as text: `.` or `,`."""
    header_row: int | None = None
    """A row of the table's header, as a spreadsheet program numbers it."""
    cause_list: bool = False
    """Accept a table with causes and no modes; each cause becomes a line's mode."""
    profile: Profile = msgspec.field(default_factory=Profile)
    progress: Callable[[str, int, int], None] | None = None
    """Called with the stage, the steps done and the steps in all."""
