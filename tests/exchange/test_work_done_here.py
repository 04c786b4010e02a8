"""Ratings, links and names that were given in the project, when the sheets change around them."""

import openpyxl
import pytest

from fmea_graph import ConflictError, InputError
from tests.exchange.support import lines

HEADER = "No,Item,Function,Failure mode,Effect,S,Cause,O,D"
LEAK = "A1,Pump,Move oil,Leaks,Fire,8,Wear,2,2"
STOP = "A2,Pump,Move oil,Stops,Fire,8,Frost,2,2"


@pytest.fixture
def bring(kb, tmp_path):
    def run(*rows, name="a.csv", project="p", header=HEADER, **options):
        (tmp_path / name).write_text("\n".join([header, *rows]), encoding="utf-8")
        return kb.import_files(tmp_path / name, project, **options)

    return run


def column(kb, key="severity", project="p"):
    return {label: line[key] for label, line in lines(kb.project(project)).items()}


def notes(report):
    return " ".join(note for sheet in report.sheets for note in sheet.notes)


def six(row):
    return row.replace(",8,", ",6,")


@pytest.mark.parametrize(("other", "its"), [(STOP, 10), (six(STOP), 6)], ids=["split", "joined"])
@pytest.mark.parametrize(("prefer", "settled"), [("file", 6), ("local", 10)])
def test_a_row_that_leaves_a_rated_effect_is_a_conflict(kb, bring, other, its, prefer, settled):
    bring(LEAK, other)
    kb.project("p").set("A1", severity=10)
    for _ in range(2):
        [conflict] = bring(six(LEAK), other).conflicts
        assert (conflict.line, conflict.message) == (
            "A1",
            "severity is 10 in the project and 6 in the sheet",
        )
        assert column(kb) == {"A1": 10, "A2": its}
    assert not bring(six(LEAK), other, prefer=prefer).conflicts
    assert column(kb) == {"A1": settled, "A2": its}


def test_a_lower_rating_that_cannot_stay_is_told(kb, bring):
    bring(LEAK, STOP)
    kb.project("p").set("Fire", severity=3)
    assert "rated 3 in the project, but the line now has severity 6" in notes(
        bring(six(LEAK), STOP)
    )
    assert column(kb) == {"A1": 6, "A2": 3}


@pytest.mark.parametrize("rating", [10, 6])
def test_a_rating_outlasts_its_effect_becoming_a_mode(kb, bring, rating):
    bring(LEAK)
    kb.project("p").set("Fire", severity=rating)
    report = bring("B1,Car,Drive,Fire,Walk home,5,Sparks,2,2", name="b.csv")
    assert "keeps that as its own rating" in notes(report)
    assert column(kb) == {"A1": rating, "B1": 5}
    kb.undo()
    kb.project("p").set("Fire", severity=2)
    assert column(kb) == {"A1": 2}


def test_a_rating_that_goes_to_another_text_or_is_lost_is_told(kb, bring):
    bring(LEAK)
    kb.project("p").set("Fire", severity=3)
    assert "is now 'Smoke', and keeps its rating of 3" in notes(
        bring(LEAK.replace("Fire", "Smoke"))
    )
    assert "no longer counts" in notes(bring("B7,Fan,Cool,Hums,Smoke,6,Dust,2,2"))


def test_a_dropped_row_stays_while_another_project_is_linked_to_its_mode(kb, bring):
    bring(LEAK, STOP)
    bring("P1,Press,Fit seal,Seal nicked,,,Burr,2,2", project="process")
    kb.project("process").link("P1", "Leaks", to_project="p")
    assert [conflict.line for conflict in bring(STOP).conflicts] == ["A1"]
    assert column(kb, project="process") == {"P1": 8}
    assert "P1 of 'process' 8 -> blank" in notes(bring(STOP, prefer="file"))


def test_a_link_that_outlasts_its_cause_is_told(kb, bring):
    below = "B1,Seal,Seal,Worn through,,,Sand,2,2"
    bring(LEAK, below)
    kb.project("p").link("B1", "Wear")
    report = bring(LEAK.replace("Wear", "Bolt loose"), below)
    assert "now 'Bolt loose', but its link by hand to 'Worn through' is kept" in notes(report)
    assert column(kb) == {"A1": 8, "B1": 8}


