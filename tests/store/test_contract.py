"""What `store/base.py` promises, on both stores."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Past
from fmea_graph.model.errors import StoreError
from fmea_graph.model.ids import Kind
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Item, Line, Project
from fmea_graph.model.origin import Origin
from fmea_graph.model.values import LineValues
from tests.store import graphs
from tests.store.graphs import ACTION, LEAK, LINE, STALL, WEAR, everything, pump, uid, write

LINES = ids.base(1, Kind.LINE)


def test_a_new_database_reads_as_empty(store):
    with store.read() as reader:
        assert reader.revision() == reader.count(1, Line) == 0
        assert reader.last_id(LINES) == LINES
        assert reader.get([1]) == reader.reach([WEAR], "up") == {}
        assert reader.all(0, Project) == reader.named(1, Failure, ["wear"]) == []
        assert reader.linking_to([Link.CAUSES], [WEAR]) == reader.changes() == []
        assert reader.past_in(1) == reader.past_of([1]) == []


def test_records_come_back_as_written(store):
    written = write(store, pump())
    assert everything(store) == (pump(), [written.change], [])


def test_numbers_that_are_no_node_find_nothing(store):
    write(store, pump())
    with store.read() as reader:
        assert reader.get([-2, -1, 0, LINES, LINE + 1]) == {}
        assert reader.reach([-1, LINES], "down") == {}


@pytest.mark.parametrize(
    "text",
    ["'\"}) DETACH DELETE n; -- $x", "泄漏 \U0001f525\\u0041", "a\x00b\nc", "long " * 6500],
    ids=["quotes", "unicode", "controls", "longest-cell"],
)
def test_any_text_is_kept_and_found(store, text):
    failure = Failure(WEAR, text, "cause")
    write(store, [Project(1, text, header={text: text}), failure])
    with store.read() as reader:
        assert reader.named(1, Failure, [failure.key]) == [failure]
        assert reader.get([1])[1].header == {text: text}


def test_text_that_is_not_unicode_is_refused_whole(store):
    with pytest.raises(StoreError, match="cannot take a value"):
        write(store, [Project(1, "pump"), Failure(WEAR, "half a pair \ud83d", "cause")])
    assert everything(store) == ([], [], [])


def test_names_are_found_within_one_project_and_kind(store):
    elsewhere = Failure(uid(Kind.FAILURE, 1, project=2), "Wear", "cause")
    write(store, [*pump(), Project(2, "fan"), elsewhere, Item(uid(Kind.ITEM, 2), "Wear")])
    with store.read() as reader:
        assert [node.id for node in reader.named(1, Failure, ["stall", "wear"])] == [WEAR, STALL]
        assert [node.id for node in reader.named(1, Line, ["a1"])] == [LINE]


def test_reach_follows_the_arrows_only(store):
    write(store, pump())
    with store.read() as reader:
        assert reader.reach([WEAR], "up").keys() == {WEAR, LINE, LEAK, STALL}
        assert reader.reach([STALL], "down").keys() == {STALL, LINE, WEAR}
        assert reader.reach([LEAK], "up").keys() == {LEAK}


@pytest.mark.parametrize("starts", [1, 30])
def test_reach_does_not_walk_paths(store, starts):
    nodes = graphs.ladder(levels=20, width=4)  # 4 ** 20 paths from each failure at the bottom
    write(store, nodes)
    bottom = [node.id for node in nodes if isinstance(node, Failure)][:starts]
    with store.read() as reader:
        # One start misses its 3 neighbours and their 12 lines.
        assert len(reader.reach(bottom, "up")) == 84 + 320 - (15 if starts == 1 else 0)


def test_more_nodes_than_fit_one_batch(store):
    nodes = graphs.ladder(levels=1, width=75)
    write(store, nodes)
    lines = [node for node in nodes if isinstance(node, Line)]
    with store.read() as reader:
        assert reader.count(1, Line) == 5625
        assert reader.all(1, Line) == lines
        assert list(reader.get([line.id for line in reversed(lines)]).values()) == lines


def test_an_edit_of_more_nodes_than_fit_one_batch_moves_their_links_and_names(store):
    nodes = graphs.ladder(levels=1, width=75)
    write(store, nodes)
    lines = [node for node in nodes if isinstance(node, Line)]
    top = lines[0].mode
    moved = [replace(line, mode=top, said=LineValues("m", label="X")) for line in lines[::2]]
    write(store, moved, remove=[line.id for line in lines[1::2]])
    with store.read() as reader:
        assert reader.linking_to([Link.SHOWS_AS], {line.mode for line in lines} - {top}) == []
        assert reader.linking_to([Link.SHOWS_AS], [top]) == reader.named(1, Line, ["x"]) == moved
        assert [past.node for past in reader.past_in(2)] == lines


def test_ids_are_not_used_again(store):
    write(store, pump())
    write(store, remove=[ACTION, LINE])
    with store.read() as reader:
        assert (reader.last_id(LINES), reader.last_id(0)) == (LINE, 1)


def test_the_past_holds_what_was_replaced(store):
    action = pump()[-1]
    write(store, pump())
    write(store, remove=[ACTION])
    write(store, [action])
    with store.read() as reader:
        assert reader.past_of([ACTION]) == [Past(2, ACTION, action), Past(3, ACTION, None)]
        assert reader.past_of([ACTION], after=2) == reader.past_in(3)
        assert [change.number for change in reader.changes(after=1)] == [2, 3]


def test_copies_find_a_catalogue_line_that_was_brought_back(store):
    mode = Failure(uid(Kind.FAILURE, 1, project=2), "Leak", "mode")
    said = LineValues("Leak")
    copy = Line(uid(Kind.LINE, 1, project=2), said, mode=mode.id, origin=Origin(LINE, 3, said))
    write(store, [*pump(), Project(2, "fan"), mode, copy])
    write(store, remove=[ACTION, LINE])
    write(store, pump()[-2:])
    with store.read() as reader:
        assert reader.linking_to([Link.FROM_CATALOG], [LINE]) == [copy]


def test_a_writer_reads_what_it_wrote_and_an_error_leaves_no_trace(store):
    write(store, pump())
    before = everything(store)
    with pytest.raises(ZeroDivisionError), store.write() as writer:
        writer.apply(graphs.change_set(writer, remove=[ACTION]))
        assert (writer.revision(), writer.get([ACTION])) == (2, {})
        raise ZeroDivisionError
    assert everything(store) == before


def test_a_writer_that_read_all_lines_sees_its_edit_of_one(store):
    write(store, pump())
    with store.write() as writer:
        edited = replace(writer.all(1, Line)[0], first_row=99)
        writer.apply(graphs.change_set(writer, [edited]))
        assert writer.get([edited.id]) == {edited.id: edited}


def test_clear_and_load_give_the_same_database(store):
    write(store, pump())
    write(store, remove=[ACTION])
    saved = everything(store)
    write(store, [Project(2, "fan")])
    with store.write() as writer:
        writer.clear()
        assert (writer.revision(), writer.last_id(0)) == (0, 0)
        writer.load(*map(iter, saved))
    assert everything(store) == saved
    with store.read() as reader:
        assert reader.last_id(ids.base(1, Kind.ACTION)) == ACTION
        assert reader.reach([WEAR], "up").keys() == {WEAR, LINE, LEAK, STALL}


def test_a_reader_keeps_its_state_while_another_writes(store):
    write(store, pump())
    applied = threading.Event()

    def rename():
        with store.write() as writer:
            writer.apply(graphs.change_set(writer, [Project(1, "renamed")]))
            applied.set()

    with ThreadPoolExecutor() as pool:
        with store.read() as reader:
            assert reader.revision() == 1
            renaming = pool.submit(rename)
            assert applied.wait(60)
            wait([renaming], timeout=0.5)
            assert reader.get([1])[1].name == "pump"
            with store.read() as nested:
                assert nested.revision() == 1
        renaming.result(timeout=60)
    assert everything(store)[0][0].name == "renamed"


def test_readers_go_on_while_a_write_is_open(store):
    write(store, pump())
    with ThreadPoolExecutor() as pool, store.write() as writer:
        writer.apply(graphs.change_set(writer, remove=[ACTION]))
        assert pool.submit(everything, store).result(timeout=60)[0] == pump()


def test_a_write_inside_a_read_is_refused_rather_than_left_waiting(store):
    write(store, pump())
    with store.read(), pytest.raises(StoreError, match="inside another read"):
        write(store, remove=[ACTION])


def test_threads_that_share_a_store_write_in_turn(store):
    def count_up(_):
        with store.write(first=[1]) as writer:
            project = writer.get([1]).get(1, Project(1, "counter"))
            writer.apply(graphs.change_set(writer, [replace(project, version=project.version + 1)]))

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(count_up, range(40)))
    nodes, changes, _ = everything(store)
    assert nodes[0].version == 40
    assert [change.number for change in changes] == list(range(1, 41))
