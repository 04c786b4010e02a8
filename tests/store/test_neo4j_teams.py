"""On Neo4j, nobody waits for work on other projects, and work side by side is still right."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from msgspec.structs import replace

import fmea_graph
from fmea_graph import ConflictError, InputError
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.store.neo4j import store as neo4j_store_module
from fmea_graph.store.neo4j.locks import Locks
from fmea_graph.store.neo4j.writer import Neo4jWriter
from tests.store.graphs import everything, ladder, write
from tests.store.processes import worksheet

pytestmark = pytest.mark.parametrize("location", ["neo4j"], indirect=True)


@pytest.fixture
def team(kb, tmp_path):
    """Two projects that have nothing to do with each other. In each, "Stall" has severity 9."""
    for name in ("pump", "fan"):
        kb.import_files(worksheet(tmp_path / f"{name}.csv", 8), name)
    return kb.project("pump"), kb.project("fan")


@pytest.fixture
def meanwhile(monkeypatch):
    """Lets another user work, to the end, just before the next call of a method."""

    def arrange(work, owner=Neo4jWriter, name="apply"):
        original, results = getattr(owner, name), []

        def delayed(*arguments):
            monkeypatch.setattr(owner, name, original)
            with ThreadPoolExecutor() as pool:
                results.append(pool.submit(work).result(60))
            return original(*arguments)

        monkeypatch.setattr(owner, name, delayed)
        return results

    return arrange


def before_its_commit(meanwhile, work):
    """All of the graph is written by then."""
    return meanwhile(work, Locks, "take_header")


def test_a_read_holds_no_lock_and_no_transaction(team, store, neo4j_server):
    with store.read() as reader:
        assert len(reader.all(1, Line)) == 8
        running = neo4j_server.run("SHOW TRANSACTIONS YIELD currentQuery")
    assert running == [{"currentQuery": "SHOW TRANSACTIONS YIELD currentQuery"}]


def test_an_edit_passes_an_import_into_another_project(kb, team, meanwhile, tmp_path):
    edits = before_its_commit(meanwhile, lambda: team[0].set("A1", occurrence=7))
    report = kb.import_files(worksheet(tmp_path / "valve.csv", 40), "valve")
    assert (edits[0].change, report.change) == (3, 4)
    assert list(kb.log()["command"]) == ["import", "set", "import", "import"]
    assert list(kb.projects()["lines"]) == [8, 8, 40]


def test_new_projects_are_made_side_by_side(kb, team, meanwhile, tmp_path):
    before_its_commit(meanwhile, lambda: kb.add_project("second"))
    kb.import_files(worksheet(tmp_path / "first.csv", 4), "first")
    assert list(kb.projects()["name"]) == ["pump", "fan", "first", "second"]
    # The project with the higher number was there first.
    assert kb.project("second").at(3).lines().empty
    with pytest.raises(fmea_graph.NotFoundError, match="did not exist"):
        kb.project("first").at(3)
    kb.backup(tmp_path / "all.jsonl")
    with fmea_graph.connect(tmp_path / "copy.db") as copy:
        copy.restore(tmp_path / "all.jsonl")
        assert copy.add_project("third").id == "project-5-5"


def test_a_failed_write_gives_its_project_number_back(kb, team):
    with pytest.raises(ZeroDivisionError), kb._db.store.write() as writer:
        assert writer.next_project() == 3
        raise ZeroDivisionError
    assert kb.add_project("valve").id == "project-3-3"


def test_one_name_is_not_given_to_two_projects(kb, team, meanwhile):
    before_its_commit(meanwhile, lambda: team[1].set_project(name="Valve"))
    with pytest.raises(InputError, match="already"):
        kb.add_project("valve")
    assert list(kb.projects()["name"]) == ["pump", "Valve"]


def test_an_overtaken_edit_is_made_again_on_the_new_state(kb, team, meanwhile):
    pump, _ = team
    meanwhile(lambda: pump.add_line("Mode 0", label="N1", item="Part 0", effect="Stall"))
    assert pump.set("Stall", severity=4).change == 4
    assert list(pump.lines()["severity"]) == [4] * 9


def test_a_link_from_elsewhere_overtakes_a_new_severity(kb, team, meanwhile):
    """The link changes only its own project, and the rating had read only the other."""
    pump, _ = team
    kb.add_project("assembly", kind="process")
    assembly = kb.project("assembly")
    assembly.add_line("Seal pinched")
    meanwhile(lambda: assembly.link("Seal pinched", "A1", to_project="pump"))
    pump.set("Stall", severity=4)
    assert list(assembly.lines()["severity"]) == [4]


def test_a_new_severity_elsewhere_overtakes_an_edit_that_read_it(kb, team, meanwhile):
    pump, _ = team
    kb.add_project("assembly", kind="process")
    assembly = kb.project("assembly")
    assembly.add_line("Seal pinched")
    meanwhile(lambda: pump.set("Stall", severity=4))
    assembly.link("Seal pinched", "A1", to_project="pump")
    assert list(assembly.lines()["severity"]) == [4]


def test_an_undo_of_the_latest_change_is_overtaken_by_an_edit_beneath_it(kb, team, meanwhile):
    pump, _ = team
    kb.add_project("assembly", kind="process")
    assembly = kb.project("assembly")
    assembly.add_line("Seal pinched", own_severity=10)
    assembly.link("Seal pinched", "A1", to_project="pump")
    lowered = pump.set("Stall", severity=2).change
    meanwhile(lambda: assembly.set("L1", own_severity=3))
    kb.undo(lowered)
    assert list(assembly.lines()["severity"]) == [9]


def test_a_write_that_is_made_again_does_not_read_its_file_again(kb, team, meanwhile, tmp_path):
    """A pipe can be read only once."""
    profile = tmp_path / "plant.toml"
    profile.write_text('name = "Plant"', encoding="utf-8")
    meanwhile(lambda: (team[0].set("A1", occurrence=7), profile.unlink()))
    kb.set_profile(profile, "pump")
    assert kb.projects()["profile"][0] == "Plant"


def test_a_baseline_names_its_own_change_though_another_came_between(team, meanwhile):
    pump, fan = team
    meanwhile(lambda: fan.set("A1", occurrence=7, why="Field returns"))
    pump.baseline("Rev A", why="Design review")
    assert pump.baselines()[["change", "why"]].values.tolist() == [[2, "Design review"]]


def test_a_restore_overtakes_a_write_and_ends_a_read(kb, store, team, meanwhile, tmp_path):
    pump, _ = team
    pump.set("A1", occurrence=5)
    kb.backup(tmp_path / "before.jsonl")
    with fmea_graph.connect(tmp_path / "other.db") as other:  # Another history of that length.
        other.import_files(worksheet(tmp_path / "pump.csv", 8), "pump")
        other.project().set("Stall", severity=2)
        other.project().set("A1", detection=9)
        other.backup(tmp_path / "other.jsonl")

    meanwhile(lambda: kb.restore(tmp_path / "other.jsonl", overwrite=True))
    pump.set("A1", occurrence=6)
    assert pump.lines().set_index("line")["rpn"]["A1"] == 2 * 6 * 9

    with store.read() as reader, ThreadPoolExecutor() as pool:
        pool.submit(kb.restore, tmp_path / "before.jsonl", overwrite=True).result(60)
        with pytest.raises(ConflictError, match="Try again"):
            reader.all(1, Line)


def test_a_query_holds_nobody_up_and_runs_again_after_a_change(kb, team, meanwhile, caplog):
    meanwhile(lambda: team[0].set("Stall", severity=4), neo4j_store_module, "_has_changed")
    worst = kb.query("MATCH (l:Line {project: 1}) RETURN max(l.severity) AS worst")["worst"]
    assert list(worst) == [4]
    assert caplog.messages == ["The graph changed during the query, so it runs again."]


def test_a_query_that_changes_always_overtake_gives_no_answer(kb, team, monkeypatch):
    run_query, occurrences = neo4j_store_module.run_query, iter(range(4, 10**6))

    def with_an_edit(*arguments):
        team[0].set("A1", parts=next(occurrences))
        return run_query(*arguments)

    monkeypatch.setattr(neo4j_store_module, "run_query", with_an_edit)
    with pytest.raises(ConflictError, match="could show half a change"):
        kb.query("RETURN 1", timeout=1)


@pytest.mark.long
@pytest.mark.on_each_version
def test_no_read_sees_a_part_of_a_large_commit(kb, store):
    """Neo4j takes long enough over such a commit for plain statements to see half of it."""
    nodes = [n for n in ladder(levels=1, width=140) if isinstance(n, Project | Line | Failure)]
    write(store, nodes)
    lines = [node for node in nodes if isinstance(node, Line)]
    sample, done = [line.id for line in lines[:: len(lines) // 4]], threading.Event()

    def look():
        seen = set()
        while not done.is_set():
            with store.read() as reader:
                for _ in range(3):
                    found = {line.severity or 0 for line in reader.get(sample).values()}
                    assert found == {reader.revision() - 1}
                seen |= found
        return seen

    def ask():
        cypher = "UNWIND $ids AS id MATCH (l:FmeaGraph {uid: id}) RETURN DISTINCT l.severity"
        while not done.is_set():
            assert len(kb.query(cypher, {"ids": sample})) == 1

    with ThreadPoolExecutor() as pool:
        looking, asking = pool.submit(look), pool.submit(ask)
        try:
            for severity in range(1, 7):
                write(store, [replace(line, severity=severity) for line in lines])
        finally:
            done.set()
    asking.result()
    assert len(looking.result()) > 3 and len(everything(store)[1]) == 7


@pytest.mark.long
@pytest.mark.on_each_version
def test_linked_projects_edited_from_both_ends_stay_right(kb, team, location):
    pump, fan = team
    for number in range(4):
        fan.link(f"A{number}", f"A{number}", to_project="pump")
    fan.set("Stall", severity=1)

    def work(number):
        with fmea_graph.connect(location) as own:
            upper, lower = own.project("pump"), own.project("fan")
            for turn in range(6):
                if number % 2:
                    upper.set("Stall", severity=2 + (number + turn) % 8)
                else:
                    label = f"N{number}-{turn}"
                    lower.add_line(f"Mode {label}", label=label)
                    lower.link(label, "A0", to_project="pump")

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(work, range(6)))
    (severity,) = set(pump.lines()["severity"])
    lines = fan.lines().set_index("line")["severity"]
    assert [lines[label] for label in lines.index if label[0] == "N"] == [severity] * 18