def test_new_rows_follow_a_renamed_item_and_function(kb, bring):
    valve = "V1,Valve,Shut,Sticks,Noise,3,Scale,2,2"
    bring(LEAK, valve)
    project = kb.project("p")
    project.set_item("Pump", name="Oil pump")
    project.set_function("Move oil", name="Deliver oil")
    rows = (LEAK, STOP, valve.replace("Valve", "Pump"), "A3,Pump,Be quiet,Hums,Noise,3,Air,2,2")
    assert "go to 'Oil pump: Deliver oil'" in notes(bring(*rows))
    assert set(column(kb, "item").values()) == {"Oil pump"}
    assert list(column(kb, "function").values()) == ["Deliver oil"] * 2 + ["Shut", "Be quiet"]
    assert not bring(*rows).changed


def test_new_rows_follow_a_renamed_parent(kb, bring):
    tree = {"header": f"System,{HEADER}", "mapping": {"item": ["System", "Item"]}}
    bring(f"Car,{LEAK}", **tree)
    kb.project("p").set_item("Car", name="Van")
    bring(f"Car,{LEAK}", f"Car,{STOP}".replace("Pump", "Fan"), **tree)
    assert [list(p) for p in column(kb, "item_path").values()] == [["Van", "Pump"], ["Van", "Fan"]]


def test_new_rows_do_not_follow_one_line_that_was_moved(kb, bring):
    bring(LEAK, STOP)
    kb.project("p").set("A1", item="Hose")
    bring(LEAK, STOP, "A3,Pump,Move oil,Hums,Noise,3,Air,2,2")
    assert column(kb, "item") == {"A1": "Hose", "A2": "Pump", "A3": "Pump"}


def test_a_new_row_with_a_text_that_was_renamed_is_told(kb, bring):
    bring(LEAK)
    kb.project("p").set("Wear", name="Seal worn")
    report = bring(LEAK, STOP.replace("Frost", "Wear"))
    assert "A2 says 'Wear', where the sheet's other lines say 'Seal worn'" in notes(report)


@pytest.mark.parametrize("export", [None, "p.yaml", "p.xlsx"])
def test_items_and_functions_without_lines_arrive_once(kb, bring, tmp_path, export):
    rows = (LEAK, ",Pump,Be quiet,,,,,,", ",Hose,Carry oil,,,,,,", ",Tank,Hold oil,,,,,,")
    bring(*rows)
    project = kb.project("p")
    project.set_item("Pump", name="Oil pump")
    project.set_item("Hose", name="Pipe")
    project.remove("Tank", kind="item")
    if export:
        project.export(tmp_path / export)
        kb.remove_project("p")
        kb.import_files(tmp_path / export)
    assert not bring(*rows).changed
    bring(*rows, ",Pump,Stay cool,,,,,,")
    structure = kb.project("p").structure()
    assert set(structure["name"]) == {"Oil pump", "Pipe"}
    assert "Stay cool" in structure.to_csv()


def test_tabs_that_swap_their_names_keep_their_lines(kb, tmp_path):
    def bring(**tabs):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, row in tabs.items():
            sheet = book.create_sheet(name)
            sheet.append(HEADER.split(","))
            sheet.append(row.split(","))
        book.save(tmp_path / "book.xlsx")
        return kb.import_files(tmp_path / "book.xlsx", "p")

    bring(One=LEAK, Two=STOP)
    kb.project("p").set("A1", occurrence=7)
    assert not bring(One=STOP, Two=LEAK).conflicts
    assert list(kb.project("p").lines()["occurrence"]) == [7, 2]


def test_worst_effect_hides_no_stated_rating(kb, bring, tmp_path):
    (tmp_path / "worst.toml").write_text('severity_rule = "worst-effect"', encoding="utf-8")
    bring("A0,Pump,Move oil,Leaks,,7,Frost,2,2", LEAK, profile=tmp_path / "worst.toml")
    kb.project("p").set("Fire", severity=3)
    assert column(kb) == {"A0": 7, "A1": 7}


