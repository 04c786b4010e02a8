"""`fmea link`, `unlink`, `merge` and `remove`, and the way to `add` and `set`."""

import sys
from collections.abc import Callable
from functools import partial

import click

from fmea_graph.cli.editing_add import add_command
from fmea_graph.cli.editing_output import edit_options, edit_text
from fmea_graph.cli.editing_set import set_command
from fmea_graph.cli.options import open_kb, open_project, project_option
from fmea_graph.model.errors import ConflictError, InputError
from fmea_graph.services.editing.result import Edit, How

__all__ = [
    "add_command",
    "link_command",
    "merge_command",
    "remove_command",
    "set_command",
    "unlink_command",
]

_REMOVABLE = ("line", "failure", "function", "item", "interface", "source", "action", "project")
_to_project = click.option("--to-project", metavar="NAME", help="The project that holds UPPER.")


@click.command("link")
@click.argument("lower")
@click.argument("upper")
@project_option
@_to_project
@edit_options
def link_command(
    lower: str, upper: str, project: str | None, to_project: str | None, how: How
) -> Edit:
    """Make a failure or a line lead to an upper one.

    LOWER then takes the severity of UPPER: a line, a failure mode or an end effect. If UPPER is
    a cause, LOWER is the failure mode that it means. The link stands when sheets are read again.

    \b
    Examples:
      fmea link DL2 "Vehicle becomes unstable"
      fmea link "Cable nicked" "Cable cut" -p assembly --to-project abs
    """
    return open_project(project).link(lower, upper, to_project=to_project, **how)


@click.command("unlink")
@click.argument("lower")
@click.argument("upper")
@project_option
@_to_project
@edit_options
def unlink_command(
    lower: str, upper: str, project: str | None, to_project: str | None, how: How
) -> Edit:
    """Cut the link from a failure or a line to an upper one.

    The link may have been made by hand or by equal texts. The cut stands when sheets are read
    again.

    \b
    Example:
      fmea unlink "Cable cut" DL3
    """
    return open_project(project).unlink(lower, upper, to_project=to_project, **how)


@click.command("merge")
@click.argument("names", metavar="[failure|function|item] NAME INTO", nargs=-1, required=True)
@project_option
@edit_options
def merge_command(names: tuple[str, ...], project: str | None, how: How) -> Edit:
    """Make two failures, functions or items one.

    The second stays, and takes over the lines and links of the first.

    \b
    Examples:
      fmea merge "Cable severed" "Cable cut"
      fmea merge item "Cog wheel" Cogwheel
    """
    *kind, name, into = names if len(names) > 1 else ("", "", "")
    if kind not in ([], ["failure"], ["function"], ["item"]):
        raise click.UsageError("Name two things: the one that goes, then the one that stays.")
    return open_project(project).merge(name, into, kind=kind[0] if kind else None, **how)


@click.command("remove")
@click.argument("names", metavar="[KIND] NAME...", nargs=-1, required=True)
@project_option
@click.option("-y", "--yes", is_flag=True, help="Do not ask.")
@edit_options
def remove_command(names: tuple[str, ...], project: str | None, yes: bool, how: How) -> Edit:
    """Remove something, after showing what goes with it.

    KIND is line, failure, function, item, interface, source, action or project. Lines, failures
    and whatever is named by its id need none. `fmea undo` brings it back.

    \b
    Examples:
      fmea remove DL3 DL4
      fmea remove item Cogwheel --yes
      fmea remove interface Shaft Seal
      fmea remove source 4-cause.csv
    """
    kind = names[0] if names[0] in _REMOVABLE and len(names) > 1 else None
    kb, names = open_kb(), names[1:] if kind else names
    remove: Callable[..., Edit]
    if kind == "project" and len(names) == 1:
        remove = partial(kb.remove_project, *names)
    elif kind == "interface" and len(names) == 2:
        remove = partial(kb.project(project).remove_interface, *names)
    elif kind in ("project", "interface"):
        wanted = "one project" if kind == "project" else "the interface's two items"
        raise click.UsageError(f"Name {wanted}.")
    else:
        remove = partial(kb.project(project).remove, names, kind=kind)
    if not yes and not how["dry_run"]:
        revision, preview = kb.revision, remove(dry_run=True)
        _confirm(preview)
        if kb.revision != revision and remove(dry_run=True) != preview:
            raise ConflictError("Someone has changed it meanwhile. Nothing was removed.")
    return remove(**how)


def _confirm(preview: Edit) -> None:
    click.echo("This is what would be done:\n", err=True)
    for line in (*edit_text(preview), *preview.notes, ""):
        click.echo(line, err=True)
    if not _on_a_terminal():
        raise InputError("Nothing was removed. Add --yes to remove this.")
    if not click.confirm("Remove?", err=True):
        raise InputError("Nothing was removed.")


def _on_a_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()
