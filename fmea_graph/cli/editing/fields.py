"""The flags for a line's fields, which `add line` and `set` share."""

import textwrap
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from fmea_graph.cli.editing.options import given, pairs
from fmea_graph.model.errors import NotFoundError
from fmea_graph.services.editing.fields import FIELDS

_SHOWN = {
    "item": ("ITEM", "By its name, or its path: 'Car / Brake'."),
    "function": ("TEXT", "What the item must do."),
    "mode": ("TEXT", "The failure mode."),
    "effect": ("TEXT", "The end effect."),
    "cause": ("TEXT", "What brings the failure mode about."),
    "severity": ("N", "Of the line's effect, and so of all lines with it."),
    "own_severity": ("N", "Of this line alone."),
    "occurrence": ("N", "How likely the cause is."),
    "detection": ("N", "How hard it is to detect."),
    "prevention_control": ("TEXT", "What is done to prevent the cause."),
    "detection_control": ("TEXT", "What is done to detect it."),
    "label": ("TEXT", "The line's own number or name."),
}
_PLAIN = [field for field in FIELDS if field not in ("extra", "other_effects")]

_MORE = ", ".join(f"--{field}".replace("_", "-") for field in _PLAIN if field not in _SHOWN)

# Wrapped here, since click would break a flag at its hyphens.
MORE_FLAGS = "\b\nMore fields:\n" + textwrap.fill(_MORE, 76, break_on_hyphens=False)


def field_options(*, without: str = "") -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The flags reach the command as one dict, `fields`."""
    names = [
        field for field in (*_SHOWN, *(f for f in _PLAIN if f not in _SHOWN)) if field != without
    ]

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @click.option(
            "--other-effect",
            multiple=True,
            metavar="TEXT[=N]",
            help="An additional end effect, with its severity. Give each once.",
        )
        @click.option("--extra", multiple=True, metavar="HEADER=TEXT", help="A column of your own.")
        @wraps(command)
        def run(*args: Any, other_effect: list[str], extra: list[str], **options: Any) -> Any:
            fields = given({name: options.pop(name) for name in names})
            if other_effect:
                fields["other_effects"] = [_effect(entry) for entry in other_effect]
            if extra:
                fields["extra"] = pairs("--extra", extra)
            return command(*args, fields=fields, **options)

        decorated: Callable[..., Any] = run
        for name in reversed(names):
            metavar, text = _SHOWN.get(name, (None, None))
            flag = f"--{name}".replace("_", "-")
            decorated = click.option(flag, metavar=metavar, help=text, hidden=not text)(decorated)
        return decorated

    return decorate


def cleared(names: tuple[str, ...], fields: dict[str, Any]) -> dict[str, Any]:
    """`fields` with those of `--clear`."""
    blank = dict.fromkeys(name.replace("-", "_") for name in names)
    if unknown := blank.keys() & {"why", "dry_run", "based_on"}:
        raise NotFoundError(f"There is no field '{min(unknown)}'.")
    if both := blank.keys() & fields.keys():
        raise click.UsageError(f"Either set or clear {min(both).replace('_', '-')}, not both.")
    return fields | blank


def _effect(entry: str) -> tuple[str, str | None]:
    text, equals, severity = entry.rpartition("=")
    return (text, severity) if equals and severity.strip().isdecimal() else (entry, None)
