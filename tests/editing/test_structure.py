"""Projects, items, functions and interfaces; renaming, merging and removing."""

from datetime import date

import pytest

from fmea_graph import AmbiguousError, InputError, NotFoundError
from tests.editing.reads import paths, rows, severities


def node_ids(project):
    return [(n["id"], n["mode_id"], n["cause_id"], n["effect_ids"]) for n in rows(project).values()]


def test_a_project_has_a_name_a_kind_and_a_header(kb):
    header = {"Design lead": "Design", "Plant": "North", "key-date": date(2027, 3, 31)}
    kb.add_project(" Line  4 ", kind="Process", header=header)
    project = kb.project("line 4")
    project.set_project(name="Line 5", kind="service", header={"plant": None, "revision": 2})
    (row,) = kb.projects().records()
    assert (project.name, row["name"], row["kind"]) == ("Line 5", "Line 5", "service")
    assert row["header"] == {"design_lead": "Design", "key_date": "2027-03-31", "revision": "2"}
    for call, message in [
        (lambda: kb.add_project("LINE 5"), "already"),
        (lambda: kb.add_project(""), "cannot be blank"),
        (lambda: kb.add_project("x", kind="other"), "one of system, design"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_a_project_becomes_a_catalogue_and_its_copies_then_have_versions(kb, pump):
    kb.catalog_use("pump", "boat")
    pump.set_project(kind="catalog")
    assert {p["name"]: p["version"] for p in kb.projects().records()} == {"pump": 1, "boat": None}
    pump.set("L3", occurrence=6)
    boat = kb.project("boat")
    (row,) = boat.catalog_status().records()
    assert (row["latest"], row["occurrence_before"], row["occurrence_after"]) == (2, 3, 6)
    assert boat.catalog_update().change == kb.revision
    assert not boat.catalog_status().rows
    with pytest.raises(InputError, match="cannot become a project"):
        pump.set_project(kind="design")


@pytest.mark.parametrize(
    "ends", [("L1", "L3"), ("Lip nicked", "Seal leaks"), ("Lip nicked", "Wear")]
)
@pytest.mark.parametrize("name", ["pump", "assembly"])
def test_a_linked_project_becomes_a_catalogue_only_when_unlinked(kb, pump, name, ends):
    kb.add_project("assembly")
    assembly = kb.project("assembly")
    assembly.add_line("Lip nicked")
    assembly.link(*ends, to_project="pump")
    with pytest.raises(InputError, match=r"(?s)cannot become a catalogue.*of 'assembly'"):
        kb.project(name).set_project(kind="catalog")
    assembly.unlink(*ends, to_project="pump")
    assert kb.project(name).set_project(kind="catalog").change


def test_the_function_tree_has_no_loops(pump):
    pump.add_function("Seal", "Keep oil in")
    pump.set_function("Keep oil in", supports="Deliver oil")
    for upper in ("Keep oil in", "Deliver oil"):
        with pytest.raises(InputError, match="would support itself"):
            pump.set_function("Deliver oil", supports=upper)


def test_a_catalogue_is_edited_like_a_project_and_each_edit_is_a_version(kb):
    kb.add_project("parts", kind="catalog")
    kb.project("parts").add_line("Leaks", item="Seal", occurrence=3)
    kb.project("parts").set("L1", occurrence=4)
    assert kb.projects().records()[0]["version"] == 3


def test_the_structure_reads_as_a_tree(pump):
    pump.add_item("I/O board")
    pump.add_item("Seal / Lip")
    added = pump.add_function("Seal", "Keep oil in")
    pump.set_function("Keep oil in", supports="Pump / Deliver oil")
    pump.add_interface("I/O board", "Seal", "Heat")
    top, seal, lip, board = pump.structure().records()
    assert paths(pump) == ["Pump", "Pump / Seal", "Pump / Seal / Lip", "I/O board"]
    assert (top["lines"], lip["depth"], lip["parent_id"]) == (2, 2, seal["id"])
    assert [(m["name"], m["severity"]) for m in top["functions"][0]["modes"]] == (
        [("No flow", 9), ("Low flow", 4)]
    )
    upper = [top["functions"][0]["id"]]
    assert seal["functions"][1] == (
        {"id": added.id, "name": "Keep oil in", "supports": upper, "modes": []}
    )
    assert board["interfaces"] == [{"to_id": seal["id"], "to": "Pump / Seal", "name": "Heat"}]
    pump.remove_interface("Seal", "I/O board")
    assert pump.structure().records()[3]["interfaces"] == []


def test_namesakes_need_their_path(pump):
    pump.add_item("Valve / Seal")
    with pytest.raises(AmbiguousError, match="fits 2 items"):
        pump.add_line("Cracks", item="Seal")
    pump.add_line("Cracks", item="Valve > Seal")
    pump.set_item("Pump / Seal", parent="")
    assert [rows(pump)[n]["item_path"] for n in ("L3", "L4")] == [("Seal",), ("Valve", "Seal")]


def test_renaming_and_moving_keep_every_id_and_stand_after_an_import(kb, sensor, sheets):
    before = node_ids(sensor)
    sensor.add_item("Sensor")
    sensor.set_item("Cogwheel", name="Tone wheel", parent="Sensor")
    sensor.set_function("Determine wheel speed", name="Measure speed")
    sensor.set_function("Measure speed", item="Sensor")
    sensor.set("Cable cut", name="Cable severed")
    sensor.set("Velocity cannot be determined", name="No velocity")
    assert kb.import_files(sheets, "abs").conflicts == []
    lines = rows(sensor)
    assert node_ids(sensor) == before
    assert lines["CL1"]["item_path"] == lines["DL2"]["item_path"] == ("Sensor", "Tone wheel")
    assert (lines["EL2"]["item"], lines["EL2"]["function"]) == ("Sensor", "Measure speed")
    assert (lines["DL3"]["cause"], lines["CL3"]["mode"]) == ("Cable severed",) * 2
    assert {lines[label]["effect"] for label in ("EL1", "SL3", "DL4")} == {"No velocity"}


def test_a_rename_to_an_ambiguous_text_keeps_the_join(pump):
    pump.add_line("Drips", item="Pump / Hose")
    pump.set("Seal leaks", name="Drips")
    assert severities(pump, "L3", "L4") == [9, None]


def test_a_place_that_is_taken_or_impossible_is_refused(pump):
    pump.add_item("Pump / Shaft")
    for call, message in [
        (lambda: pump.set_item("Shaft", name="seal"), "merge them"),
        (lambda: pump.set_item("Pump", parent="Seal"), "under itself"),
        (lambda: pump.set("Low flow", name="No flow"), "merge them"),
        (lambda: pump.add_interface("Seal", "Seal"), "two different items"),
        (lambda: pump.merge("Pump", "Seal", kind="item"), "lies under"),
        (lambda: pump.merge("Noise", "Wear"), "different roles"),
        (lambda: pump.merge("Seal leaks", "No flow"), "On line L1 one of the two leads"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_merged_effects_share_one_severity(pump):
    pump.merge("Engine seizes", "Noise")
    assert severities(pump, "L1", "L2", "L3") == [4, 4, 4]
    assert rows(pump)["L1"]["effect_ids"] == rows(pump)["L2"]["effect_ids"]


def test_a_merged_mode_brings_its_lines_and_links(pump):
    pump.add_line("Oil seeps", item="Gasket", cause="Ageing")
    pump.link("Oil seeps", "Noise")
    pump.set("Engine seizes", severity=2)
    pump.merge("Oil seeps", "Seal leaks")
    lines = rows(pump)
    assert lines["L4"]["mode_id"] == lines["L3"]["mode_id"]
    assert severities(pump, "L3", "L4") == [4, 4]
    assert paths(pump) == ["Pump", "Pump / Seal"]


def test_a_cause_merges_into_a_mode_of_its_own_sheet(kb, tmp_path):
    sheet = tmp_path / "one.csv"
    sheet.write_text("Failure mode,Effect,S,Cause\nStops,Late,8,Belt torn\nBelt snaps,,2,Age\n")
    kb.import_files(sheet, "one", continue_blanks=False)
    project = kb.project()
    project.merge("Belt torn", "Belt snaps")
    assert (rows(project)["L1"]["cause"], severities(project, "L2")) == ("Belt snaps", [8])


def test_merged_items_pool_their_parts_functions_and_interfaces(pump):
    pump.add_line("no flow", item="Oil pump", function="Deliver oil", cause="Shaft breaks")
    pump.add_line("Hardens", item="Oil pump / Seal")
    pump.add_item("Oil pump / Shaft")
    pump.add_item("Engine")
    pump.add_interface("Engine", "Oil pump", "Torque")
    pump.merge("Oil pump", "Pump", kind="item")
    lines = rows(pump)
    assert paths(pump) == ["Pump", "Pump / Seal", "Pump / Shaft", "Engine"]
    assert lines["L4"]["mode_id"] == lines["L1"]["mode_id"]
    assert lines["L5"]["item_path"] == ("Pump", "Seal")
    assert pump.structure().records()[3]["interfaces"][0]["to"] == "Pump"


@pytest.mark.parametrize(
    ("name", "kind", "gone"),
    [
        ("DL3", None, ["DL3"]),
        ("Cable cut", None, ["DL3", "CL3"]),
        ("Cogwheel", "item", ["DL1", "DL2", "CL1", "CL2"]),
        ("Determine wheel speed", "function", ["EL1", "EL2"]),
    ],
)
def test_a_removal_shows_what_goes_and_stands_after_an_import(kb, sensor, sheets, name, kind, gone):
    before = rows(sensor)
    preview = sensor.remove(name, kind=kind, dry_run=True)
    assert [change.line for change in preview.changed if not change.after] == gone
    assert rows(sensor) == before
    assert sensor.remove(name, kind=kind).differences == preview.differences
    kb.import_files(sheets, "abs")
    assert list(rows(sensor)) == [label for label in before if label not in gone]


def test_a_removed_effect_is_struck_from_its_lines(pump):
    pump.remove("Engine seizes")
    assert (rows(pump)["L1"]["effect"], severities(pump, "L1", "L3")) == (None, [None, None])


def test_a_removed_source_can_be_imported_afresh(kb, sensor, sheets):
    sensor.remove("1-effect.csv", kind="source")
    assert (len(rows(sensor)), severities(sensor, "CL3")) == (15, [None])
    kb.import_files(sheets[0], "abs")
    assert (len(rows(sensor)), severities(sensor, "CL3")) == (20, [10])


def test_a_removed_project_takes_its_severity_with_it(kb, pump):
    kb.add_project("assembly")
    assembly = kb.project("assembly")
    assembly.add_line("Seal nicked")
    assembly.link("L1", "Seal leaks", to_project="pump")
    edit = kb.remove_project("pump")
    assert [(c.project, c.after.severity) for c in edit.changed if c.after] == [("assembly", None)]
    with pytest.raises(NotFoundError):
        pump.lines()
