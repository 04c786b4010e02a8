"""The flags that commands share, and what they open."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fmea_graph.api.exporting import require_free_path
from fmea_graph.api.knowledge_base import KnowledgeBase, connect_plain
from fmea_graph.api.project import Project
from fmea_graph.cli.output import FORMATS, Output
from fmea_graph.cli.paths import OUTPUT, files_read
from fmea_graph.cli.terminal import say
from fmea_graph.model.table import Table

if TYPE_CHECKING:
    from fmea_graph.services.common.originals import Kind

project_option = click.option(
    "-p", "--project", metavar="NAME", help="The project. May be left out when there is one."
)
why_option = click.option("-m", "--why", metavar="WHY", help="The reason, for the history.")
dry_run_option = click.option(
    "--dry-run", is_flag=True, help="Show what would change, and write nothing."
)
baseline_option = click.option(
    "--baseline", metavar="NAME", help="As it was at this baseline, or after this change number."
)
revised_option = click.option(
    "--revised", is_flag=True, help="Use the revised ratings where there are any."
)
today_option = click.option(
    "--today", metavar="DATE", help="Count as overdue what is due before this day."
)


def opened_project(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds `-p` and `--baseline`. The command gets the project, opened, as `project`."""

    @project_option
    @baseline_option
    @wraps(command)
    def with_project(project: str | None, baseline: str | None, **options: Any) -> Any:
        return command(project=open_project(project, baseline), **options)

    return with_project


def output_options(command: Callable[..., Any], kind: "Kind | None" = None) -> Callable[..., Any]:
    """Adds `--format` and `-o`, which reach the command as `out: Output`."""

    @click.option(
        "--format",
        "format_",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="Default: by the ending of -o, else table.",
    )
    @click.option("-o", "--output", type=OUTPUT, help="Write to a file.")
    @wraps(command)
    def with_output(*args: Any, format_: str | None, output: Path | None, **options: Any) -> Any:
        if output:
            require_free_path(open_kb(), output, files_read(click.get_current_context()), kind)
        return command(*args, out=Output(format_, output), **options)

    return with_output


def open_kb() -> KnowledgeBase[Table]:
    """The database of `--db`, closed when the command ends."""
    root = click.get_current_context().find_root()
    return root.with_resource(connect_plain(root.params.get("db"), notify=say))


def open_project(name: str | None, baseline: str | None = None) -> Project[Table]:
    project = open_kb().project(name)
    return project if baseline is None else project.at(baseline)
