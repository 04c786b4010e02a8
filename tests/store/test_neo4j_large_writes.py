"""A write too large for one Neo4j transaction's memory is still kept whole or not at all."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from fmea_graph.model.nodes import Project
from fmea_graph.store.neo4j import creating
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


def test_an_interrupted_write_shows_nothing_and_is_swept_by_the_next(neo4j_server, neo4j_store):
    with pytest.raises(KeyboardInterrupt), neo4j_store.write() as writer:
        writer.apply(graphs.change_set(writer, pump()))
        with ThreadPoolExecutor() as pool:
            assert pool.submit(everything, neo4j_store).result(60) == ([], [], [])
        raise KeyboardInterrupt
    assert everything(neo4j_store) == ([], [], [])
    assert neo4j_server.run(STAGED) == [{"staged": len(pump()) + 1, "lines": 0}]

    write(neo4j_store, [Project(1, "fan")])
    assert everything(neo4j_store)[0] == [Project(1, "fan")]
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 0}]


def test_a_failed_write_sweeps_up_after_itself(neo4j_server, neo4j_store):
    with pytest.raises(ZeroDivisionError), neo4j_store.write() as writer:
        writer.apply(graphs.change_set(writer, pump()))
        raise ZeroDivisionError
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 0}]


def test_a_small_write_leaves_alone_what_a_large_one_has_staged(
    neo4j_server, neo4j_store, monkeypatch
):
    write(neo4j_store, [Project(1, "pump"), Project(2, "fan")])
    adopt = creating.NodeMaker.adopt

    def small_write_first(maker):
        monkeypatch.setattr(creating.NodeMaker, "adopt", adopt)
        monkeypatch.setattr(creating, "MOST_DIRECT", 100)
        with ThreadPoolExecutor() as pool:
            pool.submit(write, neo4j_store, remove=[2]).result(60)
        adopt(maker)

    monkeypatch.setattr(creating.NodeMaker, "adopt", small_write_first)
    write(neo4j_store, pump()[1:])
    nodes, changes, _ = everything(neo4j_store)
    assert nodes == pump()
    assert [(change.number, change.projects) for change in changes[1:]] == [(2, (2,)), (3, (1,))]


def test_a_removal_larger_than_one_sweep_leaves_nothing(neo4j_server, neo4j_store, monkeypatch):
    monkeypatch.setattr(creating, "SWEEP", 2)
    write(neo4j_store, pump())
    write(neo4j_store, remove=[node.id for node in pump()])
    assert everything(neo4j_store)[0] == []
    assert neo4j_server.run(STAGED) == [{"staged": 0, "lines": 0}]
