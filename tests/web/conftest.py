"""A real Chromium on a real `fmea serve`. A console error or an outside request fails the test."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from fmea_graph.api.examples import EXAMPLES
from fmea_graph.api.knowledge_base import connect_plain
from tests.web.driving import Server, Workbench

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
PATIENCE = 30_000


@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        if os.environ.get("CI") == "true":
            pytest.fail("CI must have Chromium on PATH")
        pytest.skip("there is no Chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program)
        yield launched
        launched.close()


@pytest.fixture
def database(request, tmp_path):
    """A file, or each store in turn for a test that names `location`."""
    if "location" in request.fixturenames:
        return request.getfixturevalue("location")
    return str(tmp_path / "fmea.db")


@pytest.fixture
def kb(database):
    """A colleague's connection, from outside the server."""
    with connect_plain(database, author="Quality") as opened:
        yield opened


@pytest.fixture
def sensor(kb):
    EXAMPLES[0].load(kb)
    return kb.project("wheel-speed-sensor")


@pytest.fixture
def serve(database, tmp_path):
    """Starts servers. Each must leave its folder empty, and complain of nothing."""
    servers = []

    def start(*flags, **environment):
        servers.append(Server(database, tmp_path / f"server-{len(servers)}", flags, environment))
        return servers[-1]

    yield start
    complaints = [server.stop() for server in servers]
    assert not any(complaints), "\n".join(complaints)
    assert [file for server in servers for file in server.folder.iterdir()] == []


@pytest.fixture
def visit(browser, serve):
    """Opens a browser of its own on a server."""
    opened = []

    def open_browser(server):
        context = browser.new_context(viewport={"width": 1600, "height": 1200})
        context.set_default_timeout(PATIENCE)
        opened.append(Workbench(context.new_page(), server.url))
        return opened[-1]

    yield open_browser
    problems = [problem for workbench in opened for problem in workbench.problems]
    for workbench in opened:
        workbench.page.context.close()
    assert problems == []


@pytest.fixture
def web(visit, serve):
    return visit(serve("--author", "Design"))
