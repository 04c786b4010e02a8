"""`fmea action`."""

from typing import Any

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.editing.fields import cleared
from fmea_graph.cli.editing.options import DefaultGroup, edit_options, given
from fmea_graph.cli.options import (
    open_project,
    opened_project,
    output_options,
    project_option,
    today_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import Col, before_after
from fmea_graph.cli.terminal import say
from fmea_graph.model.errors import InputError
from fmea_graph.model.table import Table
from fmea_graph.services.common.edit import Edit, EditOptions

_owner = click.option("--owner", metavar="WHO", help="Who is responsible.")
_due = click.option("--due", metavar="DATE", help="Written like 2027-03-31.")
_kind = click.option("--kind", metavar="KIND", help="prevention, detection or correction.")
_status = click.option("--status", metavar="STATUS", help="open, in-progress, done or dropped.")
_evidence = click.option(
    "--evidence", metavar="TEXT", help="What was done, and where to find proof."
)
_closed = click.option("--closed", metavar="DATE", help="When it was done. Default: today.")


@click.group("action", cls=DefaultGroup, default="list", invoke_without_command=True)
@click.pass_context
def action_command(context: click.Context) -> None:
    """List, recommend and close actions.

    An action is named by its label, its id or its text, or by its line if that has only one.

    \b
    Examples:
      fmea action --overdue
      fmea action add DL3 "Add a conduit" --owner Design --due 2027-03-31
      fmea action close A1 --evidence "Test report 12" --occurrence 1
    """
    if context.invoked_subcommand is None:
        list_actions.invoke(list_actions.make_context("list", [], parent=context))


@action_command.command("list")
@click.argument("line", required=False)
@opened_project
@click.option("--open", "pending", is_flag=True, help="Only those open or in progress.")
@click.option("--overdue", is_flag=True, help="Only those pending after their due date.")
@click.option("--owner", metavar="WHO", help="Only those of this owner.")
@today_option
@output_options
def list_actions(
    line: str | None,
    project: Project[Table],
    pending: bool,
    overdue: bool,
    owner: str | None,
    today: str | None,
    out: Output,
) -> None:
    """List the actions, pending ones first, by due date.

    \b
    Example:
      fmea action list --open --owner Design
    """
    table = project.actions(line, owner=owner, open=pending, overdue=overdue, today=today)
    show = [
        *(Col("No", "action"), Col("Line", "line"), Col("Action", "text")),
        *(Col("Owner", "owner"), Col("Due", "due")),
        Col("Status", lambda row: "overdue" if row["overdue"] else row["status"]),
        Col("RPN", lambda row: _revised(row, "rpn")),
        Col("AP", lambda row: _revised(row, "ap"), from_width=100),
        Col("Evidence", "evidence", from_width=120),
    ]
    out.table(table, show)
    if not table.rows:
        say("No actions.")


@action_command.command("add")
@click.argument("line")
@click.argument("text")
@project_option
@_owner
@_due
@_kind
@_status
@_evidence
@edit_options
def add_action(line: str, text: str, project: str | None, how: EditOptions, **fields: Any) -> Edit:
    """Recommend an action for a line.

    \b
    Example:
      fmea action add DL3 "Add a conduit" --owner Design --due 2027-03-31
    """
    return open_project(project).add_action(line, text, **how, **given(fields))


@action_command.command("set")
@click.argument("action")
@project_option
@click.option("--text", metavar="TEXT", help="What is to be done.")
@_owner
@_due
@_kind
@_status
@_evidence
@_closed
@click.option("--clear", multiple=True, metavar="FIELD", help="Empty a field.")
@edit_options
def set_action(
    action: str, project: str | None, clear: tuple[str, ...], how: EditOptions, **fields: Any
) -> Edit:
    """Change an action.

    \b
    Example:
      fmea action set A1 --status in-progress --due 2027-04-30
    """
    return open_project(project).set_action(action, **how, **cleared(clear, given(fields)))


@action_command.command("close")
@click.argument("action")
@project_option
@_evidence
@click.option("--severity", metavar="N", help="The revised severity.")
@click.option("--occurrence", metavar="N", help="The revised occurrence.")
@click.option("--detection", metavar="N", help="The revised detection.")
@_closed
@edit_options
def close_action(action: str, project: str | None, how: EditOptions, **fields: Any) -> Edit:
    """Mark an action done, and record the revised ratings.

    \b
    Example:
      fmea action close A1 --evidence "Test report 12" --occurrence 1
    """
    return open_project(project).close_action(action, **how, **fields)


@action_command.command("none")
@click.argument("line")
@click.argument("reason")
@project_option
@edit_options
def no_action(line: str, reason: str, project: str | None, how: EditOptions) -> Edit:
    """Write down why a line needs no action.

    \b
    Example:
      fmea action none DL4 "The controls in place are enough"
    """
    if not reason.strip():
        raise InputError("The reason cannot be blank.")
    return open_project(project).set(line, no_action_reason=reason, **how)


def _revised(row: dict[str, Any], key: str) -> str:
    revised = row[f"revised_{key}"]
    return before_after(row[key], row[key] if revised is None else revised)
