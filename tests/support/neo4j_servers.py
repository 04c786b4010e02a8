"""Finds a real Neo4j for the tests: a named one, else one in Docker, else one from Maven."""

import os
import secrets
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

import neo4j
import pytest

from tools import neo4j_server


def unavailable(reason):
    """Skips the test; in CI, where everything must run, fails it."""
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        pytest.fail(f"CI must run this test: {reason}", pytrace=False)
    pytest.skip(reason)


@dataclass
class TestServer:
    __test__ = False

    uri: str
    username: str
    password: str = field(repr=False)
    database: str = "neo4j"
    driver: object = None

    def run(self, statement, **parameters):
        """The rows of one statement, as dicts, past the store."""
        with self.driver.session(database=self.database) as session:
            return session.run(statement, parameters).data()

    def has_cypher_25(self):
        return any("25" in row["versions"] for row in self.run("CALL dbms.components()"))

    def load(self, dump):
        """Fills the database from the entries of a `neo4j.jsonl` in `tests/promises/`."""
        self.run(
            "UNWIND $nodes AS node CREATE (n:$(node.labels)) SET n = node.properties "
            "WITH collect(n) AS made UNWIND $links AS link "
            "WITH link, made[link.start] AS a, made[link.end] AS b "
            "CREATE (a)-[r:$(link.type)]->(b) SET r = link.properties",
            nodes=[entry for entry in dump if "labels" in entry],
            links=[entry for entry in dump if "type" in entry],
        )

    def empty(self):
        """Removes the store's nodes, and no others."""
        self.run(
            "MATCH (n:FmeaGraph|FmeaGraphStaged) "
            "CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 20000 ROWS"
        )


@contextmanager
def running_server():
    with ExitStack() as stack:
        server = _named() or _in_docker(stack) or _from_maven(stack)
        server.driver = stack.enter_context(
            neo4j.GraphDatabase.driver(
                server.uri,
                auth=(server.username, server.password),
                notifications_min_severity="OFF",
            )
        )
        if server.run("MATCH (n) RETURN 1 LIMIT 1"):
            pytest.fail(f"{server.uri} holds data. The tests need an empty one.", pytrace=False)
        yield server
        server.empty()


def _named():
    uri = os.environ.get("FMEA_TEST_NEO4J_URI")
    return uri and TestServer(
        uri,
        os.environ.get("FMEA_TEST_NEO4J_USERNAME", "neo4j"),
        os.environ.get("FMEA_TEST_NEO4J_PASSWORD", ""),
        os.environ.get("FMEA_TEST_NEO4J_DATABASE", "neo4j"),
    )


def _in_docker(stack):
    docker = shutil.which("docker")
    if not docker or subprocess.run([docker, "info"], capture_output=True).returncode:
        return None
    from testcontainers.community.neo4j import Neo4jContainer

    password = secrets.token_hex(12)
    release = neo4j_server.release()
    container = Neo4jContainer(f"neo4j:{release.artifact}-community", password=password)
    for name, value in release.settings.items():
        container.with_env("NEO4J_" + name.replace("_", "__").replace(".", "_"), value)
    container.with_env("NEO4J_dbms_usage__report_enabled", "false")
    stack.enter_context(container)
    return TestServer(container.get_connection_url(), "neo4j", password)


def _from_maven(stack):
    server = stack.enter_context(own_server())
    return TestServer(server.uri, server.username, server.password)


def own_server(**options):
    """A server that the caller may stop and start, as a context manager."""
    if missing := neo4j_server.missing_programs():
        unavailable(
            "no Neo4j: set FMEA_TEST_NEO4J_URI, start Docker, or install Maven "
            f"(not found: {', '.join(missing)})"
        )
    return neo4j_server.scratch_server(for_tests=True, **options)
