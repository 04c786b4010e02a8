"""MSR FMEA XML from other programs, and ours."""

import codecs
from xml.etree import ElementTree

import pytest

from fmea_graph import InputError
from tests.exchange.msr import WINDOW, document, element, fault, function, state
from tests.exchange.support import actions, changes, lines, reached, rewrite


@pytest.fixture
def read(kb, tmp_path):
    def run(text, data=None):
        file = tmp_path / "net.xml"
        file.write_bytes(data or codecs.BOM_UTF8 + text.encode())
        run.report = kb.import_files(file, "net")
        return kb.project("net")

    return run


def seen(project, *keys):
    return [tuple(line[key] for key in keys) for line in lines(project).values()]


@pytest.mark.parametrize(
    "data",
    [codecs.BOM_UTF8 + WINDOW.encode(), WINDOW.encode("latin-1"), WINDOW.encode("utf-16")],
    ids=["mark", "declared", "utf-16"],
)
def test_each_rated_or_lowest_cause_link_is_a_line(read, data):
    project = read(WINDOW, data)
    assert seen(project, "mode", "effect", "cause", "severity", "rpn") == [
        ("Window is stuck", "Passenger is trapped", "Bürste verschleißt", 9, 270),
        ("Window is stuck", "Passenger is trapped", "Cable snaps", 9, 54),
        ("Window is slow", "Rain gets in", "Motor überhitzt", 4, None),
    ]
    keys = (
        "item_path",
        "function",
        "lower_item",
        "prevention_control",
        "detection_control",
        "revised_occurrence",
    )
    assert seen(project, *keys)[0] == (
        ("Door", "Window lift"),
        "Close the window",
        "Motor",
        "Proven brush grade",
        "Endurance test",
        2,
    )
    assert sorted(actions(project)) == [
        ("L1", "Harder brush", "Qualität", "2022-08-02", "done"),
        ("L1", "Longer test", None, "2023-01-05", "in-progress"),
    ]
    assert reached(project, "Cable snaps") == {
        "Window is stuck",
        "Passenger is trapped",
        "Rain gets in",
    }
    assert "1 fault appeared under a second function" in read.report.sheets[0].notes[0]


def test_the_structure_and_the_function_net_arrive_whole(read, tmp_path):
    import networkx as nx

    net = nx.read_graphml(read(WINDOW).export(tmp_path / "net.graphml"))
    names = dict(net.nodes(data="label"))
    found = {
        (names[a], kind, names[b])
        for a, b, kind in net.edges(data="type")
        if kind in ("CONTAINS", "SUPPORTS")
    }
    assert found == {
        ("Door", "CONTAINS", "Window lift"),
        ("Window lift", "CONTAINS", "Motor"),
        ("Window lift", "CONTAINS", "Cable"),
        ("Close the window", "SUPPORTS", "Protect"),
        ("Give torque", "SUPPORTS", "Close the window"),
        ("Pull the pane", "SUPPORTS", "Close the window"),
    }


def test_a_changed_file_brings_its_differences(read):
    project = read(WINDOW)
    read(WINDOW)
    assert not read.report.changed
    project.set("L2", detection=9)
    read(WINDOW.replace(state(2, 3), state(7, 3)))
    assert seen(project, "occurrence", "detection")[1] == (7, 9)


def test_faults_of_one_name_are_kept_apart_by_their_ids(read):
    rated = state(2, 2)
    project = read(
        document(
            [
                element("a", "Pump", "b c", "fa"),
                element("b", "Seal", "", "fb"),
                element("c", "Seal", "", "fc"),
            ],
            [
                function("fa", "Pump", "fire drip m1 m2"),
                function("fb", "Seal", "leak1"),
                function("fc", "Seal", "leak2"),
            ],
            [
                fault("fire", "Fire", "m1", 10),
                fault("drip", "Puddle", "m2", 3),
                fault("m1", "Loses fuel", "leak1"),
                fault("m2", "Loses water", "leak2 leak3"),
                fault("leak1", "Leaks", "c1", states=rated),
                fault("leak2", "Leaks", "c2", states=rated),
                fault("leak3", "Loses fuel", states=rated),
                fault("c1", "Scored", states=rated),
                fault("c2", "Aged", states=rated),
            ],
        )
    )
    assert seen(project, "item", "cause", "severity")[3:] == [
        ("Seal", "Scored", 10),
        ("Seal (2)", "Aged", 3),
    ]
    assert reached(project, "Aged") == {"Leaks", "Loses water", "Puddle"}
    assert reached(project, "Scored") == {"Leaks", "Loses fuel", "Fire"}
    assert read.report.ambiguous == {}


