import pytest

from fmea_graph import InputError
from tests.catalog.sheets import PUMP_DESIGN, above, column, records, states, version


def test_an_entry_has_the_items_lines_and_the_project_stays_as_it_was(kb, plant):
    before = records(plant.lines(details=True))
    plant.catalog_publish("parts", "Pump")
    parts = kb.project("parts")
    assert column(parts, "rpn") == {"P1": 84, "P2": 90, "S1": 126}
    assert above(parts, "S1") == ["P1"]
    assert (version(kb), records(plant.lines(details=True))) == (1, before)


def test_an_inherited_severity_is_published_as_the_default(kb, plant):
    plant.set("Floor floods", severity=8)
    plant.catalog_publish("seals", "Seal", name="Lip seal")
    seals = kb.project("seals")
    assert (column(seals, "severity"), column(seals, "item_path")["S1"]) == (
        {"S1": 8},
        ["Lip seal"],
    )


def test_the_sensor_has_the_papers_severities_in_a_catalogue_and_in_a_copy(kb, examples):
    kb.import_files(sorted((examples / "wheel-speed-sensor").glob("*.csv")), "abs")
    kb.project("abs").catalog_publish("sensor")
    kb.catalog_use("sensor", "car")
    kb.catalog_use("sensor", "car")
    paper = {"SL1": 7, "SL3": 10, "SL4": 8, "SL7": 9, "DL1": 8, "DL2": 8, "DL3": 10, "DL4": 10}
    for name in ("sensor", "car"):
        assert paper.items() <= column(kb.project(name), "severity").items()
    assert above(kb.project("car"), "CL3.2") == ["DL3.2", "EL1.2", "EL5.2", "SL3.2", "SL5.2"]


def test_several_effects_keep_their_own_severities(kb, plant):
    plant.set("P1", other_effects=[("Short circuit", 10)])
    plant.catalog_publish("parts", "Pump")
    ends = kb.project("parts").trace_up("P1").ends
    assert {end.name: end.severity for end in ends} == {"Floor floods": 7, "Short circuit": 10}
    kb.catalog_use("parts", "boat")
    boat = kb.project("boat")
    assert column(boat, "severity")["P1"] == 10
    boat.set("Floor floods", severity=3)
    assert column(boat, "severity")["P1"] == 3


def test_publishing_the_same_again_makes_no_version(kb, plant, parts):
    revision = kb.revision
    for item in ("Pump", "Pump"):
        assert plant.catalog_publish("parts", item).changed == []
    assert kb.revision == revision


@pytest.mark.parametrize("items", [("Pump", None, "Pump"), (None, "Pump", None)])
def test_publishing_a_part_and_the_whole_makes_no_duplicates(kb, plant, items):
    for occurrence, item in enumerate(items, 4):
        plant.set("P1", occurrence=occurrence)
        plant.catalog_publish("parts", item)
    assert column(kb.project("parts"), "occurrence") == {"P1": 6, "P2": 2, "S1": 3, "V1": 4}


def test_publishing_again_renews_in_place_and_keeps_the_catalogues_edits(kb, plant, parts):
    before = column(parts, "id")
    parts.set("P1", detection=1)
    parts.add_line("Noisy", label="C1", item="Pump")
    parts.remove("S1")
    parts.set_item("Pump", name="Water pump")
    plant.set("P1", occurrence=5)
    plant.set_item("Pump", name="Main pump")
    plant.remove("P2")
    plant.add_line("Cavitates", label="P3", item="Main pump")
    plant.catalog_publish("parts", "Main pump")
    assert column(parts, "item") == dict.fromkeys(["P1", "P3", "C1"], "Water pump")
    assert (column(parts, "rpn")["P1"], column(parts, "id")["P1"]) == (7 * 5 * 1, before["P1"])


@pytest.mark.parametrize(("prefer", "figures"), [("catalog", (4, 1)), ("local", (8, 5))])
def test_what_both_sides_changed_is_listed_until_it_is_settled(kb, plant, parts, prefer, figures):
    parts.set("P1", severity=4, occurrence=1)
    plant.set("P1", severity=8, occurrence=5)
    revision = kb.revision
    for _ in range(2):
        assert len(plant.catalog_publish("parts", "Pump").conflicts) == 2
    assert kb.revision == revision
    plant.catalog_publish("parts", "Pump", prefer=prefer)
    assert (column(parts, "severity")["S1"], column(parts, "occurrence")["P1"]) == figures
    assert plant.catalog_publish("parts", "Pump").differences == []


