"""`fmea demo`: loads the examples into a folder of their own, and shows the main job."""

from pathlib import Path

import click

from fmea_graph.api.examples import EXAMPLES, Example, example_folder
from fmea_graph.api.knowledge_base import connect_plain
from fmea_graph.cli.paths import FileName
from fmea_graph.cli.terminal import wrapped
from fmea_graph.model.errors import InputError
from fmea_graph.model.files import replacing

_BY_NAME = {example.name: example for example in EXAMPLES}
_SENSOR = EXAMPLES[0]
_MAIN_JOB = (
    ("Only the top level states severities; the others inherit them.", ("rank", "--top", "5")),
    ("What does a cut cable lead to?", ("trace", "up", "Cable cut")),
    ("What causes the worst effect?", ("trace", "down", "Velocity cannot be determined")),
    ("What if cables are cut more often?", ("impact", "Cable cut", "--occurrence", "6")),
)


@click.command("demo")
@click.argument("example", required=False, type=click.Choice(list(_BY_NAME)), metavar="[EXAMPLE]")
@click.option(
    "--folder",
    default="fmea-demo",
    show_default=True,
    type=FileName(file_okay=False, path_type=Path),
    help="Where the example files, their database and the report go.",
)
def demo_command(example: str | None, folder: Path) -> None:
    """Load the examples and show the main job.

    They get a database of their own in the folder; --db and FMEA_DB are not touched. Files that
    are there already stay as they are, so delete the folder to start again.

    \b
    Examples:
      fmea demo
      fmea demo sliding-door
    """
    shown, database = _BY_NAME[example or _SENSOR.name], folder / "fmea.db"
    _copy_examples(folder)
    _paragraph(f"{shown.summary}. After {shown.credit}.")
    if example is None:
        _run(database, "import", *(folder / file for file in shown.worksheets), "-p", shown.name)
    with connect_plain(database) as kb:
        loaded = {project["name"] for project in kb.projects().records()}
        for other in EXAMPLES:
            if other.name not in loaded:
                other.load(kb, folder)
    for question, command in _steps(shown) if example else _MAIN_JOB:
        _paragraph(question)
        _run(database, *command, "-p", shown.name)
    _run(database, "report", "-o", folder / "report.html", "-p", shown.name)
    _paragraph("More examples, each shown by `fmea demo NAME`:")
    for other in EXAMPLES:
        click.echo("\n".join(wrapped(other.summary, f"  {other.name:20}")))
    _paragraph(f"Open {folder / 'report.html'} to read the report. To open the workbench:")
    click.echo(f"  {_typed('--db', database, 'serve')}")


def _steps(example: Example) -> list[tuple[str, tuple[str, ...]]]:
    return [("", command) for command in example.commands]


def _copy_examples(folder: Path) -> None:
    shipped = example_folder()
    try:
        for file in shipped.rglob("*.*"):
            copy = folder / file.relative_to(shipped)
            if not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                with replacing(copy) as scratch:
                    scratch.write_bytes(file.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Try --folder.") from error


def _run(database: Path, *words: str | Path) -> None:
    """Shows a command as the user would type it, and runs it."""
    click.secho(f"\n$ {_typed('--db', database, *words)}", bold=True)
    root = click.get_current_context().find_root()
    with root.command.make_context(root.info_name, ["--db", *map(str, (database, *words))]) as run:
        root.command.invoke(run)


def _typed(*words: str | Path) -> str:
    """The command as one would type it. Double quotes work in every shell."""
    return " ".join(["fmea", *(f'"{word}"' if " " in str(word) else str(word) for word in words)])


def _paragraph(text: str) -> None:
    if text:
        click.echo("\n".join(["", *wrapped(text)]))
