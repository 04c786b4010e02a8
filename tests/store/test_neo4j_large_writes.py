"""A write too large for one Neo4j transaction's memory is still kept whole or not at all."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from fmea_graph.model.nodes import Project
from fmea_graph.store.neo4j import creating, store
from tests.store import graphs
from tests.store.graphs import ACTION, LEAK, LINE, STALL, WEAR, everything, pump, write

STAGED = "RETURN COUNT { (:FmeaGraphStaged) } AS staged, COUNT { (:Line) } AS lines"


@pytest.fixture(autouse=True)
def _every_write_is_large(monkeypatch):
    monkeypatch.setattr(creating, "MOST_DIRECT", 0)


def test_staged_nodes_end_up_like_any_others(neo4j_server, neo4j_store):
    changes = [write(neo4j_store, pump()), write(neo4j_store, remove=[ACTION])]
    nodes, history, past = everything(neo4j_store)
    assert (nodes, history) == (pump()[:-1], [applied.change for applied in changes])
    assert [was.node for was in past] == pump()[-1:]
    with neo4j_store.read() as reader:
        assert reader.reach([WEAR], "up").keys() == {WEAR, LINE, LEAK, STALL}
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 1}]


def test_a_failed_write_shows_nothing_and_is_swept_by_the_next(neo4j_server, neo4j_store):
    with pytest.raises(ZeroDivisionError), neo4j_store.write() as writer:
        writer.apply(graphs.change_set(writer, pump()))
        with ThreadPoolExecutor() as pool:
            assert pool.submit(everything, neo4j_store).result(60) == ([], [], [])
        raise ZeroDivisionError
    assert everything(neo4j_store) == ([], [], [])
    assert neo4j_server.run(STAGED) == [{"staged": len(pump()) + 1, "lines": 0}]

    write(neo4j_store, [Project(1, "fan")])
    assert everything(neo4j_store)[0] == [Project(1, "fan")]
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 0}]


def test_a_removal_larger_than_one_sweep_leaves_nothing(neo4j_server, neo4j_store, monkeypatch):
    monkeypatch.setattr(store, "SWEEP", 2)
    write(neo4j_store, pump())
    write(neo4j_store, remove=[node.id for node in pump()])
    assert everything(neo4j_store)[0] == []
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 0}]
