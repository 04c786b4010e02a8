"""Runs the workbench."""

import gc
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui

from fmea_graph.web import routes
from fmea_graph.web.address import Address, require_secret
from fmea_graph.web.guard import Guard
from fmea_graph.web.session import Connections

_STATIC = Path(__file__).parent / "static"


def serve(
    location: str | None,
    address: Address,
    *,
    secret: str | None,
    author: str | None,
    started: Callable[[str], None],
) -> None:
    """Returns after Ctrl+C. `started` is given the address once browsers can connect."""
    require_secret(address, secret)
    with closing(Connections(location, author)) as connections, address.listen() as listener:
        # A database that cannot be opened is reported here, not on the first page.
        connections.for_author(None).projects()
        # Unlike a command, pages leave cycles behind for as long as the server runs.
        gc.set_threshold(100_000)
        gc.enable()
        routes.register(connections)
        port = listener.getsockname()[1]
        app.on_startup(lambda: started(address.url(port)))
        config = uvicorn.Config(
            Guard(_application(), address, secret),
            log_level="warning",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _application() -> FastAPI:
    outer = FastAPI(openapi_url=None)
    app.add_static_files("/_fmea", _STATIC, max_cache_age=0)
    ui.add_css((_STATIC / "workbench.css").read_text(encoding="utf-8"), shared=True)
    app.colors(primary="#14568c", negative="#b3261e", positive="#1b6e4b", warning="#8a5a00")
    ui.button.default_props("no-caps unelevated")
    ui.toggle.default_props("no-caps unelevated")
    for field in (ui.input, ui.textarea, ui.select, ui.number):
        field.default_props("outlined dense")
    ui.run_with(
        outer,
        title="fmea-graph",
        favicon=_STATIC / "icon.svg",
        language="en-US",
        tailwind=False,
        reconnect_timeout=60,
        show_welcome_message=False,
    )
    return outer
