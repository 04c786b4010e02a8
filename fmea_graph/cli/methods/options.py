"""What the methods' commands share: flags, and saving a result as a chart."""

import warnings
from typing import Any

import click

from fmea_graph.cli.output import Output
from fmea_graph.cli.tables import Col
from fmea_graph.cli.terminal import say

threshold_option = click.option(
    "--threshold", type=float, metavar="K", help="The K_S above which a line is critical."
)
critical_rpn_option = click.option(
    "--critical-rpn", type=float, metavar="N", help="The critical RPN of the RF index."
)
phase_option = click.option("--phase", metavar="NAME", help="Only this mission phase.")


def save_chart(result: Any, out: Output) -> bool:
    """Draws the result if `-o` names a picture, and returns whether it did."""
    if out.ending not in (".svg", ".png"):
        return False
    from fmea_graph.api.charts import chart

    for note in result.notes:
        say(note)
    with warnings.catch_warnings(record=True) as raised:
        chart(result, out.path)
    for warning in raised:
        say(str(warning.message))
    say(f"Wrote {out.path}")
    return True


def names(key: str) -> Col:
    """A column of lists."""
    return Col(key.capitalize(), lambda row: "; ".join(row[key]))


def strength_or_none(strength: float | None, *, remove: bool) -> float | None:
    if (strength is None) != remove:
        raise click.UsageError("Give either a strength or --remove.")
    return strength
