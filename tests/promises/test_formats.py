"""What users stored with any release opens, whole. The fixtures are never written again."""

import json
import shutil
from pathlib import Path

import pytest

import fmea_graph
from fmea_graph.store.base import FORMAT_VERSION

HERE = Path(__file__).parent
FORMATS = [HERE / f"format-{version}" for version in range(1, FORMAT_VERSION + 1)]

# The paper's sensor with its worst effect rated 6, DL3's occurrence 6 and DL2's own severity 9.
SENSOR = {"SL1": 56, "SL2": 42, "SL3": 54, "SL4": 32, "SL5": 48, "SL6": 48, "SL7": 18}
SENSOR |= {"DL1": 48, "DL2": 18, "DL3": 96, "DL4": 36}

pytestmark = pytest.mark.parametrize("stored", FORMATS, ids=lambda folder: folder.name)


def entries(file):
    return [json.loads(line) for line in file.read_text(encoding="utf-8").splitlines()]


def rpns(project, **options):
    return project.rank(**options).set_index("line")["rpn"].to_dict()


def assert_whole(kb, stored, scratch):
    kb.backup(scratch / "again.jsonl")
    # Between the header and the checksum: every node, change and earlier state.
    assert entries(scratch / "again.jsonl")[1:-1] == entries(stored / "backup.jsonl")[1:-1]

    sensor = kb.project("abs")
    assert rpns(sensor) == SENSOR
    assert rpns(sensor, revised=True)["DL3"] == 8 * 2 * 2
    assert rpns(sensor.at("Rev A"))["SL3"] == 90
    assert "Field returns" in set(sensor.log("DL3")["why"])
    assert list(rpns(kb.project("assembly")).values()) == [9 * 3 * 4]
    assert kb.project("small").rank("criticality")["criticality"][0] == pytest.approx(8394.885)
    assert list(kb.project("costs").lines(details=True)["row"]) == [2, 3, 4, 5, 6]
    assert list(kb.project("bike").catalog_status()["rpn_after"]) == [8 * 5 * 3]

    # It can be worked on: names and links are found, and new ids do not collide.
    sensor.add_line("Cable cut", item="Inductive sensor", label="N1", occurrence=2, detection=2)
    sensor.set("Vehicle becomes unstable", severity=10)
    assert rpns(sensor) == SENSOR | {"N1": 32, "SL7": 20, "DL4": 40}
    assert list(rpns(kb.project("assembly")).values()) == [10 * 3 * 4]


def test_the_database_file(stored, tmp_path):
    with fmea_graph.connect(shutil.copyfile(stored / "fmea.db", tmp_path / "fmea.db")) as kb:
        assert_whole(kb, stored, tmp_path)


def test_the_backup(stored, kb, tmp_path):
    kb.restore(stored / "backup.jsonl")
    assert_whole(kb, stored, tmp_path)


def test_the_neo4j_graph(stored, neo4j_server, tmp_path):
    dump = entries(stored / "neo4j.jsonl")
    with fmea_graph.connect(neo4j_server.uri) as kb:
        kb.add_project("for the indexes")
        neo4j_server.empty()
        neo4j_server.load(dump)
        assert kb.check_database().empty
        assert_whole(kb, stored, tmp_path)


@pytest.mark.parametrize("ending", ["xlsx", "yaml", "xml", "csv"])
def test_an_export(stored, kb, ending):
    kb.import_files(stored / f"abs.{ending}", "abs")
    sensor = kb.project("abs")
    assert rpns(sensor) == SENSOR
    assert list(sensor.actions()["evidence"]) == ["Test report 12"]
    assert sensor.lines().set_index("line")["stated_severity"]["EL1"] == 10
