import pytest

from fmea_graph import ConflictError, InputError
from tests.catalog.sheets import PUMP_DESIGN, above, column, records, states


def test_an_update_merges_field_by_field(kb, parts, boat):
    boat.set("P1", detection=2, extra={"Owner": "Design"})
    parts.set("P1", occurrence=5, cause="Seal lip worn", extra={"Source": "Field"})
    assert column(boat, "rpn")["P1"] == 7 * 3 * 2
    status = records(boat.catalog_status())[0]
    assert (status["rpn_before"], status["rpn_after"]) == (42, 70)
    assert boat.catalog_update().conflicts == []
    assert (column(boat, "rpn")["P1"], column(boat, "cause")["P1"]) == (70, "Seal lip worn")
    assert column(boat, "extra")["P1"] == {"Owner": "Design", "Source": "Field"}
    revision = kb.revision
    assert boat.catalog_update().changed == []
    assert (states(boat), kb.revision) == ([], revision)


@pytest.fixture
def contested(parts, boat):
    boat.set("P1", occurrence=1)
    parts.set("P1", occurrence=6, detection=3)
    boat.catalog_update()
    return boat


def test_a_conflict_stands_and_the_rest_of_the_line_is_taken(contested, parts):
    assert column(contested, "rpn")["P1"] == 7 * 1 * 3
    assert states(contested) == [("P1", "conflict", False)]
    assert len(contested.catalog_update().conflicts) == 1
    parts.set("P1", occurrence=7)
    assert states(contested) == [("P1", "conflict", True)]


@pytest.mark.parametrize(("prefer", "occurrence"), [("catalog", 6), ("local", 1)])
def test_a_conflict_is_settled_either_way(contested, prefer, occurrence):
    contested.catalog_update(lines="P1", prefer=prefer)
    assert (column(contested, "occurrence")["P1"], states(contested)) == (occurrence, [])


def test_editing_the_field_settles_its_conflict(contested):
    contested.set("P1", occurrence=4)
    assert states(contested) == []


def test_preferring_the_catalogue_leaves_other_local_changes(contested):
    contested.set("P2", occurrence=8)
    contested.catalog_update(prefer="catalog")
    assert column(contested, "occurrence") == {"P1": 6, "P2": 8, "S1": 3}


def test_a_new_default_severity_counts_only_where_the_project_has_none(kb, parts, boat, sheet):
    mill = sheet("mill", "upper.csv", "No,Failure mode,Effect,S,Cause\nU1,Stops,Delay,4,Leaks\n")
    kb.catalog_use("parts", "mill")
    impact = parts.impact("Floor floods", severity=5, apply=True)
    changed = [(change.project, change.line, change.after.severity) for change in impact.changed]
    assert changed == [("parts", "P1", 5), ("parts", "S1", 5), ("boat", "P1", 5), ("boat", "S1", 5)]
    assert [(r.project, r.line) for r in impact.review] == [("mill", "P1"), ("mill", "S1")]
    assert column(boat, "severity")["S1"] == 7
    boat.catalog_update()
    mill.catalog_update()
    assert (column(boat, "severity")["S1"], column(mill, "severity")["S1"]) == (5, 4)


def test_status_shows_the_projects_own_lines_that_inherit(parts, boat):
    boat.add_line("Sand in water", label="W1", item="Intake", occurrence=2, detection=2)
    parts.set("Floor floods", severity=10)
    row = records(boat.catalog_status())[-1]
    assert (row["line"], row["state"], row["rpn_before"], row["rpn_after"]) == (
        *("W1", "inherited"),
        *(28, 40),
    )


