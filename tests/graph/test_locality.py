"""A question or an edit reads and writes what it concerns, however much else the project holds."""

import pytest

from benchmarks.generator import PROBE, PROBE_LINE, workbook
from fmea_graph.store.neo4j.reader import Neo4jReader
from fmea_graph.store.sqlite import SqliteStore
from fmea_graph.store.sqlite.transaction import Transaction

WORK = {
    "trace up": lambda project: project.trace_up(PROBE),
    "trace down": lambda project: project.trace_down("Tank overfilled"),
    "impact": lambda project: project.impact(PROBE, occurrence=10),
    "rate a cause": lambda project: project.set(PROBE_LINE, occurrence=10),
    "rate an effect": lambda project: project.set("Tank overfilled", severity=3),
    "reword a cause": lambda project: project.set(PROBE_LINE, cause="Shim too thin"),
}


@pytest.fixture
def large(kb, tmp_path):
    kb.import_files(workbook(tmp_path, 1000), project="large")
    return kb.project("large")


@pytest.fixture
def nodes_read(store, monkeypatch):
    """Counts what the real store hands over."""
    counted = []
    owner = Transaction if isinstance(store, SqliteStore) else Neo4jReader
    for name in ("get", "all", "named", "linking_to", "reach"):
        real = getattr(owner, name)

        def counting(self, *arguments, method=real):
            found = method(self, *arguments)
            counted.append(len(found))
            return found

        monkeypatch.setattr(owner, name, counting)
    return counted


def test_small_work_reads_few_of_two_thousand_nodes(large, nodes_read):
    for name, work in WORK.items():
        nodes_read.clear()
        work(large)
        assert 0 < sum(nodes_read) < 100, name


def test_rating_an_end_effect_writes_only_what_lies_beneath_it(large, store):
    large.set("Tank overfilled", severity=3)
    with store.read() as reader:
        written = [past.node for past in reader.past_in(reader.revision())]
    assert {getattr(node, "name", None) or node.label for node in written} == {
        *("Tank overfilled", "Display reads low", "Gauge is offset", "Gauge seat too deep", PROBE),
        *("P1", "P2", "P3"),
    }
