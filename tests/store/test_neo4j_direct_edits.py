"""Whatever is changed in Cypher, `check` names it, `--repair` repairs it and a backup restores.

The expected graph is the one from before the damage, or the one that the same edit gives in `fmea`.
"""

import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from fmea_graph.model.nodes import Project
from fmea_graph.store.base import OvertakenError
from fmea_graph.store.neo4j import store as neo4j_store
from tests.store.damaging import (
    BACKUP,
    VELOCITY,
    damage_named,
    errors_of_reads,
    fill,
    graph,
    records,
    survive,
)
from tests.store.graphs import change_set

pytestmark = pytest.mark.parametrize("location", ["neo4j"], indirect=True)

DL3 = "MATCH (n:Line {name: 'DL3', project: 1})"
EFFECT = f"MATCH (n:Effect {{name: '{VELOCITY}', project: 1}})"
MODE = "MATCH (n:FailureMode {name: 'Bolt loose'})"
CAUSE = "MATCH (n:Cause {name: 'Vibration'})"
ITEM = "MATCH (n:Item {name: 'Clamp'})"
CHANGE = "MATCH (n:FmeaGraphChange {number: 2})"

# What is done, and what `check` must say. A repair gives the very same graph back.
REVERSIBLE = {
    "cause deleted": (f"{CAUSE} DETACH DELETE n", "'Vibration' was deleted"),
    "arrows deleted": (f"{EFFECT}<-[r:RESULTS_IN]-() DELETE r", f"'{VELOCITY}' is missing"),
    "rated effect deleted": (f"{EFFECT} DETACH DELETE n", f"'{VELOCITY}' was deleted"),
    "linked mode deleted": (f"{MODE} DETACH DELETE n", "'Bolt loose' was deleted"),
    "function deleted": (f"{MODE}<-[:FAILS_AS]-(f) DETACH DELETE f", "was deleted"),
    "item deleted": (f"{ITEM} DETACH DELETE n", "'Clamp' was deleted"),
    "all relationships deleted": ("MATCH ()-[r]->() DELETE r", "HAS_SOURCE from project-1-1"),
    "arrow added": (f"{EFFECT} WITH n AS e {DL3} CREATE (n)-[:FEEDS]->(e)", "should not be there"),
    "arrow doubled": (f"{DL3}-[:SHOWS_AS]->(m) CREATE (n)-[:SHOWS_AS]->(m)", "should not be"),
    "arrow reversed": (
        f"{CAUSE}-[r:CAUSES]->(l) DELETE r CREATE (l)-[:CAUSES]->(n)",
        "'Vibration' should not be there",
    ),
    "version of a copy": ("MATCH ()-[r:FROM_CATALOG]->() SET r.version = 9", "wrong property"),
    "role removed": (f"{CAUSE} REMOVE n:Cause", "has lost the label Cause"),
    "role added": (f"{CAUSE} SET n:Effect", "should not have the label Effect"),
    "marker removed": (f"{DL3} REMOVE n:FmeaGraph", "has lost the label FmeaGraph"),
    "all labels removed": (f"{EFFECT} REMOVE n:$(labels(n))", "has lost the label Failure"),
    "lookup stale": (f"{CAUSE} SET n.lookup = 1", "property `lookup`"),
    "uid removed": (f"{DL3} REMOVE n.uid", "property `uid`"),
    "uid changed": (f"{DL3} SET n.uid = n.uid + 5000", "property `uid`"),
    "project changed": (f"{DL3} SET n.project = 'x'", "property `project`"),
    "checksum removed": (f"{DL3} REMOVE n.checksum", "property `checksum`"),
    "failure renamed": (f"{CAUSE} SET n.name = 'Shock'", "'Shock' was edited"),
    "kind of a failure": (f"{EFFECT} SET n.kind = date()", "was edited"),
    "item renamed": (f"{ITEM} SET n.name = 7", "was edited"),
    "item under itself": (f"{ITEM} SET n.parent = n.uid", "was edited"),
    "mode of a line": (f"{DL3} SET n.mode_uid = 5, n.cause_uid = 'x'", "'DL3' was edited"),
    "text of a mode removed": (f"{DL3} REMOVE n.mode", "'DL3' was edited"),
    "severity of the wrong type": (f"{DL3} SET n.severity = [1]", "severity"),
    "number as text": (f"{DL3} SET n.occurrence = toString(n.occurrence)", "`occurrence`"),
    "line of an action": ("MATCH (n:Action) REMOVE n.line_uid", "property `line_uid`"),
    "counters lowered": ("MATCH (n:FmeaGraphCounter) SET n.last = n.uid", "property `last`"),
    "counters as text": ("MATCH (n:FmeaGraphCounter) SET n.last = 'x'", "property `last`"),
    "counters deleted": ("MATCH (n:FmeaGraphCounter) DELETE n", "is missing"),
    "header deleted": ("MATCH (n:FmeaGraphHeader) DELETE n", "FmeaGraphHeader node is missing"),
    "format removed": ("MATCH (n:FmeaGraphHeader) REMOVE n.format", "property `format`"),
    "change deleted": (f"{CHANGE} DELETE n", "Change 2 of the history was deleted"),
    "change edited": (f"{CHANGE} SET n.user = 1, n.created = 'x'", "Change 2 of the history was"),
    "change doubled": (
        f"{CHANGE} CREATE (c:FmeaGraph:FmeaGraphChange) SET c = properties(n)",
        "by hand",
    ),
    "change unlabelled": (f"{CHANGE} REMOVE n:FmeaGraphChange", "lost the label FmeaGraphChange"),
    "history deleted": (
        "MATCH (n:FmeaGraphChange|FmeaGraphPast) DELETE n",
        "Change 1 of the history was deleted",
    ),
    "past deleted": (
        f"{EFFECT} MATCH (p:FmeaGraphPast {{node_uid: n.uid}}) DELETE p",
        "has lost 1 earlier state",
    ),
    "past edited": (
        f"{EFFECT} MATCH (p:FmeaGraphPast {{node_uid: n.uid}}) SET p.node = '{{'",
        "has lost 1 earlier state",
    ),
    "node by hand": ("CREATE (:FmeaGraph:Line {name: 'Mine'})", "'Mine' was made or changed by"),
    "copy by hand": (
        f"{DL3} CREATE (c:FmeaGraph:Line) SET c = n {{.*, uid: n.uid + 5000}}",
        "'DL3' was made or changed by hand",
    ),
    "index dropped": ("DROP INDEX fmea_graph_lookup", "index fmea_graph_lookup is missing"),
}
QUICK = ("cause deleted", "arrows deleted")