def test_added_lines_arrive_where_the_copy_is_now(kb, parts, boat):
    kb.catalog_use("parts", "boat", name="Spare")
    boat.add_item("Hull")
    boat.set_item("Pump", name="Bilge pump", parent="Hull")
    boat.set_item("Bilge pump / Seal", name="Lip seal")
    parts.add_line("Sand in water", label="S2", item="Pump / Seal", cause="No strainer")
    parts.add_line("Impeller broken", label="I1", item="Pump / Impeller")
    assert [state for _, state, _ in states(boat)].count("added") == 4
    boat.catalog_update()
    paths = column(boat, "item_path")
    assert paths["S2"] == paths["S1"] == ["Hull", "Bilge pump", "Lip seal"]
    assert paths["I1"] == ["Hull", "Bilge pump", "Impeller"]
    assert paths["I1.2"] == ["Spare", "Impeller"]
    assert [above(boat, line) for line in ("S2", "S2.2")] == [["P1", "S1"], ["P1.2", "S1.2"]]
    assert states(boat) == []


def test_a_rename_in_the_catalogue_yields_to_one_made_in_the_project(kb, parts, boat):
    kb.catalog_use("parts", "boat", name="Spare")
    boat.set_item("Spare / Seal", name="Lip seal")
    parts.set_item("Seal", name="Shaft seal")
    parts.set_item("Pump", name="Water pump")
    boat.catalog_update()
    paths = column(boat, "item_path")
    assert (paths["S1"], paths["S1.2"]) == (["Pump", "Shaft seal"], ["Spare", "Lip seal"])


def test_an_entry_is_followed_through_a_rename_in_its_sheet(kb, sheet):
    sheet("parts", "parts.csv", PUMP_DESIGN, kind="catalog")
    kb.catalog_use("parts", "boat", "Valve")
    edited = PUMP_DESIGN.replace("Valve", "Tap") + "V2,Tap,Shut off,Drips,Stain,2,Wear,5,,2\n"
    sheet("parts", "parts.csv", edited)
    kb.project("boat").catalog_update()
    assert column(kb.project("boat"), "item") == {"V1": "Valve", "V2": "Valve"}


def test_a_reworded_mode_stays_joined_to_the_project(parts, boat, sheet):
    sheet("boat", "upper.csv", "No,Failure mode,Effect,S,Cause\nU1,Stops,Delay,4,No flow\n")
    parts.set("No flow", name="Delivers no water")
    boat.catalog_update()
    assert column(boat, "mode")["P2"] == "Delivers no water"
    assert (above(boat, "P2"), column(boat, "severity")["P2"]) == (["U1"], 4)


def test_links_made_and_cut_in_the_catalogue_arrive(parts, boat):
    parts.link("S1", "P2")
    parts.unlink("Seal worn", "P1")
    boat.catalog_update()
    assert (above(boat, "S1"), column(boat, "severity")["S1"]) == (["P2"], 9)


def test_a_link_that_was_cut_in_the_project_stays_cut(parts, boat):
    boat.unlink("Seal worn", "P1")
    parts.set("P1", occurrence=5)
    boat.catalog_update()
    assert above(boat, "S1") == []


def test_a_line_that_was_removed_here_stays_removed(parts, boat):
    boat.remove("P2")
    parts.set("P2", occurrence=9)
    boat.catalog_update()
    assert (list(column(boat, "id")), states(boat)) == (["P1", "S1"], [])


def test_a_line_that_the_catalogue_dropped_is_flagged_until_it_returns(kb, parts, boat):
    impact = parts.impact("S1", remove=True, apply=True)
    assert [(c.project, c.after) for c in impact.changed] == [("parts", None)]
    assert ("boat", "S1") in [(review.project, review.line) for review in impact.review]
    removal = kb.revision
    assert states(boat) == [("S1", "removed", True)]
    boat.catalog_update()
    assert (states(boat), above(boat, "S1")) == ([("S1", "removed", False)], ["P1"])
    kb.undo(removal)
    boat.catalog_update()
    assert (states(boat), len(boat.lines()), above(boat, "S1")) == ([], 3, ["P1"])


