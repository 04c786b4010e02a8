"""Each recipe, on the wheel speed sensor. The answers are read off its four worksheets."""

import pytest

from fmea_graph import NotFoundError
from fmea_graph.model.ids import Kind
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.origin import Origin
from fmea_graph.model.values import LineValues
from fmea_graph.store.cypher import statement, statements_in
from fmea_graph.store.query import Query
from tests.store.graphs import LINE, ladder, pump, uid, write

VELOCITY = "Velocity cannot be determined"


@pytest.fixture
def ask(cypher_engine, kb, sensor, examples):
    # The same texts in another project must stay out of the answers.
    kb.import_files(sorted((examples / "wheel-speed-sensor").glob("*.csv")), project="twin")
    return lambda recipe, **more: kb.query(recipe=recipe, parameters={"project": "abs", **more})


def test_effect_chain(ask):
    found = ask("effect-chain", failure="Cable cut")
    assert list(zip(found.failure, found.severity, strict=True)) == [
        ("No signal provided", 10),
        ("Sensor does not detect metal", 10),
        ("Speed signal missing", 10),
        (VELOCITY, 10),
        ("Rolling wheel reported as blocked", 8),
        ("Wheel read as blocked while rolling", 8),
        ("Wrong value of blocking status", 8),
    ]


def test_effect_chain_takes_in_a_modes_own_lines(ask):
    assert list(ask("effect-chain", failure="Blocked wheel goes unnoticed").failure) == [
        "Vehicle becomes unstable"
    ]


def test_cause_chain(ask):
    found = ask("cause-chain", failure="No signal provided")
    assert list(found.line) == ["CL3", "DL3", "SL3"]
    assert list(found["mode"]) == [
        "Cable cut",
        "Sensor does not detect metal",
        "No signal provided",
    ]


def test_impact(ask):
    found = ask("impact", failure=VELOCITY)
    assert list(found.line) == ["CL3", "CL4", "DL3", "DL4", "EL1", "SL3"]
    assert set(found.project) == {"abs"} and found.inherits.all()
    found = ask("impact", failure="Vehicle becomes unstable")
    inherits = dict(zip(found.line, found.inherits, strict=True))
    assert inherits == {"CL4": False, "DL4": False, "EL3": True, "SL7": True}


def test_shared_causes(ask):
    assert ask("shared-causes").to_numpy().tolist() == [
        ["Sensor detects metal continuously", 3, 9],
        ["Sensor does not detect metal", 2, 10],
    ]


def test_top_risks(ask):
    found = ask("top-risks")
    assert " ".join(found.line) == "SL3 SL1 SL5 SL6 DL1 SL2 DL3 DL4 SL4 SL7 DL2"
    assert list(found.rpn) == [90, 56, 48, 48, 48, 42, 40, 40, 32, 18, 16]


def test_failure_net(cypher_engine, kb, store):
    write(store, pump())
    found = kb.query(recipe="failure-net", parameters={"project": "pump"})
    drawn = {(row.line["name"], row.arrow["type"], row.other["name"]) for row in found.itertuples()}
    assert drawn == {
        ("A1", "CAUSES", "Wear"),
        ("A1", "SHOWS_AS", "Leak"),
        ("A1", "RESULTS_IN", "Stall"),
    }


def test_catalog_use(cypher_engine, kb, store):
    mode, said = Failure(uid(Kind.FAILURE, 1, project=2), "Leak", "mode"), LineValues("Leak")
    copies = [
        Line(uid(Kind.LINE, serial, project=2), said, mode=mode.id, origin=Origin(LINE, 2, said))
        for serial in (1, 2, 3)
    ]
    catalog = Project(1, "seals", "catalog", version=5)
    write(store, [catalog, *pump()[1:], Project(2, "fan"), mode, *copies])
    assert kb.query(recipe="catalog-use").to_dict("records") == [
        {"catalog": "seals", "project": "fan", "version": 2, "latest": 5, "lines": 3}
    ]


@pytest.mark.parametrize(
    ("recipe", "failure", "rows"),
    # Two failures and four lines a level. Of the top level's lines, two are the start's.
    [
        ("effect-chain", "F(0, 0)", 120),
        ("cause-chain", "F(60, 0)", 238),
        ("impact", "F(60, 0)", 238),
    ],
)
def test_a_chain_costs_its_nodes_and_not_its_paths(cypher_engine, kb, store, recipe, failure, rows):
    write(store, ladder(levels=60, width=2))
    found = kb.query(recipe=recipe, parameters={"project": "pump", "failure": failure})
    assert len(found) == rows


def test_neo4j_prunes_every_open_ended_match_in_each_language(neo4j_server, neo4j_store):
    write(neo4j_store, ladder(levels=28, width=2))
    neo4j_server.run("CALL db.prepareForReplanning()")
    for language in (5, 25) if neo4j_server.has_cypher_25() else (5,):
        for name in statements_in("recipes"):
            text = f"EXPLAIN CYPHER {language}\n{statement(f'recipes/{name}')}"
            plan = neo4j_store.query(Query(text, {"project": "pump", "failure": "F(0, 0)"}, 30))
            pruned = [row for row in plan.rows if row[1] == "VarLengthExpand(Pruning,BFS,All)"]
            assert len(pruned) == text.count("..]"), (name, language)


def test_every_recipe_is_tested_and_listed(fmea, kb):
    with pytest.raises(NotFoundError) as caught:
        kb.query(recipe="../store/clear")
    usage = "".join(fmea("query", "--help").stdout.split())
    assert list(caught.value.candidates) == statements_in("recipes")
    for name in caught.value.candidates:
        assert name in usage and f"test_{name.replace('-', '_')}" in globals()
