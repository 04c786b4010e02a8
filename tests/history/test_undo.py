"""Undo, of the latest change and of earlier ones."""

import pytest

from fmea_graph import ConflictError, NotFoundError
from tests.editing.reads import paths, rewrite, rows, severities


def test_undo_walks_back_and_undoing_an_undo_redoes(kb, sensor):
    for value in (3, 4):
        sensor.set("DL3", occurrence=value)
    kb.undo()
    second = kb.undo()
    assert (second.change, rows(sensor)["DL3"]["occurrence"]) == (5, 2)
    assert kb.undo(5).summary == "Redid change 2: Set line DL3: occurrence 3"
    assert rows(sensor)["DL3"]["occurrence"] == 3
    with pytest.raises(ConflictError, match="undone by change 4"):
        kb.undo(3)
    kb.undo()
    kb.undo()
    assert kb.projects().rows == []
    with pytest.raises(NotFoundError, match="nothing to undo"):
        kb.undo()


def test_an_earlier_change_goes_field_by_field(sensor):
    sensor.set("DL3", occurrence=5, extra={"Lot": "7"})
    sensor.set("DL3", detection=6, extra={"Plant": "North"})
    sensor.set("Velocity cannot", severity=9)
    sensor.undo(2)
    line = rows(sensor)["DL3"]
    assert (line["rpn"], line["extra"]) == (9 * 2 * 6, {"Plant": "North"})


def test_a_removed_line_returns_with_its_id_its_action_and_todays_severity(kb, sensor, sheets):
    before = rows(sensor)["DL3"]
    sensor.add_action("DL3", "Add a conduit")
    removal = sensor.remove("DL3")
    sensor.remove("DL1")
    sensor.set("Velocity cannot", severity=9)
    sensor.undo(removal.change)
    kb.import_files(sheets, "abs")
    lines = rows(sensor)
    assert (lines["DL3"]["id"], lines["DL3"]["mode_id"]) == (before["id"], before["mode_id"])
    assert (severities(sensor, "DL3", "CL3"), "DL1" in lines) == ([9, 9], False)
    assert len(sensor.actions("DL3").rows) == 1


def test_an_undone_import_keeps_later_edits_and_can_be_read_again(kb, sensor, sheets):
    rewrite(sheets[2], "Cable cut,2", "Cable cut,6")
    kb.import_files(sheets, "abs")
    sensor.set("DL3", detection=7)
    sensor.undo(2)
    assert rows(sensor)["DL3"]["rpn"] == 10 * 2 * 7
    assert not kb.import_files(sheets, "abs").conflicts
    assert rows(sensor)["DL3"]["rpn"] == 10 * 6 * 7


@pytest.mark.parametrize(
    ("first", "later", "reason"),
    [
        (
            lambda p: p.set("L3", occurrence=5),
            lambda p: p.set("L3", occurrence=6),
            "line L3 has another occurrence",
        ),
        (lambda p: p.set("L3", occurrence=5), lambda p: p.remove("L3"), "line L3 was removed"),
        (lambda p: p.add_line("Hums"), lambda p: p.add_action("L4", "Listen"), "action A1 of L4"),
        (lambda p: p.add_line("Hums"), lambda p: p.link("L2", "L4"), "line L2"),
        (
            lambda p: p.link("L2", "L3") and p.unlink("L2", "L3"),
            lambda p: p.remove("L3"),
            "line L3 was removed",
        ),
        (
            lambda p: p.set_item("Seal", name="Gasket"),
            lambda p: p.add_item("Pump / Seal"),
            "item 'Pump / Seal' has taken that name",
        ),
        (
            lambda p: p.set_item("Seal", name="Gasket"),
            lambda p: p.add_line("Tears", item="Gasket"),
            "line L4 was put under item 'Pump / Gasket'",
        ),
        (
            lambda p: p.add_item("Shaft"),
            lambda p: p.add_interface("Seal", "Shaft"),
            "item 'Pump / Seal' has a link",
        ),
    ],
)
def test_later_work_in_the_way_is_named(kb, pump, first, later, reason):
    number, obstacle = first(pump).change, later(pump).change
    with pytest.raises(ConflictError, match=f"{reason}.* since change {obstacle} by"):
        pump.undo(number)
    assert kb.revision == obstacle
    pump.undo(obstacle)
    pump.undo(number)


def test_an_item_stays_for_the_lines_that_came_since(pump):
    added = pump.add_item("Shaft")
    pump.add_line("Bends", item="Shaft")
    pump.undo(added.change)
    assert "Shaft" in paths(pump)


def test_a_projects_undo_passes_over_what_it_only_inherited(kb, pump):
    kb.add_project("assembly")
    assembly = kb.project("assembly")
    assembly.add_line("Seal nicked")
    linked = assembly.link("L1", "Seal leaks", to_project="pump")
    pump.set("Engine seizes", severity=8)
    assert assembly.undo().summary.startswith(f"Undid change {linked.change}")
    assert severities(pump, "L1") + severities(assembly, "L1") == [8, None]


def test_a_removed_project_returns_unless_its_name_was_taken(kb, sensor):
    before = rows(sensor)
    kb.remove_project("abs")
    kb.add_project("ABS")
    with pytest.raises(ConflictError, match="project 'ABS' has taken that name"):
        kb.undo(2)
    kb.project("ABS").set_project(name="Other")
    kb.undo(2)
    assert rows(sensor) == before


def test_a_handle_follows_an_undone_rename(pump):
    pump.set_project(name="Oil pump")
    pump.undo()
    assert (pump.name, len(pump.lines().rows)) == ("pump", 3)


def test_a_catalogues_version_only_rises(kb):
    kb.add_project("parts", kind="catalog")
    kb.project("parts").add_line("Leaks")
    versions = []
    for step in (kb.undo, lambda: kb.undo(3), lambda: kb.remove_project("parts") and kb.undo()):
        step()
        versions.append(kb.projects().records()[0]["version"])
    assert versions == [3, 4, 5]


@pytest.mark.parametrize("later_edit", [False, True])
def test_a_catalogue_update_is_undone_and_can_be_taken_again(kb, later_edit):
    kb.add_project("parts", kind="catalog")
    kb.add_project("pump")
    parts, pump = kb.project("parts"), kb.project("pump")
    parts.add_line("Leaks", item="Seal", cause="Wear", occurrence=3)
    kb.catalog_use("parts", "pump", item="Seal")
    parts.set("L1", occurrence=5)
    parts.add_line("Hardens", item="Seal", occurrence=2)
    pump.catalog_update()
    update = kb.revision
    if later_edit:
        pump.set("Leaks", detection=4)
    pump.undo(update)
    assert [line["occurrence"] for line in rows(pump).values()] == [3]
    pump.catalog_update()
    assert [line["occurrence"] for line in rows(pump).values()] == [5, 2]
    assert rows(pump)["L1"]["detection"] == (4 if later_edit else None)
