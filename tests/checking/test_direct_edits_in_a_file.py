"""A file is edited in SQL. The same repair serves it as serves Neo4j."""

import sqlite3
from contextlib import closing

import pytest

from fmea_graph.model import ids
from tests.store.damaging import VELOCITY, damage_named, errors_of_reads, fill, records

pytestmark = pytest.mark.parametrize("location", ["sqlite"], indirect=True)


def delete(location, public_id):
    with closing(sqlite3.connect(location)) as db, db:
        assert db.execute("DELETE FROM node WHERE id = ?", (ids.parse(public_id),)).rowcount


@pytest.mark.parametrize("name", ["Vibration", "Bolt loose", "Clamp", VELOCITY])
def test_a_deleted_node_comes_back_from_its_lines(kb, fmea, location, tmp_path, name):
    fill(kb)
    whole = records(kb, tmp_path / "whole.jsonl")
    node = next(entry["data"] for entry in whole if entry["data"].get("name") == name)
    delete(location, ids.public(node["id"]))

    assert f"'{name}' was deleted" in damage_named(fmea)[0]
    assert all("fmea check --repair" in e or "Nearest" in e for e in errors_of_reads(fmea))
    assert "Repaired 1 fault from direct edits" in fmea("check", "--repair").stdout
    assert records(kb, tmp_path / "repaired.jsonl") == whole
    assert damage_named(fmea) == errors_of_reads(fmea) == []


def test_the_action_of_a_deleted_line_is_quoted_before_it_goes(kb, fmea, location):
    fill(kb)
    sensor = kb.project("abs")
    sensor.add_action("N1", "Use a lock nut")
    delete(location, sensor.lines(details=True).set_index("line").id["N1"])

    assert "removes the action 'Use a lock nut'" in damage_named(fmea)[0]
    assert "'Use a lock nut'" in fmea("check", "--repair").stderr
    assert damage_named(fmea) == []
    assert "Use a lock nut" not in fmea("action", "list", "-p", "abs").stdout


def test_the_rule_cannot_be_turned_off(kb, fmea):
    kb.add_project("pump")
    assert "cannot be turned off" in fmea("check", "--off", "direct-edit").stderr
