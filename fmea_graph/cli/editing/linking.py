"""`fmea link` and `fmea unlink`."""

import click

from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.options import open_project, project_option
from fmea_graph.services.common.edit import Edit, EditOptions

_to_project = click.option("--to-project", metavar="NAME", help="The project that holds UPPER.")


@click.command("link")
@click.argument("lower")
@click.argument("upper")
@project_option
@_to_project
@edit_options
def link_command(
    lower: str, upper: str, project: str | None, to_project: str | None, how: EditOptions
) -> Edit:
    """Make a failure or a line lead to an upper one.

    LOWER then takes the severity of UPPER: a line, a failure mode or an end effect. If UPPER is
    a cause, LOWER is the failure mode that this cause refers to. Later imports keep the link.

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
    lower: str, upper: str, project: str | None, to_project: str | None, how: EditOptions
) -> Edit:
    """Cut the link from a failure or a line to an upper one.

    The link may have been made by hand or by equal texts. Later imports do not restore it.

    \b
    Example:
      fmea unlink "Cable cut" DL3
    """
    return open_project(project).unlink(lower, upper, to_project=to_project, **how)