@pytest.fixture
def server(neo4j_server, kb):
    fill(kb)
    yield neo4j_server
    neo4j_server.run("MATCH (n) DETACH DELETE n")


@pytest.mark.parametrize(
    "case", [pytest.param(c, marks=() if c in QUICK else pytest.mark.long) for c in REVERSIBLE]
)
def test_what_can_be_derived_comes_back(server, fmea, kb, tmp_path, case):
    cypher, says = REVERSIBLE[case]
    whole = graph(server)
    assert damage_named(fmea) == []
    server.run(cypher)
    assert says in survive(fmea, kb, tmp_path)
    nodes, links = graph(server)
    if "history" in case:  # Nothing tells any more of the ids that were used and removed.
        nodes |= {uid: node for uid, node in whole[0].items() if "FmeaGraphCounter" in node[0]}
    assert (nodes, links) == whole
    kb.project("abs").add_line("Cable cut", item="Inductive sensor", label="N2")
    assert damage_named(fmea) == []


@pytest.mark.long
@pytest.mark.parametrize(
    ("cypher", "says", "command"),
    [
        (f"{DL3} DETACH DELETE n", "cannot be rebuilt", ["remove", "DL3", "--yes"]),
        (
            "MATCH (n:Line {name: 'N1'}) DETACH DELETE n",
            "cannot be rebuilt",
            ["remove", "N1", "--yes"],
        ),
        (f"{DL3} SET n.occurrence = 9", "keeps what it states", ["set", "DL3", "--occurrence=9"]),
        (f"{DL3} SET n.cause = 'Rust'", "keeps what it states", ["set", "DL3", "--cause=Rust"]),
        (f"{EFFECT} SET n.rating = 9", "keeps what it states", ["set", VELOCITY, "--severity=9"]),
    ],
)
def test_what_was_stated_counts_like_the_same_edit(
    server, fmea, kb, tmp_path, cypher, says, command
):
    def shown():
        projects = ("abs", "assembly")
        return [
            fmea(what, "-p", p, "--format=csv").stdout
            for what in ("lines", "rank")
            for p in projects
        ]

    before = shown()
    assert fmea(*command, "-p", "abs").exit_code == 0
    expected = shown()
    assert fmea("undo").exit_code == 0 and shown() == before != expected
    server.run(cypher)
    assert says in survive(fmea, kb, tmp_path)
    assert shown() == expected


