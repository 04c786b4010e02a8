"""Fixtures for all tests. Whatever uses `location` runs once on each store."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import fmea_graph
from fmea_graph.store import open_store
from tests.support.neo4j_servers import running_server

ROOT = Path(__file__).resolve().parent.parent
LONG_ON_NEO4J = ("exchange", "methods", "reporting")
"""The store has little bearing on these, so `make test` runs them only on SQLite."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests on Neo4j share one database, so they run in one process."""
    for item in items:
        parameters = getattr(item, "callspec", None)
        location = parameters and parameters.params.get("location")
        if location == "neo4j" or "neo4j_server" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("neo4j"))
        if location == "neo4j" and item.path.parent.name in LONG_ON_NEO4J:
            item.add_marker(pytest.mark.long)


@pytest.fixture(autouse=True)
def _no_database_of_the_user(monkeypatch):
    for name in ("FMEA_DB", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def _neo4j_session():
    with running_server() as server:
        yield server


@pytest.fixture
def neo4j_server(_neo4j_session, _no_database_of_the_user, monkeypatch):
    """The empty test server, with its credentials in the environment. `run` takes Cypher."""
    monkeypatch.setenv("NEO4J_USERNAME", _neo4j_session.username)
    monkeypatch.setenv("NEO4J_PASSWORD", _neo4j_session.password)
    monkeypatch.setenv("NEO4J_DATABASE", _neo4j_session.database)
    _neo4j_session.empty()
    return _neo4j_session


@pytest.fixture(params=["sqlite", "neo4j"])
def location(request, tmp_path_factory):
    """The path or URI of an empty database, as text."""
    if request.param == "neo4j":
        return request.getfixturevalue("neo4j_server").uri
    return str(tmp_path_factory.mktemp("database") / "fmea.db")


@pytest.fixture
def store(location):
    opened = open_store(location)
    yield opened
    opened.close()


@pytest.fixture
def kb(location):
    with fmea_graph.connect(location) as opened:
        yield opened


@pytest.fixture
def fmea(location, tmp_path, monkeypatch):
    """Runs a command on `location` in `tmp_path`. Gives its `exit_code`, `stdout` and `stderr`."""
    from fmea_graph.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, **options):
        command = ["--db", location, *map(str, arguments)]
        return CliRunner().invoke(main, command, catch_exceptions=False, **options)

    return run


@pytest.fixture(scope="session")
def public_worksheets():
    """Other people's worksheets, which are not ours to ship."""
    folder = ROOT.parent / "shared" / "worksheets" / "public"
    if not folder.is_dir():
        pytest.skip("the public worksheets are not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def examples():
    return Path(fmea_graph.__file__).parent / "examples"


@pytest.fixture(scope="session")
def data():
    return ROOT / "tests" / "data"