def test_worst_effect_keeps_the_default_of_a_copy_that_is_not_linked(kb, bring, tmp_path):
    (tmp_path / "worst.toml").write_text('severity_rule = "worst-effect"', encoding="utf-8")
    bring(LEAK, "A2,Pump,Move oil,Leaks,Stain,2,Frost,2,2", project="old")
    kb.project("old").catalog_publish("parts", "Pump")
    kb.catalog_use("parts", "p", "Pump")
    kb.set_profile(tmp_path / "worst.toml", "p")
    kb.project("p").set("Stain", severity=3)
    assert column(kb) == {"A1": 8, "A2": 8}


def test_rating_a_line_that_states_more_than_its_effect_leaves_the_effect(kb, bring):
    bring("A0,Hose,Carry oil,Bursts,,9,Frost,2,2", six(LEAK))
    project = kb.project("p")
    project.link("A0", "Fire")
    project.set("A0", severity=7)
    assert column(kb) == {"A0": 7, "A1": 6}


def test_a_revised_severity_that_meant_unchanged_does_so_after_a_merge(kb, bring):
    rows = (f"{LEAK},8,1,1", "A2,Pump,Move oil,Stops,Blaze,9,Frost,2,2,,,")
    bring(*rows, header=f"{HEADER},Revised S,Revised O,Revised D")
    project = kb.project("p")
    project.merge("Fire", "Blaze")
    assert list(project.lines(revised=True)["severity"]) == [9, 9]
    project.set("Blaze", severity=10)
    assert "its revised severity is 10" in project.set("A2", revised_severity=9).notes[0]


def test_a_rating_outlasts_a_mode_of_its_text_that_is_added_by_hand(kb, bring):
    bring(LEAK)
    kb.project("p").set("Fire", severity=10)
    kb.project("p").add_line("Fire", item="Car", label="B1")
    assert column(kb) == {"A1": 10, "B1": None}


def test_edits_that_a_label_hands_to_another_failure_are_told(kb, bring):
    bring(LEAK)
    kb.project("p").set("A1", occurrence=9)
    assert "as: Leaks, caused by Wear" in notes(bring("A1,Fan,Cool,Hums,Noise,3,Dust,2,2"))


def test_undo_brings_back_no_rating_from_another_scale(kb, bring):
    bring("A1,Pump,Move oil,Leaks,Fire,5,Wear,9,2")
    change = kb.project("p").set("A1", occurrence=3).change
    kb.set_profile("1-5", "p")
    with pytest.raises(ConflictError, match="A1 occurrence 9"):
        kb.undo(change)


def test_no_link_brings_in_a_severity_from_another_scale(kb, bring, tmp_path):
    bring(LEAK)
    bring("P1,Press,Fit seal,Seal nicked,,,Burr,2,2", project="process")
    process = kb.project("process")
    process.link("P1", "A1", to_project="p")
    with pytest.raises(InputError, match="P1 severity 8"):
        kb.set_profile("1-5", "process")
    kb.project("p").set("Fire", severity=4)
    assert "give both the same scale" in kb.set_profile("1-5", "process").notes[0]
    process.export(tmp_path / "process.yaml")
    change = process.unlink("P1", "A1", to_project="p").change
    kb.project("p").set("Fire", severity=9)
    with pytest.raises(ConflictError, match="P1 severity 9"):
        kb.undo(change)
    kb.remove_project("process")
    assert "the link from line P1" in notes(kb.import_files(tmp_path / "process.yaml"))
    assert column(kb, project="process") == {"P1": None}


def test_an_export_from_other_scales_is_told(kb, bring, tmp_path):
    bring("P1,Press,Fit seal,Nicked,Drips,5,Burr,2,2", project="small", profile="1-5")
    kb.project("small").export(tmp_path / "small.xlsx")
    bring(LEAK)
    assert "rated on other scales" in notes(kb.import_files(tmp_path / "small.xlsx", "p"))


@pytest.mark.parametrize(("stated", "shown"), [(None, 9), (10, 10)])
def test_a_revised_severity_that_meant_unchanged_follows_the_stated_one(kb, bring, stated, shown):
    bring("U1,Car,Drive,Stalls,Crash,9,Leaks,2,2", name="upper.csv")
    project = kb.project("p")
    project.add_line("Leaks", item="Pump", label="A1", stated_severity=4, revised_severity=4)
    project.set("A1", stated_severity=stated)
    assert list(project.lines(revised=True)["severity"]) == [9, shown]
