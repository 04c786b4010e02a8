"""Puts text on the terminal. Users' text cannot send it control codes."""

import re
import shutil
import textwrap
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from rich.console import Console

# Control characters but tab and newline, and those that reorder what is shown.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    return _CONTROL.sub("\ufffd", text.replace("\r\n", "\n"))


def escaped_json(text: str) -> str:
    """JSON allows some control characters as they are; this writes them as escapes."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def width() -> int:
    return max(40, shutil.get_terminal_size().columns)


def wrapped(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """One paragraph, fitted to the terminal, after a prefix for its first and other lines."""
    rest = " " * len(first) if rest is None else rest
    flat = " ".join(printable(text).split())
    if len(first) + len(flat) <= width() and flat.isascii():
        return [first + flat]
    if flat.isascii():
        return textwrap.wrap(
            flat, width(), initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
        )
    parts = wrapped_wide(flat, max(10, width() - max(len(first), len(rest))))
    return [(rest if index else first) + part for index, part in enumerate(parts)]


def wrapped_wide(line: str, size: int) -> list[str]:
    """East Asian characters take two columns, which textwrap does not know."""
    from rich.text import Text

    return [part.plain.rstrip() for part in Text(line).wrap(_console(), size, overflow="fold")]


@cache
def _console() -> "Console":
    from rich.console import Console

    return Console()


def say(text: str = "") -> None:
    """A message: not a result, so it goes to standard error. Indented lines stay indented."""
    for line in printable(text).split("\n"):
        indent = line[: len(line) - len(line.lstrip(" "))]
        hanging = indent + "  " if indent else ""
        click.echo("\n".join(wrapped(line, indent, hanging)), err=True)


def say_some(title: str, entries: Iterable[str], most: int = 10) -> None:
    """A title and the first entries of a list, unless it is empty."""
    listed = list(entries)
    if listed:
        say(title)
        for entry in listed[:most]:
            say(f"  {entry}")
        if len(listed) > most:
            say(f"  ... and {len(listed) - most:,} more")
