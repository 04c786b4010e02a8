"""Runs a user's Cypher on the server."""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

from neo4j import ResultSummary, graph, spatial

from fmea_graph.model.errors import InputError, StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.cypher_text import modes_of, without
from fmea_graph.store.neo4j.connection import Session, code_of
from fmea_graph.store.query import MOST_ROWS, PLAN_COLUMNS, Query, faulty, shown, too_many_rows
from fmea_graph.store.read_only import require_reading

_FAULTS_OF_THE_QUERY = ("ClientError.Statement.", "ClientError.Procedure.")
_ESCAPE = re.compile(r"\\\\|\\u+([0-9a-fA-F]{4})")


def run_query(session: Session, query: Query) -> Table:
    try:
        _require_reading(session, query)
        with (
            session.transaction(query.seconds, read_only=True) as transaction,
            transaction.result(query.text, query.parameters) as result,
        ):
            if modes_of(query.text):
                return _plan_table(result.consume())
            columns = tuple(result.keys())
            rows = [[_plain(value) for value in row] for row in islice(result, MOST_ROWS + 1)]
    except StoreError as error:
        code = code_of(error)
        if "TimedOut" in code:
            raise query.too_slow() from error
        if "OutOfMemory" in code:
            raise faulty("it needs more memory than the server has.") from error
        if any(part in code for part in _FAULTS_OF_THE_QUERY):
            raise faulty(_own_lines(getattr(error.__cause__, "message", code))) from error
        raise
    if len(rows) > MOST_ROWS:
        raise too_many_rows()
    return Table(columns, rows)


def _require_reading(session: Session, query: Query) -> None:
    text = without(query.text, modes_of(query.text))
    # Neo4j resolves \u escapes before it reads the query, also outside strings.
    unescaped = _ESCAPE.sub(lambda found: chr(int(found[1], 16)) if found[1] else found[0], text)
    require_reading(unescaped, partial(_parses, session, query))
    # The plan tells of any clause that we do not know. Read mode alone would allow LOAD CSV.
    summary = _planned(session, query, text)
    operators = (step["operatorType"] for _, step in _steps(summary.plan))
    if summary.query_type != "r" or any(name.startswith("LoadCSV") for name in operators):
        raise InputError("A query may only read the graph.")


def _planned(session: Session, query: Query, text: str) -> ResultSummary:
    """In a transaction of its own, since an error ends one."""
    with (
        session.transaction(query.seconds, read_only=True) as transaction,
        transaction.result(f"EXPLAIN\n{text}", query.parameters) as result,
    ):
        return result.consume()


def _parses(session: Session, query: Query, text: str) -> bool:
    try:
        _planned(session, query, text)
    except StoreError as error:
        if "ClientError" not in code_of(error):
            raise
        return "SyntaxError" not in code_of(error)
    return True


def _own_lines(message: str) -> str:
    """The server's line numbers count our EXPLAIN."""
    position = r"line (\d+), column (\d+) \(offset: \d+\)"
    return re.sub(position, lambda at: f"line {int(at[1]) - 1}, column {at[2]}", message)


def _steps(
    plan: Mapping[str, Any] | None, depth: int = 0
) -> Iterator[tuple[int, Mapping[str, Any]]]:
    if plan:
        yield depth, plan
        for child in plan.get("children", ()):
            yield from _steps(child, depth + 1)


def _plan_table(summary: ResultSummary) -> Table:
    counts = {"rows": "rows", "db_hits": "dbHits"} if summary.profile else {}
    rows = [
        [
            depth,
            step["operatorType"].partition("@")[0],
            step["args"].get("Details"),
            round(step["args"].get("EstimatedRows", 0)),
            *map(step.get, counts.values()),
        ]
        for depth, step in _steps(summary.profile or summary.plan)
    ]
    return Table((*PLAN_COLUMNS, "estimated_rows", *counts), rows)


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, graph.Node):
        return _plain(shown(value))
    if isinstance(value, graph.Relationship):
        return {"type": value.type, **_plain(dict(value))}
    if isinstance(value, graph.Path):
        steps = zip(value.relationships, value.nodes[1:], strict=True)
        return _plain([value.start_node, *(part for step in steps for part in step)])
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | bytes | spatial.Point):
        return [_plain(entry) for entry in value]
    return str(value)  # Dates, times and durations, in ISO 8601.
