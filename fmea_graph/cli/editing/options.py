"""What the editing commands share: their common flags, and helpers that parse flags."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import click

from fmea_graph.cli.editing.output import show_edit
from fmea_graph.cli.options import dry_run_option, output_options, why_option
from fmea_graph.cli.output import Output
from fmea_graph.services.common.edit import Edit, EditOptions


class DefaultGroup(click.Group):
    """A group whose `default` command need not be named."""

    def __init__(self, *args: Any, default: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.default = default

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] in ("-p", "--project") and args[2:] and args[2] in self.commands:
            args = [args[2], *args[:2], *args[3:]]
        elif args and args[0] not in (*self.commands, *ctx.help_option_names):
            args = [self.default, *args]
        return super().parse_args(ctx, args)


def edit_options(command: Callable[..., Edit]) -> Callable[..., None]:
    """Adds `-m`, `--dry-run`, `--format` and `-o`. The command gets `how`, and gives its edit."""

    @why_option
    @dry_run_option
    @output_options
    @wraps(command)
    def run(*args: Any, why: str | None, dry_run: bool, out: Output, **options: Any) -> None:
        run_edit(lambda how: command(*args, how=how, **options), why, dry_run, out)

    return run


def run_edit(
    edit: Callable[[EditOptions], Edit], why: str | None, dry_run: bool, out: Output
) -> None:
    require_writable(out)
    show_edit(edit({"why": why, "dry_run": dry_run}), out, dry_run=dry_run)


def refuse_edit_flags(why: str | None, dry_run: bool, needed: str) -> None:
    """For a command that edits only with certain flags."""
    if why is not None or dry_run:
        raise click.UsageError(f"-m and --dry-run go with {needed}.")


def require_writable(out: Output) -> None:
    """Checks `-o` before the edit, so that the edit is not saved and then reported as failed."""
    if out.path is None:
        return
    if out.ending not in (".json", ".csv", ".txt", ""):
        raise click.UsageError("What an edit changed can be written to .json, .csv or .txt.")
    out.follows_edit = True


def pairs(flag: str, entries: Iterable[str]) -> dict[str, str]:
    """From flags of the form NAME=TEXT."""
    found = {}
    for entry in entries:
        name, equals, text = entry.partition("=")
        if not equals:
            raise click.UsageError(f"{flag} takes NAME=TEXT, not {entry!r}.")
        found[name] = text
    return found


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The flags that were used."""
    return {name: value for name, value in options.items() if value is not None}
