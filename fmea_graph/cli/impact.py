"""`fmea impact`."""

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.changes import change_table, impact_text
from fmea_graph.cli.editing.options import require_writable
from fmea_graph.cli.options import open_kb, opened_project, output_options, why_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.terminal import say
from fmea_graph.model.table import Table


@click.command("impact")
@click.argument("name")
@opened_project
@click.option("--severity", type=int, metavar="N", help="A new severity, for an end effect.")
@click.option("--occurrence", type=int, metavar="N", help="A new occurrence, for a cause or line.")
@click.option("--detection", type=int, metavar="N", help="A new detection, for a cause or line.")
@click.option("--remove", is_flag=True, help="Remove it, with the lines that it causes.")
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

    On a catalogue it also shows the copies in all projects. Without a new rating, it shows the
    pending update. --apply changes only the catalogue.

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
    is_trial = remove or (severity, occurrence, detection) != (None, None, None)
    if not result.changed:
        if severity is not None and result.effects:
            say("Severity comes from the worst end effect. To lower it, rate that effect.")
        elif not is_trial:
            say("To try a change, add --severity, --occurrence, --detection or --remove.")
        return
    if not apply and not is_trial:
        say("This is pending. Apply it to a project with `fmea catalog update -p PROJECT`.")
    elif not apply:
        say("Nothing was written. Add --apply to keep this.")
    elif any(c.project != project.name for c in result.changed) and _has_pending_copies(
        project.name
    ):
        say(f"Applied to '{project.name}'. Its copies wait for `fmea catalog update -p PROJECT`.")
    else:
        say("Applied.")


def _has_pending_copies(name: str) -> bool:
    return any(row["pending"] for row in open_kb().catalog_status(name).records())
