"""The same work on a real Neo4j, which the benchmark starts for itself on loopback."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import neo4j

from benchmarks import questions
from benchmarks.generator import HEADER, project, workbook
from benchmarks.measure import Cost, compare, fmea, heading, in_turns, run, state, timed
from tools.neo4j_server import Server, scratch_server

# The usual script, but with parameters and one session for all rows, which both speed it up.
_LABELS = ("Item", "Function", "Mode", "Effect", "Cause")
_MERGE_ROW = """
MERGE (item:ScriptItem {name: $Component})
MERGE (function:ScriptFunction {name: $Component + $Function})
MERGE (mode:ScriptMode {name: $`Failure mode`})
MERGE (cause:ScriptCause {name: $Cause})
MERGE (item)-[:PERFORMS]->(function)
MERGE (function)-[:FAILS_AS]->(mode)
MERGE (cause)-[line:CAUSES]->(mode)
SET line.occurrence = $Occurrence, line.detection = $Detection,
    line.prevention = $`Prevention control`, line.test = $`Detection control`
WITH mode WHERE $Effect IS NOT NULL
MERGE (effect:ScriptEffect {name: $Effect})
SET effect.severity = $Severity
MERGE (mode)-[:RESULTS_IN]->(effect)
"""


@contextmanager
def _server(heap: str, page_cache: str) -> Iterator[Server]:
    with scratch_server(heap, page_cache) as server:
        os.environ.pop("NEO4J_DATABASE", None)
        yield server


def _uri(server: Server) -> str:
    return server.uri.replace("://", f"://{server.username}:{server.password}@")


@contextmanager
def server_uri(heap: str, page_cache: str) -> Iterator[str]:
    with _server(heap, page_cache) as server:
        yield _uri(server)


def _row_by_row(server: Server, lines: int, seed: int, *, indexed: bool) -> Cost:
    rows = [row for sheet in project(lines, seed).values() for row in sheet]
    with (
        neo4j.GraphDatabase.driver(server.uri, auth=(server.username, server.password)) as driver,
        driver.session(database="neo4j") as session,
    ):
        for label in _LABELS if indexed else ():
            session.run(f"CREATE INDEX IF NOT EXISTS FOR (n:Script{label}) ON n.name").consume()
        session.run("CALL db.awaitIndexes()").consume()
        session.run(f"MATCH (n:{'|'.join('Script' + n for n in _LABELS)}) DETACH DELETE n")

        def merge_all() -> None:
            for row in rows:
                session.run(_MERGE_ROW, dict(zip(HEADER, row, strict=True))).consume()

        return timed(merge_all)


def measure_import(folder: Path, lines: int) -> None:
    tenth = lines // 10
    with _server("2g", "512m") as server:
        questions.fill(_uri(server), folder, questions.SMALL, 1)  # Makes the indexes.
        unindexed = _row_by_row(server, tenth, 0, indexed=False)
        ours, indexed = in_turns(
            5,
            lambda n: run(fmea(_uri(server), "import", workbook(folder, tenth, n), "-p", f"t{n}")),
            lambda n: _row_by_row(server, tenth, n, indexed=True),
        )
        whole = run(fmea(_uri(server), "import", workbook(folder, lines), "-p", "large"))
    heading("Importing into Neo4j, on a 2 GB heap")
    compare(f"{tenth:,} lines; one MERGE statement a row", ours.seconds, unindexed.seconds, 0.1)
    compare("The same, with an index for each MERGE", ours.seconds, indexed.seconds, 0.1)
    state(f"{lines:,} lines as one change", whole.seconds, "s")


def measure_questions(folder: Path, lines: int) -> None:
    with _server("2g", "2g") as large, _server("2g", "2g") as small:
        questions.fill(_uri(large), folder, lines, questions.PROJECTS)
        questions.fill(_uri(small), folder, questions.SMALL, 1)
        questions.ask(_uri(large), _uri(small), lines, store="Neo4j")
        large.stop()
        files = (large.home / "data" / "databases" / "neo4j").rglob("*")
        size = sum(file.stat().st_size for file in files if file.is_file())
        state(
            "Size of a line, without transaction logs", size / lines / questions.PROJECTS, "bytes"
        )