@pytest.mark.long
@pytest.mark.parametrize(
    "label", ["Project", "Source", "Item", "Function", "Failure", "Action", "Removal"]
)
def test_the_lines_outlast_all_nodes_of_another_kind(server, fmea, kb, tmp_path, label):
    def lines():
        columns = "l.uid, l.mode, l.cause, l.severity, l.occurrence, l.mode_uid, l.feeds"
        return server.run(f"MATCH (l:Line) RETURN {columns} ORDER BY l.uid")

    before = lines()
    server.run(f"MATCH (n:{label}) DETACH DELETE n")
    assert f"The node {label.lower()}-1-" in survive(fmea, kb, tmp_path)
    assert lines() == before


def test_other_commands_point_to_the_repair(server, fmea):
    down = ("trace", "down", VELOCITY, "-p", "abs")
    whole = fmea(*down).stdout
    for cypher, command in [
        (f"{EFFECT}<-[r:RESULTS_IN]-() DELETE r", down),
        (f"{DL3}<-[r:CAUSES]-() DELETE r", down),
        (f"{CAUSE} DETACH DELETE n", down),
        (f"{DL3} SET n.severity = 1", ("rank", "-p", "abs")),
    ]:
        server.run(cypher)
        result = fmea(*command)
        assert (result.exit_code, result.stdout) == (1, ""), cypher
        assert "`fmea check --repair`" in result.stderr
        assert fmea("check", "--repair").exit_code == 0
        assert fmea(*down).stdout == whole
    assert errors_of_reads(fmea) == []


@pytest.mark.parametrize("case", ["arrows deleted", "item renamed"])
def test_a_large_database_is_searched_on_request_or_when_a_read_fails(
    server, fmea, monkeypatch, case
):
    monkeypatch.setattr(neo4j_store, "MOST_SCANNED", 10)
    edit, named = REVERSIBLE[case]
    server.run(edit)
    checked = fmea("check", "-p", "abs", "--format", "csv")
    assert "fmea check --repair --dry-run" in " ".join(checked.stderr.split())
    assert named in " ".join(fmea("check", "--repair", "--dry-run").stderr.split())
    assert fmea("backup", "all.jsonl").exit_code == 0
    assert fmea("restore", "all.jsonl", "--overwrite").exit_code == 0
    assert "Nothing needs repair" in fmea("check", "--repair").stderr


def test_a_write_under_way_starts_again_after_a_repair(server, kb, store):
    server.run(REVERSIBLE["arrows deleted"][0])
    with pytest.raises(OvertakenError), store.write() as writer, ThreadPoolExecutor() as pool:
        pool.submit(kb.repair).result(60)
        writer.apply(change_set(writer, [Project(99, "new")]))


def test_a_repair_is_one_change_that_undo_passes_over(server, fmea, kb):
    revision = kb.revision
    server.run(f"{CAUSE} DETACH DELETE n")
    edit = kb.repair(why="Slip in Browser")
    assert edit.change == kb.revision == revision + 1
    assert "rebuilds it from the lines" in edit.notes[0]
    assert "Slip in Browser" in fmea("log", "-p", "abs").stdout
    assert "is a repair, which cannot be undone" in fmea("undo", edit.change).stderr
    assert fmea("undo").exit_code == 0
    assert "CL1" in set(kb.project("abs").lines().line)


