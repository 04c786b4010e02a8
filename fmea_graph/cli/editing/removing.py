"""`fmea merge` and `fmea remove`."""

import sys
from collections.abc import Callable
from functools import partial

import click

from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.editing.output import edit_text
from fmea_graph.cli.options import open_kb, open_project, project_option
from fmea_graph.model.errors import ConflictError, InputError
from fmea_graph.services.common.edit import Edit, EditOptions

_REMOVABLE = ("line", "failure", "function", "item", "interface", "source", "action", "project")


@click.command("merge")
@click.argument("names", metavar="[failure|function|item] NAME INTO", nargs=-1, required=True)
@project_option
@edit_options
def merge_command(names: tuple[str, ...], project: str | None, how: EditOptions) -> Edit:
    """Merge two failures, functions or items.

    The second stays, and takes over the lines and links of the first.

    \b
    Examples:
      fmea merge "Cable severed" "Cable cut"
      fmea merge item "Cog wheel" Cogwheel
    """
    *kind, name, into = names if len(names) > 1 else ("", "", "")
    if kind not in ([], ["failure"], ["function"], ["item"]):
        raise click.UsageError("Name two things: first the one to merge, then the one to keep.")
    return open_project(project).merge(name, into, kind=kind[0] if kind else None, **how)


@click.command("remove")
@click.argument("names", metavar="[KIND] NAME...", nargs=-1, required=True)
@project_option
@click.option("-y", "--yes", is_flag=True, help="Do not ask.")
@edit_options
def remove_command(
    names: tuple[str, ...], project: str | None, yes: bool, how: EditOptions
) -> Edit:
    """Remove something, after showing what is removed with it.

    KIND is line, failure, function, item, interface, source, action or project. Leave it out
    for a line, a failure or an id. `fmea undo` brings it back.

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
