"""Links made and cut by hand."""

import pytest
from msgspec.structs import replace

from fmea_graph import InputError
from fmea_graph.model.profile import Scale
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.graph.database import Database
from tests.editing.reads import rewrite, rows, severities


@pytest.fixture
def assembly(kb, sensor):
    kb.add_project("assembly", kind="process")
    project = kb.project("assembly")
    project.add_line("Cable nicked", item="Fit cable", cause="Blunt tool", occurrence=4)
    return project


@pytest.mark.parametrize("upper", ["L1", "No flow", "Engine seizes"])
@pytest.mark.parametrize(("lower", "both"), [("L4", False), ("Shaft bends", True)])
def test_a_line_or_a_mode_takes_the_upper_severity_until_unlinked(pump, lower, both, upper):
    pump.add_line("Shaft bends", cause="Overload")
    pump.add_line("Shaft bends", cause="Bad steel")
    pump.link(lower, upper)
    assert severities(pump, "L4", "L5") == [9, 9 if both else None]
    assert "already" in pump.link(lower, upper).notes[0]
    pump.unlink(lower, upper)
    assert severities(pump, "L4", "L5") == [None, None]
    assert pump.unlink(lower, upper).notes[0].startswith("There is no link")


def test_one_line_can_leave_the_link_of_its_mode(pump):
    pump.add_line("Shaft bends", cause="Overload")
    pump.add_line("Shaft bends", cause="Bad steel")
    pump.link("Shaft bends", "No flow")
    pump.unlink("L5", "No flow")
    assert severities(pump, "L4", "L5") == [9, None]
    pump.link("L5", "No flow")
    assert severities(pump, "L4", "L5") == [9, 9]


def test_a_mode_can_stand_for_a_cause_in_other_words(pump):
    pump.add_line("Mesh blocked", item="Filter")
    pump.link("Mesh blocked", "Filter clogged")
    assert (rows(pump)["L2"]["cause"], severities(pump, "L4")) == ("Filter clogged", [4])
    pump.set("L2", cause="Cold oil")
    assert severities(pump, "L4") == [None]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("other_end", ["L1", "Seal leaks"])
def test_a_link_settles_an_ambiguous_join(pump, other_end, order):
    pump.add_line("Seal leaks", item="Valve")
    assert severities(pump, "L3", "L4") == [None, None]
    lines = rows(pump)
    other_end = lines["L1"]["cause_id"] if order < 0 and other_end != "L1" else other_end
    pump.link(*[lines["L4"]["mode_id"], other_end][::order])
    assert severities(pump, "L1", "L3", "L4") == [9, None, 9]


def test_a_cause_linked_to_another_mode_gets_a_line_there(pump):
    edit = pump.link("Wear", "Low flow")
    line = rows(pump)["L4"]
    assert (line["id"], line["mode"], line["cause"]) == (edit.id, "Low flow", "Wear")
    assert (line["severity"], line["occurrence"]) == (4, None)
    pump.unlink("Wear", "Low flow")
    assert rows(pump)["L4"]["cause"] is None


def test_a_cause_or_an_effect_stands_for_its_lines(pump):
    pump.link("Filter clogged", "Engine seizes")
    assert severities(pump, "L2") == [9]
    pump.unlink("Filter clogged", "Engine seizes")
    pump.link("Noise", "No flow")
    assert severities(pump, "L2") == [9]
    pump.unlink("Noise", "No flow")
    assert severities(pump, "L2") == [4]


def test_a_cut_join_stays_cut_after_an_import_and_can_be_made_again(kb, sensor, sheets):
    sensor.unlink("Cable cut", "DL3")
    rewrite(sheets[2], "Cable cut,2", "Cable cut,3")
    kb.import_files(sheets, "abs")
    assert severities(sensor, "CL3", "DL3") == [None, 10]
    sensor.link("Cable cut", "Cable cut")
    assert severities(sensor, "CL3") == [10]


def test_an_unlinked_effect_leaves_no_severity_behind(kb, sensor, sheets):
    sensor.unlink("EL3", "Vehicle becomes unstable")
    kb.import_files(sheets, "abs")
    assert (rows(sensor)["EL3"]["effect"], severities(sensor, "EL3")) == (None, [None])


def test_a_cut_cause_does_not_come_back_as_a_next_higher_effect(pump):
    pump.set("L3", effect="No flow")
    pump.unlink("Seal leaks", "No flow")
    assert severities(pump, "L3") == [None]


def test_unlink_tells_of_the_ways_that_remain(sensor):
    edit = sensor.unlink("DL3", "Velocity cannot be determined")
    assert edit.notes == [
        "DL3 still reaches 'Velocity cannot be determined' through line SL3.",
    ]
    sensor.unlink("DL3", "SL3")
    assert severities(sensor, "DL3", "CL3") == [8, 8]


def test_one_line_cannot_cut_what_holds_for_its_whole_mode(pump):
    pump.add_line("Seal leaks", item="Seal", cause="Heat")
    with pytest.raises(InputError, match="Unlink 'Seal leaks' instead"):
        pump.unlink("L4", "L1")


def test_severity_traces_and_impact_cross_from_design_to_process(kb, sensor, assembly, sheets):
    assembly.link("Cable nicked", "Cable cut", to_project="abs")
    kb.import_files(sheets, "abs")
    assert severities(assembly, "L1") == [10]
    assert "Velocity cannot be determined" in str(
        assembly.trace_up("Blunt tool").to_networkx().nodes(True)
    )
    assert "Blunt tool" in str(sensor.trace_down("Velocity cannot").to_networkx().nodes(True))
    changed = sensor.impact("Velocity cannot", severity=9).changed
    assert ("assembly", "L1", 9) in [(c.project, c.line, c.after.severity) for c in changed]


def test_a_process_line_does_not_rate_the_designs_effect(sensor, assembly):
    assembly.link("L1", "Vehicle becomes unstable", to_project="abs")
    assembly.set("L1", severity=10)
    assert severities(sensor, "EL3") + severities(assembly, "L1") == [9, 10]


def test_links_across_scales_and_to_catalogues_are_refused(kb, store, assembly):
    kb.add_project("parts", kind="catalog")
    kb.project("parts").add_line("Frays")
    with pytest.raises(InputError, match="catalogue cannot be linked"):
        assembly.link("L1", "Frays", to_project="parts")
    with Database(store).change("profile") as draft:
        project = find_project(draft, "assembly")
        draft.update(project, profile=replace(project.profile, severity=Scale((1, 5))))
    with pytest.raises(InputError, match="from 1 to 5 and 'abs' from 1 to 10"):
        assembly.link("L1", "Cable cut", to_project="abs")


def test_a_loop_is_made_and_reported_but_a_link_to_itself_is_not(pump):
    assert "closes a loop" in pump.link("L1", "L3").notes[0]
    for names in [("L1", "L1"), ("L1", "No flow"), ("No flow", "L1"), ("L3", "Wear")]:
        with pytest.raises(InputError):
            pump.link(*names)
