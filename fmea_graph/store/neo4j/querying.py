"""Runs a user's Cypher on the server."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import Any

from neo4j import graph, spatial

from fmea_graph.model.errors import InputError, StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.neo4j.connection import Session, Transaction, code_of
from fmea_graph.store.query import MOST_ROWS, Query, faulty, shown, too_many_rows

_FAULTS_OF_THE_QUERY = ("ClientError.Statement.", "ClientError.Procedure.")


def run_query(session: Session, query: Query) -> Table:
    try:
        with session.transaction(query.seconds, read_only=True) as transaction:
            _require_reading_plan(transaction, query)
            with transaction.result(query.text, query.parameters) as result:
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


def _require_reading_plan(transaction: Transaction, query: Query) -> None:
    """The server's own reading of the query. Its read mode alone would allow LOAD CSV."""
    with transaction.result(f"EXPLAIN\n{query.text}", query.parameters) as result:
        summary = result.consume()
    if summary.query_type != "r" or _loads_a_file(summary.plan or {}):
        raise InputError("A query may only read the graph.")


def _own_lines(message: str) -> str:
    """The server's line numbers count our EXPLAIN."""
    position = r"line (\d+), column (\d+) \(offset: \d+\)"
    return re.sub(position, lambda at: f"line {int(at[1]) - 1}, column {at[2]}", message)


def _loads_a_file(plan: Mapping[str, Any]) -> bool:
    is_load = plan.get("operatorType", "").startswith("LoadCSV")
    return is_load or any(map(_loads_a_file, plan.get("children", ())))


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
