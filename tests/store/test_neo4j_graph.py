"""The graph as people see it in Neo4j Browser, and what happens when they change it there."""

import networkx
import pytest

import fmea_graph
from fmea_graph.model import ids
from fmea_graph.model.errors import StoreError
from fmea_graph.model.nodes import NODE_TYPES, Line, Project
from fmea_graph.model.values import Record
from fmea_graph.store.cypher import statements_in
from fmea_graph.store.neo4j.audit.damaged_records import salvaged_node
from fmea_graph.store.property_graph import PropertyMapper
from tests.store.graphs import ACTION, LEAK, LINE, STALL, WEAR, everything, pump, write


@pytest.fixture
def cypher(neo4j_server, neo4j_store):
    write(neo4j_store, pump())
    yield neo4j_server.run
    neo4j_server.run("MATCH (n:TestVisitor) DETACH DELETE n")


def test_the_graph_is_drawn_as_documented(cypher):
    (row,) = cypher(
        "MATCH (i:Item)-[:PERFORMS]->(f:Function)-[:FAILS_AS]->(m:FailureMode),"
        " (c:Cause)-[:CAUSES]->(l:Line)-[:SHOWS_AS]->(m), (l)-[:RESULTS_IN]->(e:Effect),"
        " (l)-[:HAS_ACTION]->(a:Action), (p:Project {project: l.project})"
        " RETURN [p.name, i.name, f.name, c.name, m.name, e.name, a.text, a.status] AS texts, l"
    )
    assert "/".join(row["texts"]) == "pump/Seal/Hold oil/Wear/Leak/Stall/Harden the shaft/open"
    assert row["l"].pop("lookup") and row["l"].pop("checksum")
    assert row["l"] == {
        "id": "line-1-1",
        "uid": 15_000_000_001,
        "project": 1,
        "name": "A1",
        "label": "A1",
        "item_path": ["Seal"],
        "function": "Hold oil",
        "mode": "Leak",
        "effect": "Stall",
        "cause": "Wear",
        "severity": 8,
        "stated_severity": 8,
        "occurrence": 3,
        "detection": 4,
        "extra": '{"Note":"x"}',
        "item_uid": 12_000_000_001,
        "mode_uid": LEAK,
        "cause_uid": WEAR,
        "named_effects": [STALL],
    }


def test_every_node_can_be_reached_from_its_project(neo4j_server, examples):
    with fmea_graph.connect(neo4j_server.uri) as kb:
        kb.import_files(sorted((examples / "wheel-speed-sensor").glob("*.csv")), "abs")
        kb.project().remove("DL1")
        kb.project().add_item("Bracket")
        kb.project().add_item("Screw")
        kb.project().set_item("Screw", parent="Bracket")
    net = networkx.Graph(
        tuple(row.values()) for row in neo4j_server.run("MATCH (a)-->(b) RETURN a.id, b.id")
    )
    nodes = neo4j_server.run("MATCH (n:FmeaGraph {project: 1}) RETURN n.id AS id")
    assert networkx.node_connected_component(net, "project-1-1") == {row["id"] for row in nodes}
    (row,) = neo4j_server.run(
        "MATCH (p:Project) RETURN COUNT { (p)-[:HAS_SOURCE]->(:Source) } AS sources, "
        "COLLECT { MATCH (p)-[:HAS_ITEM]->(i) RETURN i.name } AS items"
    )
    assert row["sources"] == 4 and "Bracket" in row["items"] and "Screw" not in row["items"]


def test_any_record_has_a_form():
    class Said(Record, frozen=True):
        colour: str
        sizes: tuple[int, ...] = ()

    class Thing(Record, frozen=True):
        colour: str
        said: Said
        more: Said | None = None

    thing = Thing("red", Said("blue", (1, 2)), Said("green"))
    properties = PropertyMapper(Thing).properties(thing)
    assert properties == {
        "colour": "red",
        "said_colour": "blue",
        "sizes": (1, 2),
        "more": '{"colour":"green"}',
    }
    assert PropertyMapper(Thing).record(properties) == thing


def test_properties_without_a_checksum_are_what_is_read_back(cypher, neo4j_store):
    cypher("MATCH (l:Line) SET l.severity = 2, l.occurrence = 9.0, l.note = 'mine'")
    cypher("MATCH (l:Line) REMOVE l.checksum")
    with neo4j_store.read() as reader:
        (line,) = reader.all(1, Line)
    assert (line.severity, line.said.occurrence) == (2, 9)
    write(neo4j_store, [pump()[-2]])
    assert cypher("MATCH (l:Line) RETURN l.severity AS s, l.note AS n") == [{"s": 8, "n": "mine"}]


@pytest.mark.parametrize(
    "edit",
    ["SET l.severity = 'high'", "SET l.extra = '{'", "REMOVE l.mode", "SET l.occurrence = 9"],
)
def test_a_spoilt_property_names_its_node(cypher, neo4j_store, edit):
    cypher(f"MATCH (l:Line) {edit}")
    with pytest.raises(StoreError, match=r"node line-1-1 .* changed outside fmea-graph"):
        everything(neo4j_store)


@pytest.mark.parametrize("kind", NODE_TYPES)
def test_a_node_of_any_kind_can_be_salvaged_without_its_properties(kind):
    node_id = ids.base(1, kind.KIND) + 1
    node, _ = salvaged_node(node_id, {}, {})
    assert (type(node), node.id) == (kind, node_id)


def test_other_data_is_neither_read_nor_touched(cypher, neo4j_store):
    cypher(
        "MATCH (e:Effect), (c:Cause)"
        " CREATE (e)-[:CAUSES]->(:TestVisitor:Line {uid: $uid, severity: 1})-[:SHOWS_AS]->(c)",
        uid=LINE,
    )
    with neo4j_store.read() as reader:
        assert reader.reach([STALL], "up").keys() == {STALL}
        assert reader.all(1, Line) == [pump()[-2]]
    write(neo4j_store, remove=[ACTION, LINE])
    with neo4j_store.write() as writer:
        writer.clear()
    assert cypher("MATCH (n:TestVisitor) RETURN n") == [{"n": {"uid": LINE, "severity": 1}}]


def test_reading_creates_nothing(neo4j_server, neo4j_store):
    neo4j_server.run("DROP CONSTRAINT fmea_graph_uid IF EXISTS")
    for name in statements_in("schema"):
        neo4j_server.run(f"DROP INDEX fmea_graph_{name} IF EXISTS")
    assert everything(neo4j_store) == ([], [], [])
    assert neo4j_server.run("MATCH (n) RETURN n") == []
    assert neo4j_server.run("SHOW INDEXES WHERE name STARTS WITH 'fmea_graph'") == []


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("SET h.format = 99", "has format version 99"),
        ("REMOVE h.format", "has no format version"),
        ("DELETE h", "no FmeaGraphHeader node"),
    ],
)
def test_a_database_that_is_not_of_our_format_is_refused(cypher, neo4j_store, edit, message):
    cypher(f"MATCH (h:FmeaGraphHeader) {edit}")
    before = cypher("MATCH (n) RETURN n ORDER BY elementId(n)")
    with pytest.raises(StoreError, match=message):
        everything(neo4j_store)
    with pytest.raises(StoreError, match=message):
        write(neo4j_store, [Project(2, "fan")])
    assert cypher("MATCH (n) RETURN n ORDER BY elementId(n)") == before
