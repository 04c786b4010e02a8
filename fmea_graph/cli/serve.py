"""`fmea serve`: opens the workbench."""

import os
import sys

import click

from fmea_graph.cli.terminal import say
from fmea_graph.web.address import Address, require_secret


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help="Default: 8765, or a free one if that is taken.",
)
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. Any other than localhost requires a secret.",
)
@click.option(
    "--allow-host",
    "names",
    metavar="NAME",
    multiple=True,
    help="An additional name by which browsers reach this machine. Requires a secret.",
)
@click.option(
    "--author", metavar="NAME", help="The author in the history. Default: FMEA_AUTHOR, or you."
)
@click.option("--no-browser", is_flag=True, help="Do not open the browser.")
def serve_command(
    port: int | None, host: str, names: tuple[str, ...], author: str | None, no_browser: bool
) -> None:
    """Open the workbench in the browser.

    It works offline, until Ctrl+C. The secret is FMEA_SECRET, or is asked for when it is needed.

    \b
    Examples:
      fmea serve
      fmea serve --host 0.0.0.0 --port 8080
    """
    address, secret = Address(host, port, names), os.environ.get("FMEA_SECRET") or None
    if secret is None and address.is_shared and sys.stdin.isatty():
        secret = click.prompt("A secret for the team to sign in with", hide_input=True, err=True)
    require_secret(address, secret)

    from fmea_graph.web.server import serve

    def started(url: str) -> None:
        click.echo(url)
        say("The workbench is open at this address. Ctrl+C closes it.")
        if not no_browser:
            click.launch(url)

    location = click.get_current_context().find_root().params.get("db")
    serve(location, address, secret=secret, author=author, started=started)