def test_what_users_add_under_their_own_names_is_left_alone(server, fmea, kb, tmp_path):
    saved = records(kb, tmp_path / "whole.jsonl")
    server.run(
        f"{DL3}-[r:SHOWS_AS]->(m) SET n:Reviewed, n.reviewer = 'Ana', r.name = 'Checked' "
        "CREATE (n)-[:SEE_ALSO]->(m), (:Line {name: 'Assembly line'})-[:CAUSES]->(n)"
    )
    theirs = graph(server)
    assert damage_named(fmea) == []
    server.run(f"{DL3} SET n.lookup = 1, n.severity = 1 REMOVE n:Line")
    assert kb.repair().change
    assert graph(server) == theirs
    assert server.run("MATCH (l:Line {name: 'Assembly line'})-[:CAUSES]->() RETURN 1 AS one")
    assert records(kb, tmp_path / "repaired.jsonl") == saved


def test_a_graph_without_checksums_is_checked_and_then_sealed(server, fmea, kb):
    whole = graph(server)
    server.run("MATCH (n:FmeaGraph) REMOVE n.checksum, n.past_count")
    server.run("MATCH (n:FmeaGraphPast) REMOVE n.kept")
    assert damage_named(fmea) == []
    server.run(f"{CAUSE} SET n.name = 'Shock'")
    assert "'Shock' has a wrong `name`" in damage_named(fmea)[0]
    assert kb.repair().change
    assert graph(server) == whole


def test_a_graph_of_the_first_release_is_upgraded_only_by_a_repair_that_mends(server, fmea, kb):
    kb.restore(BACKUP, overwrite=True)
    upgraded = graph(server)
    server.empty()
    dump = BACKUP.with_name("neo4j.jsonl").read_text(encoding="utf-8")
    server.load(list(map(json.loads, dump.splitlines())))
    first = graph(server)
    assert damage_named(fmea) == [] and kb.repair().change is None
    assert graph(server) == first

    server.run(f"{EFFECT} DETACH DELETE n")
    assert f"'{VELOCITY}' was deleted" in damage_named(fmea)[0]
    assert "from format 1 to format" in fmea("check", "--repair").stderr
    assert graph(server) == upgraded


def _slip(server, chance):
    """One random edit of a random node, of any kind."""
    nodes = server.run(
        "MATCH (n:FmeaGraph) WHERE NOT n:FmeaGraphLock "
        "RETURN elementId(n) AS element, keys(n) AS names, "
        "[n.uid, n.id, n.number, n.change, n.node_uid] AS key"
    )
    node, other = chance.sample(sorted(nodes, key=lambda row: str(row["key"])), 2)
    names = sorted(set(node["names"]) - {"format", "uid", "touched"}) or ["last"]
    values = [
        None,
        0,
        -7,
        3,
        2.5,
        "",
        "Rust",
        "[]",
        True,
        [1],
        ["a"],
        15_000_000_002,
        14_000_000_003,
    ]
    link = chance.choice(["CAUSES", "SHOWS_AS", "RESULTS_IN", "FEEDS", "CONTAINS", "HAS_ACTION"])
    edit = chance.choice(
        [
            *["DETACH DELETE n", "SET n += $change"] * 3,
            "MATCH (n)-[r]-() DELETE r",
            "MATCH (n)-[r]->(m) CREATE (m)-[:$(type(r))]->(n) DELETE r",
            f"MATCH (m) WHERE elementId(m) = $other CREATE (n)-[:{link}]->(m)",
            "REMOVE n:FmeaGraph",
            "REMOVE n.uid",
            "SET n:Line:Cause",
            "CREATE (c:$(labels(n))) SET c = n {.*, uid: null}",
        ]
    )
    change = {chance.choice(names): chance.choice(values)}
    print(node["key"], edit, change, other["key"])
    text = f"MATCH (n) WHERE elementId(n) = $node {edit}"
    server.run(text, node=node["element"], other=other["element"], change=change)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(6))
def test_random_damage(server, fmea, kb, tmp_path, seed):
    chance = random.Random(seed)
    server.run(f"{CAUSE} SET n.lookup = 1")  # So that there is damage, whatever chance does.
    for _ in range(chance.choice([2, 8, 30])):
        _slip(server, chance)
    assert survive(fmea, kb, tmp_path)
