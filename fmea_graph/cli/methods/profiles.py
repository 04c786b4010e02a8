"""`fmea profile`."""

from functools import partial
from typing import Any

import click

from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.options import (
    baseline_option,
    open_kb,
    open_project,
    output_options,
    project_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.paths import NAME_OR_INPUT
from fmea_graph.cli.tables import plain_columns
from fmea_graph.cli.terminal import printable
from fmea_graph.model.profile import RATINGS
from fmea_graph.model.table import Table
from fmea_graph.services.common.edit import Edit, EditOptions

_source_argument = click.argument(
    "source", required=False, metavar="[NAME|FILE]", type=NAME_OR_INPUT
)


@click.group("profile")
def profile_command() -> None:
    """Show and set the rating profile: scales, formulas and tables.

    \b
    Example:
      fmea profile set process -p line-4
    """


@profile_command.command("list")
@output_options
def list_command(out: Output) -> None:
    """List the built-in profiles.

    \b
    Example:
      fmea profile list
    """
    out.table(open_kb().profiles(), plain_columns("name", "description"))


@profile_command.command("show")
@_source_argument
@project_option
@baseline_option
@partial(output_options, kind="profile")
def show_command(
    source: str | None, project: str | None, baseline: str | None, out: Output
) -> None:
    """Show a project's profile, a built-in one or a file, as TOML.

    \b
    Examples:
      fmea profile show -p abs
      fmea profile show five-level-ap -o ours.toml
    """
    import tomli_w

    settings = _settings(source, project, baseline)
    text = printable(tomli_w.dumps(settings)).splitlines()
    out.result(_scales(settings), json=settings, text=lambda: text)


@profile_command.command("scales")
@_source_argument
@project_option
@baseline_option
@output_options
def scales_command(
    source: str | None, project: str | None, baseline: str | None, out: Output
) -> None:
    """Show what each rating means.

    \b
    Example:
      fmea profile scales process
    """
    out.table(_scales(_settings(source, project, baseline)), plain_columns("rating", *RATINGS))


@profile_command.command("set")
@click.argument("source", metavar="NAME|FILE", type=NAME_OR_INPUT)
@project_option
@edit_options
def set_command(source: str, project: str | None, how: EditOptions) -> Edit:
    """Store a built-in profile or a TOML file with a project.

    Makes the project if it is new, so that its first import is read on these scales.

    \b
    Example:
      fmea profile set ours.toml -p abs
    """
    return open_kb().set_profile(source, project, **how)


def _settings(source: str | None, project: str | None, baseline: str | None) -> dict[str, Any]:
    if source and (project or baseline):
        raise click.UsageError("Name either a profile or a project.")
    return open_kb().read_profile(source) if source else open_project(project, baseline).profile()


def _scales(settings: dict[str, Any]) -> Table:
    texts = [settings[rating].get("descriptions", {}) for rating in RATINGS]
    values = sorted({int(value) for described in texts for value in described}, reverse=True)
    rows = [(value, *(described.get(str(value)) for described in texts)) for value in values]
    return Table(("rating", *RATINGS), rows, () if rows else ("The profile describes no rating.",))
