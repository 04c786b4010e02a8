"""`fmea backup`, `fmea restore` and `fmea query`."""

import sys
from pathlib import Path
from typing import Any

import click
import msgspec

from fmea_graph.cli.options import open_kb, output_options
from fmea_graph.cli.output import Output
from fmea_graph.cli.paths import INPUT, FileName
from fmea_graph.cli.terminal import say


@click.command("backup")
@click.argument("file", type=FileName(readable=False, path_type=Path))
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
def backup_command(file: Path, overwrite: bool) -> None:
    """Write the whole database, history included, to one file.

    The file is JSON Lines, gzipped if its name ends in .gz, and either store can restore it.

    \b
    Example:
      fmea backup plant.jsonl.gz
    """
    revision = open_kb().backup(file, overwrite=overwrite)
    say(f"Wrote {file}, with the history up to change {revision}.")


@click.command("restore")
@click.argument("file", type=INPUT)
@click.option("--overwrite", is_flag=True, help="Replace all that the database holds.")
def restore_command(file: Path, overwrite: bool) -> None:
    """Load a backup into an empty database.

    This is also how to move from a file to Neo4j and back.

    \b
    Examples:
      fmea restore plant.jsonl.gz
      fmea --db copy.db restore plant.jsonl.gz
      fmea --db bolt://localhost:7687 restore plant.jsonl.gz
    """
    revision = open_kb().restore(file, overwrite=overwrite)
    say(f"Restored {file}, with the history up to change {revision}.")


@click.command("query")
@click.argument("cypher", required=False)
@click.option(
    "--recipe",
    metavar="NAME",
    help="Run a ready query: effect-chain, cause-chain, impact, shared-causes, catalog-use, "
    "top-risks or failure-net.",
)
@click.option(
    "--param",
    "parameters",
    metavar="NAME=VALUE",
    multiple=True,
    help="The value of $NAME, as text. NAME:=VALUE reads it as JSON, such as a number.",
)
@click.option("--timeout", type=float, default=30, metavar="SECONDS", help="Default: 30.")
@output_options
def query_command(
    cypher: str | None, recipe: str | None, parameters: tuple[str, ...], timeout: float, out: Output
) -> None:
    """Run read-only Cypher on the graph.

    With - for CYPHER, it is read from standard input. On a file this needs Python 3.12 or later,
    and: pip install "grafeo>=0.6,<0.7"

    \b
    Examples:
      fmea query "MATCH (e:Effect) RETURN e.name, e.severity"
      fmea query --recipe top-risks --param project=abs
    """
    if (cypher is None) == (recipe is None):
        raise click.UsageError("Give either CYPHER or --recipe.")
    if cypher == "-":
        cypher = sys.stdin.buffer.read().decode("utf-8-sig", errors="replace")
    values = dict(map(_parameter, parameters))
    table = open_kb().query(cypher, values, recipe=recipe, timeout=timeout)
    out.table(table)
    if not table.rows:
        say("No rows.")


def _parameter(text: str) -> tuple[str, Any]:
    """Text unless written as NAME:=VALUE, since labels and part numbers look like numbers."""
    name, equals, value = text.partition("=")
    if not equals or not name.strip(":"):
        raise click.BadParameter(f"'{text}' is not NAME=VALUE.", param_hint="--param")
    if not name.endswith(":"):
        return name, value
    try:
        return name[:-1], msgspec.json.decode(value)
    except (ValueError, RecursionError, msgspec.DecodeError) as error:
        raise click.BadParameter(f"'{value}' is not JSON.", param_hint="--param") from error
