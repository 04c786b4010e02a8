"""The database is edited behind our back: in Cypher on Neo4j, in SQL on a file."""

import json
import sqlite3
from contextlib import closing
from zlib import crc32

import pytest

from fmea_graph.model import ids
from tests.checking.cases import LEAK, build, one


@pytest.fixture
def tamper(location, request):
    def set_severity(public_id, severity):
        if "://" in location:
            statement = "MATCH (n:FmeaGraph {id: $id}) SET n.severity = $severity RETURN n.id"
            server = request.getfixturevalue("neo4j_server")
            assert server.run(statement, id=public_id, severity=severity)
            return
        node_id = ids.parse(public_id)
        with closing(sqlite3.connect(location)) as db, db:
            (body,) = db.execute("SELECT body FROM node WHERE id = ?", (node_id,)).fetchone()
            body = json.dumps(json.loads(body) | {"severity": severity}).encode()
            # Without a new checksum, the store itself would refuse the row as damaged.
            update = "UPDATE node SET body = ?, crc = ? WHERE id = ?"
            db.execute(update, (body, crc32(body, node_id & 0xFFFFFFFF), node_id))

    return set_severity


@pytest.fixture
def sensor(kb, examples):
    kb.import_files(sorted((examples / "wheel-speed-sensor").iterdir()), "abs")
    return kb.project()


def test_a_changed_severity_is_found_and_repaired(kb, fmea, sensor, tamper):
    before = sensor.lines(details=True)
    lines = before.set_index("line")
    tamper(lines.id["SL3"], 2)
    tamper(lines.id["CL1"], None)
    tamper(lines.mode_id["DL4"], 1)

    found = sensor.check(only=["stored-severity"])
    assert list(found.line) == ["SL3", "DL4", "CL1"]
    assert (
        "holds severity 2 for this line, but the ratings above it give severity 10"
        in found.message[0]
    )
    assert "severity 1 for 'Sensor detects metal continuously'" in found.message[1]
    assert (fmea("check").exit_code, kb.revision) == (1, 1)

    assert "Repaired 3 stored severities" in fmea("check", "--repair", "-m", "Audit").stdout
    assert sensor.lines(details=True).equals(before)
    assert fmea("check").exit_code == 0
    log = fmea("log").stdout
    assert "Repaired 3 stored severities" in log and "Audit" in log
    assert (sensor.check_repair().change, kb.revision) == (None, 2)


def test_a_wrong_figure_in_the_project_above_is_not_trusted(kb, fmea, tamper):
    process = [("add", "project", "q"), ("add", "line", "Lip nicked", "-p", "q")]
    build(fmea, [*one(LEAK), *process, ("link", "L1", "A", "-p", "q", "--to-project", "p")])
    tamper("line-1-1", 2)
    assert kb.project("q").check(only="stored-severity").empty
    tamper("line-2-1", 2)
    assert list(kb.project("q").check(only="stored-severity").line) == ["L1"]
    assert kb.project("q").check_repair().summary == "Repaired 2 stored severities"
    assert [kb.project(name).lines().severity[0] for name in "pq"] == [6, 6]
