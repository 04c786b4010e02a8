"""`fmea set`."""

from typing import Any

import click

from fmea_graph.cli.editing.adding import KINDS, header_option
from fmea_graph.cli.editing.fields import MORE_FLAGS, cleared, field_options
from fmea_graph.cli.editing.options import DefaultGroup, edit_options, given, pairs
from fmea_graph.cli.options import open_project, project_option
from fmea_graph.services.common.edit import Edit, EditOptions


@click.group("set", cls=DefaultGroup, default="line")
def set_command() -> None:
    """Change a line, a failure, an item, a function or a project.

    For a line or a failure, the word `line` may be left out. `fmea set line --help` lists the
    fields.

    \b
    Examples:
      fmea set DL3 --occurrence 4 --detection 3 -m "Field returns"
      fmea set "Velocity cannot" --severity 9
      fmea set "Cable cut" --name "Cable severed"
      fmea set item Cogwheel --name "Tone wheel"
    """


@set_command.command("line", epilog=MORE_FLAGS)
@click.argument("targets", metavar="LINE|FAILURE...", nargs=-1, required=True)
@project_option
@field_options()
@click.option("--name", metavar="TEXT", help="A failure's new text, on every line that names it.")
@click.option("--clear", multiple=True, metavar="FIELD", help="Empty a field.")
@edit_options
def set_line(
    targets: tuple[str, ...],
    project: str | None,
    fields: dict[str, Any],
    name: str | None,
    clear: tuple[str, ...],
    how: EditOptions,
) -> Edit:
    """Set fields of lines, or rename or rate a failure.

    Naming a failure sets the lines that have it as their cause or, if none does, as their mode.

    \b
    Examples:
      fmea set line DL3 DL4 --detection 3
      fmea set DL3 --failure-rate 0.4 --extra Remarks="See test 12" --clear cause
    """
    if not (fields := cleared(clear, fields) | given({"name": name})):
        raise click.UsageError("Give at least one field to set, such as --occurrence 4.")
    return open_project(project).set(targets, **how, **fields)


@set_command.command("item")
@click.argument("item")
@project_option
@click.option("--name", metavar="TEXT", help="Its new name.")
@click.option("--parent", metavar="ITEM", help="Move it under this item.")
@click.option("--clear", type=click.Choice(["parent"]), help="Move it to the top of the tree.")
@edit_options
def set_item(
    item: str,
    project: str | None,
    name: str | None,
    parent: str | None,
    clear: str | None,
    how: EditOptions,
) -> Edit:
    """Rename an item, or move it with all under it.

    \b
    Example:
      fmea set item Seal --name "Shaft seal" --parent Shaft
    """
    if clear and parent is not None:
        raise click.UsageError("Give either --parent or --clear parent.")
    return open_project(project).set_item(item, name=name, parent="" if clear else parent, **how)


@set_command.command("function")
@click.argument("function")
@project_option
@click.option("--name", metavar="TEXT", help="Its new text.")
@click.option("--item", metavar="ITEM", help="Move it to this item.")
@click.option("--supports", multiple=True, metavar="FUNCTION", help="A higher function it serves.")
@click.option("--clear", type=click.Choice(["supports"]), help="Empty a field.")
@edit_options
def set_function(
    function: str,
    project: str | None,
    name: str | None,
    item: str | None,
    supports: tuple[str, ...],
    clear: str | None,
    how: EditOptions,
) -> Edit:
    """Rename or move a function, or place it in the function tree.

    \b
    Example:
      fmea set function "Keep oil in" --supports "Deliver oil"
    """
    upper = supports if supports or clear else None
    return open_project(project).set_function(function, name=name, item=item, supports=upper, **how)


@set_command.command("project")
@project_option
@click.option("--name", metavar="TEXT", help="Its new name.")
@click.option("--kind", metavar="KIND", help=f"{KINDS}.")
@header_option
@edit_options
def set_project(
    project: str | None,
    name: str | None,
    kind: str | None,
    header: tuple[str, ...],
    how: EditOptions,
) -> Edit:
    """Set a project's name, kind or header. FIELD= removes a header field.

    \b
    Example:
      fmea set project -p pump --header revision=B --header team=
    """
    fields = pairs("--header", header)
    return open_project(project).set_project(name=name, kind=kind, header=fields, **how)
