"""The arguments that name files.

Windows' shells leave `~`, `%NAME%` and `*` to the program. Click would expand them in every
argument, and so turn the cause `~10% drift` into a path. Here they are expanded in paths only.
"""

import glob
import ntpath
import os
import re
from pathlib import Path
from typing import Any

import click


class FileName(click.Path):
    """A file or a folder that need not exist. Wildcards are not expanded."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(_expanded(value) if isinstance(value, str) else value, param, ctx)


class InputFile(FileName):
    """A file to read. A pattern must match only one."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, str):
            found = _matches(value)
            if len(found) > 1:
                self.fail(f"{value} matches {len(found):,} files. Name one.", param, ctx)
            value = found[0]
        return click.Path.convert(self, value, param, ctx)


class InputFiles(click.Argument):
    """Any number of files to read."""

    def __init__(self, names: Any, **options: Any) -> None:
        super().__init__(names, **{**options, "nargs": -1, "type": INPUT})

    def type_cast_value(self, ctx: click.Context, value: Any) -> Any:
        files = [Path(file) for typed in value or () for file in _matches(typed)]
        return super().type_cast_value(ctx, files)


INPUT = InputFile(path_type=Path)
NAME_OR_INPUT = InputFile(readable=False)
"""It stays a text, since it may be a URI or the name of something built in."""
OUTPUT = FileName(dir_okay=False, readable=False, path_type=Path)


def files_read(ctx: click.Context) -> list[str | Path]:
    """The files that the running command reads."""
    given = (ctx.params[p.name or ""] for p in ctx.command.params if isinstance(p.type, InputFile))
    return [f for value in given for f in (value if isinstance(value, tuple) else [value]) if f]


def _expanded(typed: str) -> str:
    if os.name != "nt" or os.path.lexists(typed):
        return typed
    # Not `~draft.xlsx`, which would be the folder of a user of that name.
    return ntpath.expandvars(ntpath.expanduser(typed) if re.match(r"~($|[\\/])", typed) else typed)


def _matches(typed: str) -> list[str]:
    """The name itself if it matches nothing, for the command to report."""
    name = _expanded(typed)
    if os.name != "nt" or not re.search("[*?]", name):
        return [name]
    # Brackets are common in names, so they stand for themselves if that finds anything.
    for pattern in (name.replace("[", "[[]"), name):
        found = glob.glob(pattern, recursive=True)  # noqa: PTH207 (Path.glob needs a base)
        # Excel keeps ~$name.xlsx beside a workbook that is open.
        if files := sorted(file for file in found if not Path(file).name.startswith("~$")):
            return files
    return [name]
