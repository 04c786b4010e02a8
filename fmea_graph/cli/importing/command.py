"""The command `fmea import` and its flags."""

from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

import click

from fmea_graph.cli.editing.options import require_writable
from fmea_graph.cli.importing.preview import reading_text
from fmea_graph.cli.importing.progress import progress_line
from fmea_graph.cli.importing.summary import say_summary, sheet_table
from fmea_graph.cli.options import open_kb, output_options, project_option, why_option
from fmea_graph.cli.output import Output
from fmea_graph.cli.paths import NAME_OR_INPUT, OUTPUT, FileName, InputFiles
from fmea_graph.cli.terminal import say
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import ProjectKind

_MOST_WORDS = 20


def _by_role(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for entry in given:
        role, equals, value = entry.partition("=")
        if not equals or not role.strip():
            raise click.BadParameter(f"'{entry}' does not begin with a role and '='.")
        values.setdefault(role.strip().lower().replace("-", "_"), []).append(value.strip())
    return values


def _require_quotes(files: tuple[Path, ...]) -> None:
    """Detects a file name that the shell has split at its spaces."""
    for first in (at for at, file in enumerate(files) if not _is_file(file)):
        for end in range(first + 2, min(first + _MOST_WORDS, len(files)) + 1):
            if _is_file(whole := Path(" ".join(map(str, files[first:end])))):
                raise InputError(f'Put a name that has spaces in double quotes: "{whole}"')


def _is_file(path: Path) -> bool:
    with suppress(OSError):
        return path.is_file()
    return False


@click.command("import")
@click.argument("files", cls=InputFiles, required=True)
@project_option
@click.option("--kind", type=click.Choice(get_args(ProjectKind)), help="The kind of a new project.")
@click.option(
    "--profile",
    metavar="NAME|FILE",
    type=NAME_OR_INPUT,
    help="The rating profile of a new project.",
)
@click.option("--dry-run", is_flag=True, help="Show how the files are read, and write nothing.")
@click.option("--sheet", "sheets", metavar="NAME", multiple=True, help="Read just this sheet.")
@click.option(
    "--map",
    "mapping",
    metavar="ROLE=HEADER",
    multiple=True,
    callback=_by_role,
    help="Give a column its role, by header or letter. With no header, no column has the role.",
)
@click.option(
    "--scale",
    "scales",
    metavar="ROLE=SCALE",
    multiple=True,
    callback=_by_role,
    help="State a scale or unit: severity=H:9,M:5,L:2, detection=5..1, failure_rate=fit.",
)
@click.option(
    "--header-row", metavar="N", type=click.IntRange(min=1), help="The row of the header."
)
@click.option(
    "--encoding", metavar="NAME", help="The encoding of text files, such as cp1252 or shift_jis."
)
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark in text.")
@click.option(
    "--form",
    metavar="FILE",
    type=NAME_OR_INPUT,
    help="Read with a form file, or with the built-in form of this name.",
)
@click.option(
    "--save-form",
    type=OUTPUT,
    help="Save how the columns were read as a form file.",
)
@click.option("--skip-bad-rows", is_flag=True, help="Import the good rows and list the others.")
@click.option(
    "--no-continue",
    is_flag=True,
    help="Under a new mode, do not take a blank cause or effect from the row above.",
)
@click.option(
    "--replaces",
    metavar="FILE",
    type=FileName(readable=False),
    help="The earlier name of a renamed, changed file.",
)
@click.option(
    "--prefer",
    type=click.Choice(["file", "local"]),
    help="Which value to keep where both the file and the project changed.",
)
@why_option
@output_options
def import_command(
    files: tuple[Path, ...],
    project: str | None,
    scales: dict[str, list[str]],
    no_continue: bool,
    out: Output,
    **options: Any,
) -> None:
    """Read worksheets into a project.

    Several files or sheets are levels of one analysis. Of a file that was imported before, only the
    differences are applied. It reads XLSX, XLSM, XLS, ODS, CSV, TSV, Markdown and HTML tables, MSR
    FMEA XML, and our own exports.

    \b
    Examples:
      fmea import system.xlsx design.xlsx -p abs
      fmea import pump.xlsx --dry-run
      fmea import pump.xlsx --map "mode=What goes wrong" --save-form ours.toml
    """
    _require_quotes(files)
    require_writable(out)
    with progress_line() as progress:
        report = open_kb().import_files(
            files,
            project,
            scales={role: ",".join(parts) for role, parts in scales.items()},
            continue_blanks=not no_continue,
            progress=progress,
            **options,
        )
    if options["dry_run"] or out.path or out.form != "table":
        out.result(sheet_table(report), json=report, text=lambda: reading_text(report))
    if options["save_form"]:
        say(f"Wrote {options['save_form']}")
    say_summary(report, dry_run=options["dry_run"])