@pytest.mark.parametrize("stored", [1, 8])
def test_severity_is_inherited_through_faults_that_are_on_no_line(read, stored):
    chain = [
        fault("e", "Crash", "a", 8),
        fault("a", "No braking", "b", stored),
        fault("b", "No pressure", "m", stored),
        fault("m", "Hose bursts", "c", stored),
        fault("c", "Chafing", "", stored, state(3, 4)),
    ]
    project = read(document(faults=chain))
    assert seen(project, "mode", "effect", "rpn") == [("Hose bursts", "No pressure", 96)]
    assert reached(project, "Chafing") == {"Hose bursts", "No pressure", "No braking", "Crash"}
    project.set("Crash", severity=5)
    assert seen(project, "severity") == [(5,)]


def test_a_mode_without_causes_a_mode_without_effects_and_a_loop(read):
    project = read(
        document(
            faults=[
                *(fault("e", "Crash", "m bare", 8), fault("bare", "Pedal sticks")),
                *(
                    fault("m", "Hot", "n", states=state(2, 2)),
                    fault("n", "Drags", "m", states=state(3, 3)),
                ),
                *(fault("top", "Squeals", "c", 3), fault("c", "Dust", states=state(4, 4))),
            ]
        )
    )
    assert sorted(seen(project, "mode", "cause", "severity"), key=str) == [
        ("Drags", "Hot", 8),
        ("Hot", "Drags", 8),
        ("Pedal sticks", None, 8),
        ("Squeals", "Dust", 3),
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (state(2, 3), state(12, 3), "snap: occurrence 12 is not a whole number from 1 to 10"),
        (state(2, 3), state("high", 3), "snap: the rating 'high' is not a whole number"),
        (
            '<FM-FAULT ID="snap"',
            '<FM-FAULT ID="other"',
            "stuck: its cause 'snap' is not in the file",
        ),
        ('<FM-FAULT ID="snap"', '<FM-FAULT ID="brush"', "brush: two FM-FAULT have this ID"),
        ("</MSRFMEA>", "", "not valid XML"),
        ("MSRFMEA>", "Workbook>", "not MSR FMEA XML"),
    ],
)
def test_a_fault_in_the_file_is_named(local, tmp_path, old, new, words):
    (tmp_path / "net.xml").write_text(WINDOW.replace(old, new), encoding="latin-1")
    with pytest.raises(InputError) as raised:
        local.import_files(tmp_path / "net.xml", "net")
    assert words in str(raised.value)


def test_a_plain_export_gives_the_same_lines(pump, local, tmp_path):
    file = pump.export(tmp_path / "out.xml", plain=True)
    root = ElementTree.parse(file).getroot()
    defined = [node.get("ID") for node in root.iter() if node.get("ID")]
    assert len(defined) == len(set(defined)) and root.find("ADMIN-DATA") is None
    assert {node.get("ID-REF") for node in root.iter()} <= {None, *defined}
    local.import_files(file, "copy")
    keys = (
        "item_path",
        "function",
        "mode",
        "effect",
        "cause",
        "severity",
        "rpn",
        "prevention_control",
        "detection_control",
        "revised_occurrence",
        "revised_detection",
    )
    assert seen(local.project("copy"), *keys) == seen(pump, *keys)
    assert actions(local.project("copy")) == actions(pump)


def test_a_plain_export_keeps_the_chains_of_several_levels(sensor, local, tmp_path):
    local.import_files(sensor.export(tmp_path / "out.xml", plain=True), "copy")
    # The format gives a mode's effects to all its causes: here those of EL2 to EL1.
    expected = reached(sensor, "Cable cut") | {"Wrong value of velocity"}
    assert reached(local.project("copy"), "Cable cut") == expected


def test_edits_in_our_own_file_become_edits(kb, pump, tmp_path):
    before, file = lines(pump), pump.export(tmp_path / "out.xml")
    rewrite(file, "Blades worn", "Blades erode")
    rewrite(
        file,
        "<FM-OCCURRENCE-TASKS><RISK-PRIORITY-FACTOR>6<",
        "<FM-OCCURRENCE-TASKS><RISK-PRIORITY-FACTOR>2<",
    )
    rewrite(file, "<FM-ACTION-STATE>OPEN", "<FM-ACTION-STATE>COMPLETED")
    kb.import_files(file)
    assert changes(before, lines(pump)) == {
        ("L4", "cause"): "Blades erode",
        ("L5", "occurrence"): 2,
    }
    assert [action[-1] for action in sorted(actions(pump))] == ["done", "open"]
    assert not kb.import_files(file).changed
