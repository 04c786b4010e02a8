"""`fmea add`."""

from typing import Any

import click

from fmea_graph.cli.editing.fields import MORE_FLAGS, field_options
from fmea_graph.cli.editing.options import edit_options, pairs
from fmea_graph.cli.options import open_kb, open_project, project_option
from fmea_graph.model.nodes import HEADER_FIELDS
from fmea_graph.services.common.edit import Edit, EditOptions

KINDS = "system, design, process, service, software or catalog"
header_option = click.option(
    "--header",
    multiple=True,
    metavar="FIELD=TEXT",
    help=f"A header field: {', '.join(HEADER_FIELDS)}, or one of your own.",
)


@click.group("add")
def add_command() -> None:
    """Add a project, item, interface, function, line or control.

    \b
    Examples:
      fmea add project pump --kind design
      fmea add line "Seal leaks" --item Seal --effect "Oil loss" --severity 7
    """


@add_command.command("project")
@click.argument("name")
@click.option("--kind", default="design", metavar="KIND", help=f"{KINDS}. Default: design.")
@header_option
@edit_options
def add_project(name: str, kind: str, header: tuple[str, ...], how: EditOptions) -> Edit:
    """Add an empty project or catalogue.

    \b
    Example:
      fmea add project pump --kind design --header product="Oil pump"
    """
    return open_kb().add_project(name, kind=kind, header=pairs("--header", header), **how)


@add_command.command("item")
@click.argument("name")
@project_option
@click.option("--parent", metavar="ITEM", help="The item that it is a part of.")
@edit_options
def add_item(name: str, project: str | None, parent: str | None, how: EditOptions) -> Edit:
    """Add an item: a system, a part or a process step.

    \b
    Examples:
      fmea add item "Pump / Shaft"
      fmea add item Seal --parent Pump
    """
    return open_project(project).add_item(name, parent=parent, **how)


@add_command.command("interface")
@click.argument("item")
@click.argument("to")
@project_option
@click.option("--name", metavar="TEXT", help="What passes between the two.")
@edit_options
def add_interface(
    item: str, to: str, project: str | None, name: str | None, how: EditOptions
) -> Edit:
    """Add an interface from one item to another.

    \b
    Example:
      fmea add interface Shaft Seal --name Friction
    """
    return open_project(project).add_interface(item, to, name, **how)


@add_command.command("function")
@click.argument("name")
@project_option
@click.option("--item", required=True, metavar="ITEM", help="The item that performs it.")
@edit_options
def add_function(name: str, project: str | None, item: str, how: EditOptions) -> Edit:
    """Give an item a function.

    \b
    Example:
      fmea add function "Keep oil in" --item Seal
    """
    return open_project(project).add_function(item, name, **how)


@add_command.command("line", epilog=MORE_FLAGS)
@click.argument("mode")
@project_option
@field_options(without="mode")
@edit_options
def add_line(mode: str, project: str | None, fields: dict[str, Any], how: EditOptions) -> Edit:
    """Add a line: a failure mode with its effect, cause and ratings.

    \b
    Example:
      fmea add line "Seal leaks" --item Seal --effect "Oil loss" --severity 7 --cause Wear
    """
    return open_project(project).add_line(mode, **how, **fields)


@add_command.command("control")
@click.argument("line")
@click.argument("text")
@project_option
@click.option("--kind", required=True, type=click.Choice(["prevention", "detection"]))
@edit_options
def add_control(line: str, text: str, project: str | None, kind: str, how: EditOptions) -> Edit:
    """Add a control to those that a line has.

    \b
    Example:
      fmea add control L1 "Leak test at 3 bar" --kind detection
    """
    return open_project(project).add_control(line, text, kind=kind, **how)
