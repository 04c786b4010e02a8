"""The history grows with what changes, and not with the project. Rows still come out right."""

import csv
from random import Random

import pytest

import fmea_graph
from benchmarks import history
from fmea_graph.model.positions import between, in_order
from tests.exchange.support import rewrite


@pytest.fixture
def kb(location):
    with fmea_graph.connect(location) as opened:
        yield opened


def save(path, rows):
    """A None is an empty row."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["No", "Failure mode", "Effect", "S", "Cause", "O", "D"])
        writer.writerows(
            [n, f"Mode {n}", "Stall", 9, f"Cause {n}", 2, 3] if n else [] for n in rows
        )
    return path


def places(of):
    return [tuple(row) for row in of.lines(details=True)[["line", "row"]].values.tolist()]


def expected(rows, removed=()):
    return [(label, row) for row, label in enumerate(rows, 2) if label and label not in removed]


def test_one_row_more_or_less_replaces_few_nodes(kb, store, tmp_path):
    rows = [f"A{number}" for number in range(60)]
    kb.import_files(save(tmp_path / "pump.csv", rows), "pump")
    for place in (0, 30, 30, 63):
        rows.insert(place, f"N{len(rows)}")
        kb.import_files(save(tmp_path / "pump.csv", rows))
    rows.insert(5, rows.pop(50))
    kb.import_files(save(tmp_path / "pump.csv", rows))
    kb.project().remove("A7")
    with store.read() as reader:
        replaced = [[type(p.node).__name__ for p in reader.past_in(n)] for n in range(2, 8)]
    assert replaced == [*[["Source"]] * 4, ["Source", "Line"], ["Failure", "Failure", "Line"]]
    assert places(kb.project()) == expected(rows, ["A7"])


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_rows_and_order_follow_any_change_of_the_sheet(kb, location, request, tmp_path, seed):
    random, sheet = Random(seed), tmp_path / "pump.csv"
    rows, removed, seen = [f"A{number}" for number in range(12)], set(), {}
    kb.import_files(save(sheet, rows), "pump")
    pump = kb.project()
    for turn in range(12):
        for number in range(random.randint(1, 3)):
            at = random.randrange(len(rows))
            match random.choice(["insert", "insert", "blank", "move", "delete", "sort", "remove"]):
                case "insert":
                    rows.insert(at, f"N{turn}-{number}")
                case "blank":
                    rows.insert(at, None)
                case "move":
                    rows.insert(at, rows.pop(random.randrange(len(rows))))
                case "delete":
                    rows.pop(at)
                case "sort":
                    random.shuffle(rows)
                case "remove":
                    removed.add(label := random.choice(places(pump))[0])
                    pump.remove(label)
        report = kb.import_files(save(sheet, rows))
        if report.change and random.random() < 0.4:
            kb.undo()
            assert places(pump) == places(pump.at(report.change - 1))
            kb.import_files(sheet)
        seen[kb.revision] = expected(rows, removed)
        assert places(pump) == seen[kb.revision]
        assert kb.import_files(sheet).change is None
        if "://" in location:
            cypher = "MATCH (l:Line) RETURN l.name, l.row ORDER BY l.row"
            assert list(map(tuple, kb.query(cypher).values.tolist())) == seen[kb.revision]
    assert {revision: places(pump.at(revision)) for revision in seen} == seen

    # An export keeps the rows and what was removed, and so does a backup.
    with fmea_graph.connect(tmp_path / "other.db") as other:
        other.import_files(pump.export(tmp_path / "pump.yaml"))
        assert places(other.project()) == expected(rows, removed)
        assert other.import_files(sheet).change is None
    kb.backup(tmp_path / "all.jsonl")
    kb.restore(tmp_path / "all.jsonl", overwrite=True)
    assert places(pump) == expected(rows, removed)
    if "://" in location:
        assert list(map(tuple, kb.query(cypher).values.tolist())) == expected(rows, removed)


def test_a_line_that_comes_back_is_on_its_present_row(kb, location, tmp_path):
    rows = ["A", "B", "C"]
    kb.import_files(save(tmp_path / "pump.csv", rows), "pump")
    kb.import_files(save(tmp_path / "pump.csv", ["N", *rows]))
    kb.project().remove("B")
    kb.undo()
    assert places(kb.project()) == [("N", 2), ("A", 3), ("B", 4), ("C", 5)]
    if "://" in location:
        assert list(kb.query("MATCH (l:Line {name: 'B'}) RETURN l.row AS row")["row"]) == [4]


def test_an_undo_of_an_earlier_change_keeps_the_lines_in_the_order_of_their_rows(kb, tmp_path):
    def read(rows):
        return kb.import_files(save(tmp_path / "pump.csv", rows), "pump").change

    read("ABCDE"), read("XYZABCDE")
    removal = kb.project().remove("E").change
    swap = read("XYZBACDE")
    kb.undo(removal)
    assert places(kb.project()) == expected("XYZBACDE")
    read("WXYZBACDE")
    with pytest.raises(fmea_graph.ConflictError, match="taken back all"):
        kb.undo(swap)
    assert places(kb.project()) == expected("WXYZBACDE")


def test_a_line_that_is_brought_back_stays_though_its_row_changed_meanwhile(kb, tmp_path):
    sheet = save(tmp_path / "pump.csv", "ABC")
    kb.import_files(sheet, "pump")
    removal = kb.project().remove("C").change
    kb.import_files(rewrite(sheet, "Cause C,2", "Cause C,5"), prefer="local")
    kb.undo(removal)
    kb.import_files(sheet)
    assert list(kb.project().lines()["occurrence"]) == [2, 2, 5]


def test_a_diff_lists_removed_and_added_lines_by_their_rows(kb, tmp_path):
    kb.import_files(save(tmp_path / "pump.csv", "ABCDE"), "pump")
    kb.project().remove("C")
    kb.import_files(save(tmp_path / "pump.csv", "ABCXDE"))
    assert list(kb.project().diff(1)["name"]) == ["C", "X"]


def test_a_removed_sheet_takes_its_removed_rows_along(kb, tmp_path):
    sheet = save(tmp_path / "pump.csv", ["A", "B"])
    kb.import_files(sheet, "pump")
    kb.project().remove("B")
    kb.project().remove("pump.csv", kind="source")
    kb.import_files(sheet)
    assert places(kb.project()) == [("A", 2), ("B", 3)]


def test_there_is_always_room_between_two_positions():
    random, positions = Random(0), [(2,), (3,)]
    for _ in range(2000):
        at = random.choice(
            [0, 1, len(positions) - 1, len(positions), random.randrange(len(positions))]
        )
        low, high = positions[at - 1] if at else (), positions[at] if at < len(positions) else ()
        positions[at:at] = between(low, high, random.randint(1, 3))
    assert positions == sorted(set(positions))
    assert max(map(len, positions)) < 12


def test_as_few_positions_change_as_can():
    given = [(9,), (2,), (3,), None, (4,), (1,)]
    assert in_order(given) == [(1,), (2,), (3,), (3, 1), (4,), (5,)]


@pytest.mark.long
@pytest.mark.parametrize("work", history.WORK)
def test_the_file_stays_under_one_and_a_half_times_its_size(tmp_path, work):
    start, end = history.sizes(tmp_path, work)
    assert end < 1.5 * start
