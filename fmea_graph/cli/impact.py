"""`fmea impact`."""

import click

from fmea_graph.cli.changes import change_table, impact_text
from fmea_graph.cli.options import open_project, output_options, project_option, why_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.terminal import say


@click.command("impact")
@click.argument("name")
@project_option
@click.option("--severity", type=int, metavar="N", help="A new severity, for an end effect.")
@click.option("--occurrence", type=int, metavar="N", help="A new occurrence, for a cause or line.")
@click.option("--detection", type=int, metavar="N", help="A new detection, for a cause or line.")
@click.option("--remove", is_flag=True, help="Take it away, with the lines that it causes.")
@click.option("--apply", is_flag=True, help="Keep the change.")
@why_option
@output_options
def impact_command(
    name: str,
    project: str | None,
    severity: int | None,
    occurrence: int | None,
    detection: int | None,
    remove: bool,
    apply: bool,
    why: str | None,
    out: Output,
) -> None:
    """Ask what a change to a failure or a line does.

    Shows each line before and after, the end effects reached, and the upper lines to review.
    Nothing is written without --apply.

    \b
    Examples:
      fmea impact "Cable cut" --occurrence 6
      fmea impact "Velocity cannot" --severity 6 --apply -m "Fallback added"
    """
    opened = open_project(project)
    result = opened.impact(
        name,
        severity=severity,
        occurrence=occurrence,
        detection=detection,
        remove=remove,
        apply=apply,
        why=why,
    )
    out.result(
        change_table(result.changed),
        json=result,
        text=lambda: impact_text(result, home=opened.name, styled=out.styled),
    )
    if result.changed:
        say("Applied." if apply else "Nothing was written. Add --apply to keep this.")
