import pytest

from fmea_graph import InputError, NotFoundError
from tests.catalog.sheets import above, column, records, states

UPPER = "No,Item,Failure mode,Effect,S,Cause,O,D\nU1,Cooling,Runs hot,{},{},No flow,2,2\n"


def test_a_copy_has_the_entrys_lines_with_default_severities(boat):
    assert column(boat, "severity") == {"P1": 7, "P2": 9, "S1": 7}
    assert column(boat, "rpn") == {"P1": 84, "P2": 90, "S1": 126}
    assert set(column(boat, "stated_severity").values()) == {None}
    assert column(boat, "item_path")["S1"] == ["Pump", "Seal"]
    assert column(boat, "prevention_control")["P1"] == "Service plan"
    assert states(boat) == []


@pytest.mark.parametrize("severity", [4, 10])
@pytest.mark.parametrize("upper_first", [True, False])
def test_the_projects_upper_level_sets_the_severity(kb, parts, sheet, severity, upper_first):
    steps = [
        lambda: sheet("boat", "upper.csv", UPPER.format("Stops", severity)),
        lambda: kb.catalog_use("parts", "boat"),
    ]
    for step in steps if upper_first else reversed(steps):
        step()
    assert column(kb.project("boat"), "severity") == {
        "U1": severity,
        "P2": severity,
        "P1": 7,
        "S1": 7,
    }


def test_an_effect_that_the_project_states_counts_for_all_levels(boat, sheet):
    sheet("boat", "upper.csv", "No,Failure mode,Effect,S\nU1,Hull holed,floor floods.,3\n")
    assert column(boat, "severity") == {"P1": 3, "P2": 9, "S1": 3, "U1": 3}


def test_the_default_returns_when_the_link_goes(boat):
    boat.add_line("Bilge fills", label="U1", effect="Wet feet", severity=2)
    boat.link("P1", "U1")
    assert column(boat, "severity")["S1"] == 2
    boat.unlink("P1", "U1")
    assert column(boat, "severity")["S1"] == 7


def test_each_use_has_its_own_name_labels_and_chain(kb, boat):
    kb.catalog_use("parts", "boat")
    kb.catalog_use("parts", "boat", "Pump", parent="Hull / Bilge", name="Spare")
    paths = column(boat, "item_path")
    assert paths["S1.2"] == ["Pump 2", "Seal"]
    assert paths["S1.3"] == ["Hull", "Bilge", "Spare", "Seal"]
    assert [above(boat, line) for line in ("S1", "S1.2", "S1.3")] == [["P1"], ["P1.2"], ["P1.3"]]


@pytest.mark.parametrize("uses", [1, 2, 3])
def test_joins_by_effect_and_by_hand_stay_inside_each_copy(kb, plant, sheet, uses):
    rows = "B1,Pump,Bearing rough,No flow,Dirt\nB2,Pump,Shaft bent,,Bearing rough\n"
    sheet("plant", "bearing.csv", "No,Item,Failure mode,Effect,Cause\n" + rows)
    plant.link("B2", "P1")
    plant.catalog_publish("parts", "Pump")
    for _ in range(uses):
        kb.catalog_use("parts", "boat")
    boat = kb.project("boat")
    for project, ending in [
        (kb.project("parts"), ""),
        *((boat, e) for e in ["", ".2", ".3"][:uses]),
    ]:
        # B2's cause is on the sheet of B1's mode, so the two were never joined.
        assert above(project, f"B1{ending}") == [f"P2{ending}"]
        assert above(project, f"B2{ending}") == [f"P1{ending}"]
        assert [end.name for end in project.trace_up(f"B1{ending}").ends] == ["Engine overheats"]
        assert column(project, "severity")[f"B1{ending}"] == 9


def test_a_use_keeps_the_joins_that_it_would_make_ambiguous(kb, parts, sheet):
    sheet("boat", "upper.csv", UPPER.format("Stops", 4))
    lower = "No,Item,Failure mode,Effect\nF1,Filter,No flow,\nF2,Mesh,Clogged,No flow\n"
    boat = sheet("boat", "filter.csv", lower)
    sheet("boat", "hose.csv", "No,Item,Failure mode,Effect\nH1,Hose,Kinked,No flow\n")
    report = kb.catalog_use("parts", "boat")
    assert above(boat, "F1") == ["U1"]
    assert above(boat, "H1") == ["F1", "U1"]
    assert above(boat, "P2") == []
    assert column(boat, "severity")["H1"] == 4
    assert any("keep the joins" in note and "U1, H1" in note for note in report.notes)


