"""The log, baselines and differences."""

import pytest

from fmea_graph import InputError, NotFoundError, connect
from tests.editing.reads import rows


def fields(records):
    return {(row["name"], row["field"]): (row["before"], row["after"]) for row in records}


def test_the_log_tells_who_when_and_why(location, sensor):
    with connect(location, author="Quality") as other:
        other.project().set("DL3", occurrence=5, why="Field returns")
        other.add_project("other")
        assert list(other.log()["change"]) == [3, 2, 1]
    sensor.undo()
    undo, edit, _ = sensor.log().records()
    assert (edit["author"], edit["why"], edit["undone_by"]) == ("Quality", "Field returns", 4)
    assert (undo["undoes"], edit["time"][-6:]) == (2, "+00:00")
    (latest,) = sensor.log(details=True, top=1).records()
    assert fields(latest["differences"])["DL3", "occurrence"] == (5, 2)


def test_a_lines_log_has_inherited_changes_and_outlives_the_line(sensor):
    sensor.set("DL1", occurrence=5)
    sensor.set("Velocity cannot", severity=9)
    sensor.add_action("DL3", "Add a conduit")
    sensor.set_action("DL3", owner="Design")
    line_id = rows(sensor)["DL3"]["id"]
    sensor.remove("DL3")
    removed, owned, _, inherited, added = sensor.log("dl3").records()
    assert sensor.log(line_id) == sensor.log("DL3")
    assert [row["state"] for row in removed["differences"]] == ["removed", "removed"]
    assert fields(owned["differences"]) == {("A1 of DL3", "owner"): (None, "Design")}
    assert fields(inherited["differences"]) == (
        {("DL3", "severity"): (10, 9), ("DL3", "rpn"): (40, 36)}
    )
    assert all(row["inherited"] for row in inherited["differences"])
    assert added["command"] == "import"
    with pytest.raises(NotFoundError):
        sensor.log("DL9")


def test_a_baseline_reads_as_it_was(kb, sensor, tmp_path):
    def reads(project):
        project.export(tmp_path / f"{kb.revision}.csv")
        exported = (tmp_path / f"{kb.revision}.csv").read_bytes()
        traces = [
            list(trace.to_networkx().nodes(True))
            for trace in (project.trace_up("Cable cut"), project.trace_down("Velocity cannot"))
        ]
        tables = project.lines(details=True), project.rank("ap"), project.structure()
        return exported, traces, tables, project.check(), project.impact("DL3", occurrence=9)

    released = reads(sensor)
    sensor.baseline("Rev A", why="Released")
    sensor.set("Velocity cannot", severity=3)
    sensor.set("Cable cut", name="Cable severed")
    sensor.remove("Cogwheel", kind="item")
    sensor.add_line("Cable cut", cause="Rodents")
    sensor.set_project(name="ABS 2")
    assert reads(sensor.at("rev a")) == reads(sensor.at(1)) == released
    (mark,) = sensor.baselines().records()
    assert (mark["name"], mark["change"], mark["why"]) == ("Rev A", 1, "Released")
    with pytest.raises(InputError, match="can only be read"):
        sensor.at("Rev A").set("DL3", occurrence=3)


def test_a_baseline_never_moves_and_may_have_a_number_for_its_name(sensor):
    sensor.set("DL3", occurrence=5)
    sensor.baseline("1")
    with pytest.raises(InputError, match="never moves"):
        sensor.baseline("1")
    assert [rows(sensor.at(name))["DL3"]["occurrence"] for name in ("1", "#1", 1)] == [5, 2, 2]
    sensor.baseline("1", remove=True)
    assert sensor.baselines().rows == []
    for revision in ("Rev Z", 99, -1, 0):
        with pytest.raises(NotFoundError):
            sensor.at(revision)


def test_a_diff_holds_the_net_change_with_what_was_inherited(pump):
    pump.baseline("A")
    pump.set("L3", occurrence=9)
    pump.set("L3", occurrence=3)
    pump.set("Engine seizes", severity=7)
    pump.baseline("B")
    pump.remove("L2")
    found = pump.diff("A", "B").records()
    assert fields(found) == {
        ("Engine seizes", "severity"): (9, 7),
        ("L1", "severity"): (9, 7),
        ("L3", "severity"): (9, 7),
        ("L3", "rpn"): (135, 105),
    }
    assert [row["inherited"] for row in found] == [False, True, True, True]
    assert fields(pump.diff("B", "A").records())["L3", "rpn"] == (105, 135)
    assert [(row["name"], row["state"]) for row in pump.diff().records()] == [("L2", "removed")]


def test_two_projects_are_compared_by_what_their_lines_say(kb, sensor, sheets):
    kb.import_files(sheets[::-1], "rear")
    rear = kb.project("rear")
    assert sensor.diff(to_project="rear").rows == []
    rear.set("DL2", detection=3)
    rear.remove("CL4")
    rear.add_line("Connector corrodes", item="Inductive sensor", label="CL4")
    rear.add_action("DL3", "Add a conduit")
    found = sensor.diff(to_project="rear").records()
    assert [(row["name"], row["state"], row["field"]) for row in found] == [
        ("DL2", "changed", "detection"),
        ("DL2", "changed", "rpn"),
        ("CL4", "added", None),
        ("CL4", "removed", None),
        ("A1 of DL3", "added", None),
    ]
