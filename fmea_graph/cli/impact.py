"""`fmea impact`."""

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.changes import change_table, impact_text
from fmea_graph.cli.editing.options import require_writable
from fmea_graph.cli.options import (
    open_kb,
    output_options,
    reading,
    why_option,
)
from fmea_graph.cli.output import Output
from fmea_graph.cli.terminal import say
from fmea_graph.model.table import Table


@click.command("impact")
@click.argument("name")
@reading
@click.option("--severity", type=int, metavar="N", help="A new severity, for an end effect.")
@click.option("--occurrence", type=int, metavar="N", help="A new occurrence, for a cause or line.")
@click.option("--detection", type=int, metavar="N", help="A new detection, for a cause or line.")
@click.option("--remove", is_flag=True, help="Take it away, with the lines that it causes.")
@click.option("--apply", is_flag=True, help="Keep the change.")
@why_option
@output_options
def impact_command(
    name: str,
    project: Project[Table],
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

    On a catalogue it answers for the copies in all projects too; without a new rating, for the
    update that is pending. --apply changes only the catalogue.

    \b
    Examples:
      fmea impact "Cable cut" --occurrence 6
      fmea impact "Velocity cannot" --severity 6 --apply -m "Fallback added"
      fmea impact "Cable cut" -p parts --occurrence 6
    """
    if apply:
        require_writable(out)
    result = project.impact(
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
        text=lambda: impact_text(result, home=project.name, styled=out.styled),
    )
    if not result.changed:
        if severity is not None and result.effects:
            say("Severity comes from the worst end effect. Only rating that can lower it.")
        elif not remove and (severity, occurrence, detection) == (None, None, None):
            say("To try a change, add --severity, --occurrence, --detection or --remove.")
        return
    if not apply and not remove and (severity, occurrence, detection) == (None, None, None):
        say("This is pending. A project takes it with `fmea catalog update -p PROJECT`.")
    elif not apply:
        say("Nothing was written. Add --apply to keep this.")
    elif any(c.project != project.name for c in result.changed) and _is_awaited(project.name):
        say(f"Applied to '{project.name}'. Its copies wait for `fmea catalog update -p PROJECT`.")
    else:
        say("Applied.")


def _is_awaited(name: str) -> bool:
    """Whether any copy now has something to take from it."""
    return any(row["pending"] for row in open_kb().catalog_status(name).records())
