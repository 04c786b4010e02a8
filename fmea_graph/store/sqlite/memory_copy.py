"""The process that copies a file's graph into Grafeo and runs one query on it."""

import faulthandler
import re
import sys
from collections import defaultdict
from typing import Any

import grafeo
import msgspec

from fmea_graph.model.errors import InputError, StoreError
from fmea_graph.model.nodes import Line, Node, Source
from fmea_graph.model.table import Table
from fmea_graph.store.base import Reader, every_node
from fmea_graph.store.cypher_text import as_names, modes_of, options_of, without
from fmea_graph.store.property_graph import (
    MARKER,
    ROLES,
    failure_of,
    label_of,
    properties_of,
    relationships_of,
    rows_of,
)
from fmea_graph.store.query import MOST_ROWS, PLAN_COLUMNS, Query, faulty, shown, too_many_rows
from fmea_graph.store.read_only import require_reading, suspects_in
from fmea_graph.store.sqlite import SqliteStore
from fmea_graph.store.sqlite.copy_process import READY, Reply, Request

_GRACE_SECONDS = 5
_FAULTS = (RuntimeError, TypeError, ValueError, OverflowError)


def copy_of(reader: Reader) -> Any:
    """The graph as Neo4j would hold it, without the history."""
    nodes = list(every_node(reader))
    relationships = [one for node in nodes for one in relationships_of(node)]
    roles: dict[int, set[str]] = defaultdict(set)
    for one in relationships:
        if one.link in ROLES:
            roles[failure_of(one)].add(ROLES[one.link])
    groups: dict[tuple[str, ...], list[Node]] = defaultdict(list)
    for node in nodes:
        groups[MARKER, label_of(node), *sorted(roles.get(node.id, ()))].append(node)

    sources = {node.id: node for node in nodes if isinstance(node, Source)}
    graph = grafeo.GrafeoDB()
    inner: dict[int, int] = {}
    for labels, group in groups.items():
        properties = [_properties(node, sources) for node in group]
        made = graph.batch_create_nodes_with_props(list(labels), properties)
        inner.update(zip((node.id for node in group), made, strict=True))
    graph.batch_create_edges(
        [
            (inner[start], inner[end], link.name, dict(carried))
            for link, start, end, carried in relationships
            if start in inner and end in inner
        ]
    )
    for key in ("id", "uid", "name"):
        graph.create_property_index(key)
    return graph


def _properties(node: Node, sources: dict[int, Source]) -> dict[str, Any]:
    properties = properties_of(node)
    if isinstance(node, Line) and node.source in sources:
        rows = rows_of(node.first_row, sources[node.source].row_of(node))
        properties |= {key: row for key, row in rows.items() if row is not None}
    return properties


def answer(graph: Any, query: Query) -> Table:
    # Grafeo has one version of Cypher, and reserves some words that Neo4j takes as names.
    text = without(query.text, options_of(query.text))
    require_reading(text, _parses)
    if (named := as_names(text, suspects_in(text))) != text and _parses(named):
        text = named
    mode = "".join(f"{word[0]} " for word in modes_of(query.text))
    try:
        result = graph.execute_cypher(mode + text.removeprefix(" " * len(mode)), query.parameters)
    except _FAULTS as error:
        raise faulty(str(error)) from error
    if mode:
        return _plan_table(result.to_list()[0][result.columns[0]])
    if len(result) > MOST_ROWS:
        raise too_many_rows()
    columns = tuple(result.columns)
    return Table(columns, [[_plain(row[name]) for name in columns] for row in result.to_list()])


def _parses(text: str) -> bool:
    try:
        grafeo.GrafeoDB().execute_cypher(f"EXPLAIN {text}")
    except _FAULTS as error:
        return "syntax error" not in str(error)
    return True


def _plan_table(plan: str) -> Table:
    """Grafeo gives one text, with an indented line for each operator and a total below them."""
    steps = re.findall(r"^( *)(\S+) *(.*)", plan.partition("\n\n")[0], re.MULTILINE)
    return Table(PLAN_COLUMNS, [[len(indent) // 2, *step] for indent, *step in steps])


def _plain(value: Any) -> Any:
    """Nodes, relationships and paths in the form that they have from Neo4j."""
    if isinstance(value, list):
        return [_plain(entry) for entry in value]
    if not isinstance(value, dict):
        return value
    own = {key: entry for key, entry in value.items() if not key.startswith("_")}
    if "_labels" in value:
        return shown(own)
    if "_source" in value and "_type" in value:
        return {"type": value["_type"], **own}
    if value.keys() == {"nodes", "edges"} and len(value["nodes"]) == len(value["edges"]) + 1:
        steps = zip(value["edges"], value["nodes"][1:], strict=True)
        return _plain([value["nodes"][0], *(part for step in steps for part in step)])
    return {key: _plain(entry) for key, entry in value.items()}


def _wait_for_go_ahead(query: Query) -> None:
    sys.stdout.buffer.write(READY)
    sys.stdout.buffer.flush()
    sys.stdin.buffer.readline()
    # Ends this process even inside the engine, should the one that would stop it be gone.
    faulthandler.dump_traceback_later(query.seconds + _GRACE_SECONDS, exit=True)


def main() -> None:
    request = msgspec.json.decode(sys.stdin.buffer.readline(), type=Request)
    try:
        try:
            with SqliteStore(request.path).read() as reader:
                graph = copy_of(reader)
        finally:
            _wait_for_go_ahead(request.query)
        reply = Reply(answer(graph, request.query))
    except InputError as error:
        reply = Reply(input_error=str(error))
    except StoreError as error:
        reply = Reply(store_error=str(error))
    sys.stdout.buffer.write(msgspec.json.encode(reply, enc_hook=str))


if __name__ == "__main__":
    main()