def test_a_line_that_was_edited_in_the_catalogue_outlives_its_source(plant, parts):
    parts.set("P2", detection=1)
    plant.remove("P2")
    assert [found.line for found in plant.catalog_publish("parts", "Pump").conflicts] == ["P2"]
    assert "P2" in column(parts, "id")


def test_a_removed_entry_can_be_published_anew(plant, parts):
    parts.remove("Pump", kind="item")
    plant.catalog_publish("parts", "Pump")
    assert (len(parts.lines()), above(parts, "S1")) == (3, ["P1"])


def test_two_entries_with_the_same_texts_stay_apart(plant, parts):
    plant.catalog_publish("parts", "Pump", name="Pump B")
    assert [above(parts, line) for line in ("S1", "S1.2")] == [["P1"], ["P1.2"]]


def test_another_projects_namesake_and_an_ordinary_project_are_refused(kb, parts, sheet):
    mill = sheet("mill", "design.csv", PUMP_DESIGN)
    with pytest.raises(InputError, match="entry 'Pump' that came from elsewhere"):
        mill.catalog_publish("parts", "Pump")
    with pytest.raises(InputError, match="--kind catalog"):
        mill.catalog_publish("plant", "Valve")
    with pytest.raises(InputError, match="to itself"):
        mill.catalog_publish("mill")
    assert version(kb) == 1


@pytest.mark.parametrize("item", ["Bilge pump", None])
def test_a_copys_improvement_goes_back_without_its_severity_or_name(kb, parts, boat, item):
    kb.catalog_use("parts", "mill")
    boat.set_item("Pump", name="Bilge pump")
    boat.add_line("Sinks", label="U1", item="Hull", effect="Loss", severity=10, cause="Leaks")
    boat.set("P1", detection=2, detection_control="Drip sensor")
    boat.add_line("Impeller broken", label="I1", item="Bilge pump / Impeller", occurrence=2)
    boat.remove("S1")
    parts.set("P1", occurrence=4)
    boat.catalog_publish("parts", item)
    assert column(parts, "severity") == {"P1": 7, "P2": 9, "S1": 7, "I1": 9}
    assert column(parts, "rpn")["P1"] == 7 * 4 * 2
    assert (column(parts, "item_path")["I1"], above(parts, "I1")) == (["Pump", "Impeller"], ["P2"])
    assert states(boat) == [("P1", "changed", True)]

    parts.set("P1", detection=3)
    parts.set("I1", occurrence=5)
    for project in (boat, kb.project("mill")):
        assert project.catalog_update().conflicts == []
        assert (column(project, "detection")["P1"], column(project, "occurrence")["I1"]) == (3, 5)
        assert above(project, "I1") == ["P2"]
    assert len(boat.lines()) == 4
    revision = kb.revision
    boat.catalog_publish("parts", item)
    assert kb.revision == revision


def test_a_copy_never_overwrites_a_newer_value_unasked(kb, parts, boat):
    boat.set(["P1", "P2"], occurrence=1)
    parts.set("P1", occurrence=6)
    assert len(boat.catalog_publish("parts", lines="P1").conflicts) == 1
    boat.catalog_update()
    assert len(boat.catalog_publish("parts", lines="P1").conflicts) == 1
    assert column(parts, "occurrence") == {"P1": 6, "P2": 2, "S1": 3}
    boat.catalog_publish("parts", lines="P1", prefer="local")
    assert (column(parts, "occurrence")["P1"], states(boat)) == (1, [])


def test_an_effect_that_is_reworded_in_a_copy_keeps_the_catalogues_severity(parts, boat):
    boat.set("P2", effect="Motor overheats")
    boat.catalog_publish("parts")
    assert (column(parts, "effect")["P2"], column(parts, "severity")["P2"]) == (
        "Motor overheats",
        9,
    )


def test_an_assembly_that_holds_a_copy_becomes_an_entry_of_its_own(kb, parts):
    kb.catalog_use("parts", "boat", parent="Cooler")
    kb.project("boat").catalog_publish("parts", "Cooler")
    entries = [(r["entry"], r["lines"], r["projects"]) for r in records(kb.catalog_list())]
    assert entries == [("Pump", 3, ["boat"]), ("Cooler", 3, [])]
