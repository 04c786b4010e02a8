"""What the editing commands share: their flags, and the way they tell what they changed."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import wraps
from typing import Any

import click

from fmea_graph.cli.changes import change_text
from fmea_graph.cli.options import output_options, why_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import cell_text
from fmea_graph.cli.terminal import say, wrapped
from fmea_graph.model.errors import InputError
from fmea_graph.model.text import counted
from fmea_graph.services.editing.result import Edit, How
from fmea_graph.services.history.differences import Difference, table_of

_MOST = 30
_IN_THE_TABLE = frozenset(
    ("item", "function", "mode", "effect", "cause", "occurrence", "detection", "severity")
) | {"rpn", "ap"}
_WORDS = {"rpn": "RPN", "ap": "AP", "stated_rpn": "stated RPN", "stated_ap": "stated AP"}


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


def edit_options(command: Callable[..., Edit | None]) -> Callable[..., None]:
    """Adds `-m`, `--dry-run`, `--format` and `-o`. The command gets `how`, and gives its edit."""

    @why_option
    @click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
    @output_options
    @wraps(command)
    def run(*args: Any, why: str | None, dry_run: bool, out: Output, **options: Any) -> None:
        require_writable(out)
        how: How = {"why": why, "dry_run": dry_run}
        if edit := command(*args, how=how, **options):
            show(edit, out)

    return run


def require_writable(out: Output) -> None:
    """An edit must not be recorded and then end in an error over the file for its account."""
    if out.path is None:
        return
    if out.ending not in (".json", ".csv", ".txt", ""):
        raise click.UsageError("What an edit changed can be written to .json, .csv or .txt.")
    if not out.path.parent.is_dir():
        raise InputError(f"There is no folder {out.path.parent}.")


def show(edit: Edit, out: Output) -> None:
    out.result(table_of(edit.differences), json=edit, text=lambda: edit_text(edit, out.styled))
    for note in edit.notes:
        say(note)
    if edit.change:
        say(f"Recorded as change {edit.change}.")
    elif edit.differences:
        say("This was a dry run. Nothing was written.")


def edit_text(edit: Edit, styled: bool = False) -> Iterator[str]:
    yield from wrapped(edit.summary + ("" if edit.summary.endswith((".", "…")) else "."), "", "  ")
    rest = [
        row
        for row in edit.differences
        if row.kind != "line" or (row.field and row.field not in _IN_THE_TABLE)
    ]
    whole = [row for row in edit.differences if row.field is None]
    if len(whole) > 1:
        yield from _totals(whole)
    if len(whole) == 1 and not edit.changed and len(rest) == 1:
        return
    yield from difference_text(rest, "  ", most=_MOST)
    if edit.changed:
        first = (edit.differences or edit.changed)[0].project
        yield ""
        yield from change_text(edit.changed[:_MOST], home=first, styled=styled)
    if len(edit.changed) > _MOST:
        yield f"... and {counted(len(edit.changed) - _MOST, 'more line')}; see --format csv."


def difference_text(
    rows: Sequence[Difference], indent: str = "", *, most: int | None = None
) -> Iterator[str]:
    """A paragraph for each thing, with all its changed fields."""
    groups: dict[tuple[str, str], list[Difference]] = {}
    for row in rows:
        groups.setdefault((row.id, row.change), []).append(row)
    several = len({row.project for row in rows if row.kind != "project"}) > 1
    for group in list(groups.values())[:most]:
        row = group[0]
        name = row.name if row.kind in ("line", "action") else f"'{row.name}'"
        subject = f"{row.kind} {name}" + (f" in {row.project}" if several else "")
        if row.change == "changed":
            text = f"{subject[0].upper()}{subject[1:]}: {'; '.join(map(_field_text, group))}"
        else:
            gist = row.before or row.after
            text = f"{row.change.capitalize()} {subject}" + (f": {gist}" if gist else "")
        yield from wrapped(text, indent, indent + "    ")
    if most and len(groups) > most:
        yield f"{indent}... and {len(groups) - most:,} more"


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


def _totals(rows: Sequence[Difference]) -> Iterator[str]:
    for change in ("added", "removed"):
        if kinds := Counter(row.kind for row in rows if row.change == change):
            counts = ", ".join(counted(number, kind) for kind, number in kinds.items())
            yield from wrapped(f"In all, {change}: {counts}.", "", "  ")


def _field_text(row: Difference) -> str:
    group, dot, key = (row.field or "").partition(".")
    field = _WORDS.get(group, group.replace("_", " "))
    if dot:
        field = key if group == "extra" else f"{field} {key.replace('_', ' ')}"
    quoted = group not in ("ap", "stated_ap", "status", "kind", "due", "closed")
    before, after = (
        f"'{value}'" if quoted and isinstance(value, str) else _value_text(value)
        for value in (row.before, row.after)
    )
    if group == "baselines":
        return f"baseline '{key}' {'removed' if row.after is None else f'at change {after}'}"
    inherited = " (inherited)" if row.inherited and row.field == "severity" else ""
    return f"{field} {before} → {after}{inherited}"


def _value_text(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, list | tuple):
        parts = (" ".join(map(cell_text, v)) if isinstance(v, list | tuple) else v for v in value)
        return ", ".join(str(part).strip() for part in parts)
    return f"{value:g}" if isinstance(value, float) else str(value)