def test_an_entry_joins_an_existing_item_without_repeating_its_lines(kb, parts, sheet):
    rows = "No,Item,Function,Failure mode,Effect,S,Cause\nM1,Feed,Move water,leaks,Floor floods,4,"
    mill = sheet("mill", "mill.csv", rows + "Seal worn\n")
    report = kb.catalog_use("parts", "mill", name="feed")
    assert column(mill, "item_path") == {"M1": ["Feed"], "P2": ["Feed"], "S1": ["Feed", "Seal"]}
    assert "Left out 1 line that it has already." in report.notes
    assert column(mill, "severity")["S1"] == 4
    assert states(mill) == []
    with pytest.raises(InputError, match="has all of that already"):
        kb.catalog_use("parts", "mill", name="Feed")


def test_single_lines_follow_their_own_changes_only(kb, parts):
    kb.catalog_use("parts", "boat", lines="P2", name="Bilge pump")
    parts.add_line("Noisy", item="Pump")
    parts.set("P2", detection=2)
    assert column(kb.project("boat"), "item") == {"P2": "Bilge pump"}
    assert states(kb.project("boat")) == [("P2", "changed", True)]


def test_items_functions_and_interfaces_without_lines_come_along(kb, plant):
    plant.add_item("Shaft", parent="Pump")
    plant.add_function("Shaft", "Carry torque")
    plant.add_interface("Shaft", "Seal", "Friction")
    plant.add_interface("Pump", "Valve", "Water")
    plant.catalog_publish("parts", "Pump")
    kb.catalog_use("parts", "boat", name="Bilge pump")
    boat = kb.project("boat")
    tree = str(records(boat.structure()))
    assert [word in tree for word in ("Carry torque", "Friction", "Valve")] == [True, True, False]
    boat.remove("Shaft", kind="item")
    kb.project("parts").add_function("Pump", "Stay quiet")
    assert [row["message"] for row in records(boat.catalog_status())] == ["function Stay quiet"]


def test_ratings_on_another_scale_are_left_out(kb, parts):
    kb.add_project("boat")
    boat = kb.project("boat")
    kb.set_profile("1-5", "boat")
    report = kb.catalog_use("parts", "boat")
    for rating in ("severity", "occurrence", "detection"):
        assert set(column(boat, rating).values()) == {None}
    assert "Severity runs from 1 to 10 in 'parts' and from 1 to 5 in 'boat'" in " ".join(
        report.notes
    )
    boat.set("P1", occurrence=2)
    impact = parts.impact("P1", occurrence=4, apply=True)
    assert [(r.project, "from 1 to 5" in r.reason) for r in impact.review] == [("boat", True)]
    assert states(boat) == []


def test_a_new_project_and_a_new_catalogue_take_the_givers_profile(kb, sheet):
    small = sheet("small", "s.csv", "No,Item,Failure mode,Effect,S,O,D\nA,Fan,Stops,Heat,4,2,3\n")
    kb.set_profile("1-5", "small")
    small.catalog_publish("fans")
    kb.catalog_use("fans", "oven")
    assert column(kb.project("oven"), "rpn") == {"A": 24}
    assert set(kb.projects()["profile"]) == {"1-5"}


def test_an_ordinary_project_can_be_copied_and_followed(kb, plant):
    report = kb.catalog_use("plant", "boat", "Valve")
    assert "--kind catalog" in report.notes[-1]
    impact = plant.impact("Scale", occurrence=5, apply=True)
    assert [change.project for change in impact.changed] == ["plant", "boat"]
    assert states(kb.project("boat")) == [("V1", "changed", True)]


def test_a_plain_list_of_causes_joins_the_projects_causes(kb, plant, sheet):
    sheet("causes", "causes.csv", "Cause\nScale\nFrost\n", kind="catalog")
    kb.catalog_use("causes", "plant")
    rows = records(plant.lines())
    assert [(row["mode"], row["severity"]) for row in rows[-2:]] == [("Scale", 5), ("Frost", None)]


def test_a_dry_run_and_a_refusal_write_nothing(kb, parts):
    revision = kb.revision
    assert len(kb.catalog_use("parts", "boat", dry_run=True).changed) == 3
    with pytest.raises(NotFoundError, match=r"no item 'Pmup'[\s\S]*Pump"):
        kb.catalog_use("parts", "boat", "Pmup")
    with pytest.raises(NotFoundError, match=r"no catalogue 'prats'[\s\S]*parts"):
        kb.catalog_use("prats", "boat")
    with pytest.raises(InputError, match="cannot use itself"):
        kb.catalog_use("parts", "parts")
    with pytest.raises(InputError, match="needs a name"):
        kb.catalog_use("parts", "boat", name=" ")
    with pytest.raises(InputError, match="not part of 'Pump / Seal'"):
        kb.catalog_use("parts", "boat", "Seal", lines="P1")
    assert kb.revision == revision


def test_lines_with_a_bare_item_name_are_said_to_move_to_the_copy(kb, parts, sheet):
    boat = sheet("boat", "own.csv", "No,Item,Failure mode\nX1,Seal,Fitted askew\n")
    report = kb.catalog_use("parts", "boat")
    assert column(boat, "item_path")["X1"] == ["Pump", "Seal"]
    assert any(note.startswith("Moved") and "X1" in note for note in report.notes)