@pytest.mark.parametrize(("removed", "left"), [("keep", 3), ("delete", 0)])
def test_the_copies_of_a_removed_catalogue_are_kept_or_deleted(kb, boat, removed, left):
    kb.remove_project("parts")
    boat.catalog_update(prefer="catalog")
    assert [state[1:] for state in states(boat)] == [("removed", False)] * 3
    boat.catalog_update("parts", removed=removed)
    assert (len(boat.lines()), states(boat)) == (left, [])


def test_an_update_can_take_single_lines(parts, boat):
    parts.set(["P1", "P2"], occurrence=8)
    parts.add_line("Noisy", label="P3", item="Pump")
    added = records(boat.catalog_status())[-1]
    assert (added["state"], added["id"], added["mode"]) == ("added", None, "Noisy")
    boat.catalog_update(lines=["P2", added["catalog_line_id"]])
    assert column(boat, "occurrence") == {"P1": 3, "P2": 8, "S1": 3, "P3": None}
    assert states(boat) == [("P1", "changed", True)]


def test_undoing_an_update_brings_back_what_was_pending(kb, parts, boat):
    parts.add_line("Noisy", item="Pump")
    parts.remove("P2")
    parts.set("P1", occurrence=8)
    lines, status = records(boat.lines()), records(boat.catalog_status())
    boat.catalog_update()
    kb.undo()
    assert (records(boat.lines()), records(boat.catalog_status())) == (lines, status)


def test_another_entrys_change_leaves_a_copy_current(plant, boat):
    plant.catalog_publish("parts", "Valve")
    assert states(boat) == []


def test_bad_and_stale_updates_are_refused(kb, parts, boat):
    boat.add_line("Own", label="X1")
    with pytest.raises(InputError, match="X1 is not part of a copy"):
        boat.catalog_update(lines="X1")
    with pytest.raises(InputError, match="'catalog' or 'local'"):
        boat.catalog_update(prefer="theirs")
    parts.set("P1", occurrence=8)
    seen = kb.revision
    boat.set("P1", occurrence=1)
    with pytest.raises(ConflictError):
        boat.catalog_update(prefer="catalog", based_on=seen)


def test_a_copy_that_was_exported_and_read_back_still_follows(kb, parts, boat, tmp_path):
    boat.remove("P2")
    boat.export(tmp_path / "boat.yaml")
    kb.import_files(tmp_path / "boat.yaml", "yacht")
    parts.set("P1", occurrence=8)
    yacht = kb.project("yacht")
    yacht.catalog_update()
    assert column(yacht, "occurrence") == {"P1": 8, "S1": 3}
    assert column(boat, "occurrence") == {"P1": 3, "S1": 3}


def test_an_entry_that_was_removed_and_published_anew_is_not_doubled(plant, parts, boat):
    boat.set("P1", detection=1)
    parts.remove("Pump", kind="item")
    boat.catalog_update()
    plant.set("P1", occurrence=5)
    plant.catalog_publish("parts", "Pump")
    boat.catalog_update()
    assert column(boat, "rpn") == {"P1": 7 * 5 * 1, "P2": 90, "S1": 126}
    assert (states(boat), above(boat, "S1")) == ([], ["P1"])


def test_a_cause_that_was_replaced_in_the_project_stays_unjoined(parts, boat):
    boat.set("P1", cause="Casing cracked")
    parts.set("Seal worn", name="Seal lip worn")
    assert [found.line for found in boat.catalog_update().conflicts] == ["P1"]
    assert above(boat, "S1") == []
    boat.catalog_update(prefer="catalog")
    assert (column(boat, "cause")["P1"], above(boat, "S1")) == ("Seal lip worn", ["P1"])


def test_a_reworded_cause_that_leaves_the_projects_lower_level_is_reported(parts, boat):
    boat.add_line("Sand in water", label="W1", item="Intake")
    parts.set("S1", cause="Grit in water")
    assert states(boat) == [("S1", "changed", True), ("W1", "inherited", True)]
    assert boat.catalog_update().notes == [
        "No longer joined to a failure mode, as their texts changed: S1."
    ]
