"""A user's Cypher gives the same answers on both stores, and can only read."""

import json
import sys

import pytest

import fmea_graph
from fmea_graph import InputError, NotFoundError
from tests.store.graphs import everything, pump, write

FILE = "FROM 'file:///own.csv' AS row RETURN row"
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
        ("MATCH (drop\nRETURN drop", "RETURN drop"),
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
    ("query", "refused"),
    [
        ("CREATE (:Line)", "CREATE"),
        ("match (n) set n.severity = 1", "SET"),
        ("MATCH (n) REMOVE n:Line", "REMOVE"),
        ("WITH 1 AS drop MERGE (n:Line) RETURN drop", "MERGE"),
        ("MATCH (n) CALL { WITH n DELETE n } RETURN 1", "DELETE"),
        ("PROFILE MATCH (n) DETACH DELETE n", "DELETE"),
        ("CYPHER 5 EXPLAIN DROP CONSTRAINT fmea_graph_uid", "DROP"),
        (f"LOAD CSV {FILE}", "LOAD CSV"),
        (f"WITH 1 AS load load /* */ csv {FILE}", "LOAD CSV"),
        (f"WITH '//' AS a LOAD CSV {FILE}", "LOAD CSV"),
        (f"WITH 1 AS a // it's\nLOAD CSV {FILE}", "LOAD CSV"),
        (r"WITH 'a\\' AS a CREATE (n) RETURN 'b'", "CREATE"),
        ("CALL db.createLabel('x')", "calling that procedure"),
        ("CALL db.labels.other()", "calling that procedure"),
        ("WITH 1 AS call CALL db.ping() YIELD success RETURN call", "calling that procedure"),
        ("USE system RETURN 1", "USE"),
        ("SHOW TRANSACTIONS", "SHOW"),
        ("TERMINATE TRANSACTION 'none'", "TERMINATE"),
    ],
    ids=lambda text: text[:40],
)
def test_what_is_more_than_reading_is_refused(pumped, kb, store, query, refused):
    with pytest.raises(InputError, match=f"only read the graph, so {refused} is refused"):
        kb.query(query)
    assert everything(store)[0] == pump()


@pytest.mark.parametrize(
    "query",
    [
        rf"WITH 1 AS a \u004cOAD CSV {FILE}",
        "CALL () { USE neo4j RETURN 1 AS a } RETURN a",
        "RETURN 1 AS a UNION USE neo4j RETURN 2 AS a",
        "WITH 1 AS a SHOW TRANSACTIONS YIELD transactionId RETURN a",
        "RENAME USER nobody TO somebody",
        "RETURN 1; CREATE (:Line)",
    ],
)
def test_what_only_some_engines_can_parse_is_refused_by_all(pumped, kb, query):
    with pytest.raises(InputError, match=r"only read the graph|query failed"):
        kb.query(query)


@pytest.mark.parametrize(
    ("query", "message"),
    [("EXPLAIN // nothing", "is empty"), ("RETURN " + "1 + " * 30_000, "at most 100,000")],
    ids=["empty", "long"],
)
@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
def test_a_query_of_no_or_too_many_words(kb, query, message):
    with pytest.raises(InputError, match=message):
        kb.query(query)


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        ("RETURN 'Set screw loose, delete it' AS a // CREATE", {"a": "Set screw loose, delete it"}),
        ('RETURN "it\'s a \\"LOAD CSV\\"" AS `set`', {"set": 'it\'s a "LOAD CSV"'}),
        ("RETURN 1 AS drop, 2 AS set, 3 AS call ORDER BY call", {"drop": 1, "set": 2, "call": 3}),
        ("MATCH (create:Cause) WITH create.name AS use RETURN use", {"use": "Wear"}),
        ("MATCH (n:Load)-[:DELETE]->(show) RETURN count(show) AS merge", {"merge": 0}),
        ("MATCH (l:Line) RETURN l.load, {use: 1} AS m", {"l.load": None, "m": {"use": 1}}),
        ("CALL db.labels() YIELD label WHERE label = 'Line' RETURN label", {"label": "Line"}),
        ("MATCH (l:Line) CALL { WITH l RETURN l.name AS name } RETURN name", {"name": "A1"}),
        ("CYPHER 5 runtime=slotted RETURN 1 AS profile", {"profile": 1}),
    ],
    ids=lambda text: str(text)[:40],
)
def test_such_words_are_fine_as_texts_and_names(pumped, kb, query, answer):
    assert kb.query(query).to_dict("records") == [answer]


def test_neo4j_takes_the_clauses_of_its_own_version(neo4j_server, neo4j_store):
    write(neo4j_store, pump())
    with fmea_graph.connect(neo4j_server.uri) as kb:
        assert kb.query("MATCH (n) FINISH").empty
        query = "CYPHER 25 LET set = 2 FILTER set > 1 RETURN set NEXT RETURN set * 2 AS drop"
        if neo4j_server.has_cypher_25():
            assert kb.query(query).to_dict("records") == [{"drop": 4}]
        else:
            with pytest.raises(InputError, match="25 is not a valid option"):
                kb.query(query)


@pytest.mark.parametrize("mode", ["EXPLAIN", "profile", "CYPHER 5 PROFILE"])
def test_explain_and_profile_give_the_plan(pumped, fmea, mode):
    result = fmea("query", f"{mode} MATCH (drop:Cause) RETURN drop.name", "--format=json")
    plan = json.loads(result.stdout)
    assert [step["depth"] for step in plan] == list(range(len(plan)))
    assert "Scan" in plan[-1]["operator"] and "drop:Cause" in plan[-1]["details"]
    counted = plan[-1].get("rows") == 1 or "rows=1" in plan[-1]["details"]
    assert counted == (mode != "EXPLAIN")


def test_explain_runs_nothing(pumped, kb):
    assert "Unwind" in set(kb.query(f"EXPLAIN {ENDLESS}").operator)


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
