"""A user's Cypher gives the same answers on both stores, and can only read."""

import json
import sys

import pytest

import fmea_graph
from fmea_graph import InputError, NotFoundError
from fmea_graph.services.query import require_reading
from fmea_graph.store.query import Query
from tests.store.graphs import everything, pump, write

ENDLESS = (
    "UNWIND range(1, 3000) AS a UNWIND range(1, 3000) AS b "
    "WITH a, b WHERE any(c IN range(1, 3000) WHERE a + b + c < 0) RETURN count(*)"
)


@pytest.fixture
def pumped(cypher_engine, store):
    write(store, pump())


def test_a_table_with_parameters(cypher_engine, kb, sensor):
    frame = kb.query(
        "MATCH (c:Cause {name: $cause})-[:CAUSES]->(l:Line) "
        "RETURN l.label AS line, l.severity * l.occurrence * l.detection AS rpn ORDER BY line",
        {"cause": "Sensor does not detect metal"},
    )
    assert frame.to_dict("list") == {"line": ["SL3", "SL5"], "rpn": [90, 48]}


def test_nodes_paths_and_dates_become_plain_values(pumped, fmea):
    result = fmea(
        "query",
        "MATCH p = (i:Item)-[r]->(:Function) RETURN i, r, p, date('2026-03-01') AS day",
        "--format=json",
    )
    item = {"id": "item-1-1", "name": "Seal", "project": 1, "uid": 12_000_000_001}
    function = {"id": "function-1-1", "name": "Hold oil", "project": 1, "uid": 13_000_000_001}
    path = [item, {"type": "PERFORMS"}, function | {"item_uid": 12_000_000_001}]
    assert json.loads(result.stdout) == [{"i": item, "r": path[1], "p": path, "day": "2026-03-01"}]


def test_parameters_are_text_unless_marked_and_never_code(pumped, fmea):
    hostile = "'}) DETACH DELETE n //"
    result = fmea(
        *["query", "-", "--format=json"],
        *["--param", "a=1.10", "--param", "b:=7", "--param", f"c={hostile}"],
        input="\ufeffRETURN $a AS a, $b AS b, $c AS c, 'é' AS d;\r\n".encode(),
    )
    assert json.loads(result.stdout) == [{"a": "1.10", "b": 7, "c": hostile, "d": "é"}]


def test_no_rows_keep_their_columns(pumped, kb):
    frame = kb.query("MATCH (l:Line) WHERE l.unheard_of = 1 RETURN l.name AS line")
    assert (list(frame.columns), len(frame)) == (["line"], 0)


def test_results_cannot_send_control_codes(pumped, fmea):
    for form in ("table", "csv", "json"):
        result = fmea("query", "RETURN $x AS x", "--param", "x=a\x1b[2Jb", "--format", form)
        assert "2Jb" in result.stdout and "\x1b" not in result.stdout


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("MATCH (n\nRETURN n", "RETURN n"),
        ("RETURN $missing", "--param missing=VALUE"),
        ("MATCH (n) DETACH DELETE n", "DELETE is refused"),
    ],
)
def test_a_faulty_query_is_explained_and_changes_nothing(pumped, fmea, store, query, message):
    result = fmea("query", query)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr and "EXPLAIN" not in result.stderr
    assert everything(store)[0] == pump()


def test_a_slow_query_is_stopped(pumped, kb):
    with pytest.raises(InputError, match=r"stopped after 0\.5 s"):
        kb.query(ENDLESS, timeout=0.5)
    assert kb.project().name == "pump"


def test_an_empty_database_is_not_created(kb, location):
    with pytest.raises(NotFoundError, match="no projects yet"):
        kb.query("RETURN 1")


@pytest.mark.parametrize(
    "query",
    [
        "CREATE (:Line)",
        "match (n) set n.severity = 1",
        "MATCH (n) REMOVE n:Line",
        "MERGE (n:Line) RETURN n",
        "MATCH (n) CALL { WITH n DELETE n } RETURN 1",
        "DROP CONSTRAINT fmea_graph_uid",
        "LOAD CSV FROM 'file:///own.csv' AS row RETURN row",
        "WITH 1 AS a load /* */ csv FROM 'file:///own.csv' AS row RETURN row",
        "WITH '//' AS a LOAD CSV FROM 'file:///own.csv' AS row RETURN row",
        "WITH 1 AS a // it's\nLOAD CSV FROM 'file:///own.csv' AS row RETURN row",
        r"WITH 1 AS a \u004cOAD CSV FROM 'file:///own.csv' AS row RETURN row",
        r"WITH 'a\\' AS a CREATE (n) RETURN 'b'",
        "CALL db.createLabel('x')",
        "CALL db.labels.other()",
        "USE system RETURN 1",
        "SHOW TRANSACTIONS",
        "// nothing",
        "RETURN " + "1 + " * 30_000,
    ],
    ids=lambda query: query[:40],
)
def test_what_is_more_than_reading_is_refused(query):
    with pytest.raises(InputError, match=r"^A query"):
        require_reading(query)


@pytest.mark.parametrize(
    "query",
    [
        "MATCH (f:Failure {name: 'Set screw loose, delete it'}) RETURN f // CREATE",
        'MATCH (n) WHERE n.name = "it\'s a \\"LOAD CSV\\"" RETURN n.load AS `set`, {use: $merge}',
        "CALL db.labels() YIELD label RETURN label",
        "MATCH (l:Line) CALL (l) { RETURN l.name AS name } RETURN name",
    ],
)
def test_such_words_are_fine_as_texts_and_names(query):
    assert require_reading(query) is None


@pytest.mark.parametrize(
    "text", ["CREATE (:FmeaGraph) RETURN 1", "LOAD CSV FROM 'file:///own.csv' AS row RETURN row"]
)
def test_neo4j_plans_are_checked_as_well(neo4j_store, text):
    write(neo4j_store, pump())
    with pytest.raises(InputError, match="may only read"):
        neo4j_store.query(Query(text, {}, 30))


def test_a_file_without_the_extra_says_how_to_get_it(tmp_path, examples, monkeypatch):
    monkeypatch.setitem(sys.modules, "grafeo", None)
    with fmea_graph.connect(tmp_path / "fmea.db") as kb:
        kb.import_files(examples / "wheel-speed-sensor" / "1-effect.csv", project="abs")
        with pytest.raises(InputError, match=r'query extra.*pip install "grafeo'):
            kb.query("RETURN 1")


@pytest.mark.parametrize(
    "arguments",
    [[], ["RETURN 1", "--recipe=impact"], ["RETURN 1", "--param=a"], ["RETURN 1", "--param=a:=b"]],
)
@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_wrong_usage(fmea, arguments):
    assert fmea("query", *arguments).exit_code == 2
