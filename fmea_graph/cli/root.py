"""The top of the command line: finds the command, and turns our errors into messages."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from fmea_graph.cli.neo4j_start import load_driver_quickly
from fmea_graph.cli.paths import NAME_OR_INPUT
from fmea_graph.cli.streams import guarded_streams
from fmea_graph.cli.terminal import printable
from fmea_graph.model.errors import FmeaError

# Each command is `NAME_command` in its module, which is imported only when the command is run.
COMMANDS = {
    "Start": {"demo": "demo", "serve": "serve", "import": "importing.command"},
    "Ask": {
        "projects": "listing",
        "lines": "listing",
        "rank": "methods.ranking",
        "trace": "tracing",
        "impact": "impact",
        "check": "checking",
    },
    "Edit": {
        "add": "editing.adding",
        "set": "editing.setting",
        **dict.fromkeys(["link", "unlink"], "editing.linking"),
        **dict.fromkeys(["merge", "remove"], "editing.removing"),
        "action": "editing.actions",
        "catalog": "catalogs.commands",
    },
    "Analyse": {
        "profile": "methods.profiles",
        **dict.fromkeys(["matrix", "compare", "fixes"], "methods.overviews"),
        **dict.fromkeys(["dematel", "influence"], "methods.influence"),
        "design": "methods.design",
        **dict.fromkeys(["occurrence", "must-test", "single-points"], "methods.lists"),
    },
    "Look back": dict.fromkeys(["log", "diff", "undo", "baseline"], "history"),
    "Hand over": {
        "export": "exporting",
        "report": "reporting",
        **dict.fromkeys(["backup", "restore", "query"], "database"),
    },
}
_MODULES = {name: module for group in COMMANDS.values() for name, module in group.items()}


class _Root(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        with guarded_streams():
            # `cli/paths.py` does the expanding, for paths only.
            return super().main(*args, **{**options, "windows_expand_args": False})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = import_module(f"fmea_graph.cli.{_MODULES[cmd_name]}")
        command: click.Command = getattr(module, f"{cmd_name.replace('-', '_')}_command")
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, names in COMMANDS.items():
            commands = {name: self.get_command(ctx, name) for name in names}
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{n:13}", c.get_short_help_str(62)) for n, c in commands.items() if c]
                )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _explained_errors():
            return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] == "help":
            if len(args) == 1:
                click.echo(ctx.get_help())
                ctx.exit()
            args = [*args[1:], "--help"]
        if args[0] not in _MODULES and not args[0].startswith("-") and not ctx.resilient_parsing:
            from fmea_graph.cli.usage_errors import no_such_command

            ctx.fail(no_such_command(args[0], _MODULES))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _explained_errors():
            return super().invoke(ctx)


@contextmanager
def _explained_errors() -> Iterator[None]:
    try:
        yield
    except FmeaError as error:
        raise click.ClickException(printable(str(error))) from error
    except click.UsageError as error:
        from fmea_graph.cli.usage_errors import explained

        raise explained(error) from None


@click.group(cls=_Root, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--db",
    metavar="FILE|URI",
    type=NAME_OR_INPUT,
    help="A SQLite file or a Neo4j URI. Default: FMEA_DB, else ./fmea.db.",
)
@click.version_option(package_name="fmea-graph", prog_name="fmea-graph")
def main(db: str | None) -> None:
    """Failure mode and effects analysis on a graph.

    \b
    Examples:
      fmea demo
      fmea import system.xlsx design.xlsx -p abs
      fmea trace up "Cable cut"
    """
    # A large import makes millions of objects and no cycles; searching them cost a fifth of it.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    load_driver_quickly(db)
