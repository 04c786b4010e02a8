"""The grid. DL3 is rated 2 and 2, and inherits 10 from 'Velocity cannot be determined'."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.generator import PROBE_LINE, workbook
from tests.web.driving import line


def test_ratings_by_keyboard_with_scores_and_undo(web, sensor):
    web.open("/worksheet", line="DL3")
    web.type("DL3", "occurrence", "6", end="Tab")
    web.page.keyboard.type("5\n")
    expect(web.cell("DL3", "rpn")).to_have_text("300")
    expect(web.cell("DL3", "ap")).to_have_text("H")
    assert [(c["author"], c["command"]) for c in sensor.log(top=2).records()] == [
        ("Design", "set")
    ] * 2

    web.page.keyboard.press("Control+z")
    expect(web.cell("DL3", "rpn")).to_have_text("120")
    web.cell("DL3", "occurrence").click()
    web.page.keyboard.press("Delete")
    expect(web.cell("DL3", "rpn")).to_have_text("")
    assert line(sensor, "DL3")["occurrence"] is None


def test_inherited_severity_names_its_effect_and_follows_it(web, sensor):
    web.open("/worksheet", line="SL3")
    origin = "Inherited from “Velocity cannot be determined”"
    expect(web.cell("SL3", "severity").locator(".inherited")).to_have_attribute("title", origin)
    expect(web.cell("EL1", "severity").locator(".inherited")).to_have_count(0)

    web.cell("EL1", "severity").dblclick()
    web.page.get_by_role("option", name="6 A comfort or convenience function stops").click()
    expect(web.cell("SL3", "rpn")).to_have_text("54")
    # DL3 also leads to an effect of 8.
    expect(web.cell("DL3", "severity")).to_have_text("8")
    web.cell("DL3", "severity").click()
    expect(web.page.locator(".cell-bar")).to_contain_text("from “Wrong value of blocking status”")


def test_leaving_an_inherited_severity_as_it_is_writes_nothing(web, kb, sensor):
    web.open("/worksheet", line="DL3")
    revision = kb.revision
    web.cell("DL3", "severity").dblclick()
    web.page.keyboard.press("Enter")
    web.type("DL3", "detection", "3")
    expect(web.cell("DL3", "rpn")).to_have_text("60")
    assert kb.revision == revision + 1


def test_a_bad_rating_is_refused_and_can_be_corrected(web, sensor):
    web.open("/worksheet", line="DL3")
    web.type("DL3", "occurrence", "12")
    expect(web.dialog.get_by_role("alert").first).to_contain_text("1 to 10")
    expect(web.field("What you typed")).to_have_value("12")
    expect(web.cell("DL3", "occurrence")).to_have_text("2")
    web.field("What you typed").fill("1")
    web.submit("Save")
    expect(web.cell("DL3", "rpn")).to_have_text("20")


def test_a_stale_edit_is_refused_and_not_lost(web, sensor):
    web.open("/worksheet", line="DL3")
    web.type("DL3", "prevention_control", "Armoured sleeve", end=None)
    sensor.set("DL3", prevention_control="Cable duct", detection=4)
    expect(web.cell("DL3", "rpn")).to_have_text("80")
    web.page.keyboard.press("Enter")

    expect(web.dialog).to_contain_text("by Quality")
    expect(web.dialog).to_contain_text("is now: Cable duct")
    expect(web.field("What you typed")).to_have_value("Armoured sleeve")
    assert line(sensor, "DL3")["prevention_control"] == "Cable duct"
    web.submit("Save mine")
    expect(web.cell("DL3", "prevention_control")).to_have_text("Armoured sleeve")
    assert line(sensor, "DL3")["detection"] == 4


def test_what_is_typed_into_a_line_that_is_removed_meanwhile_is_shown(web, sensor):
    web.open("/worksheet", line="SL3")
    web.type("SL3", "prevention_control", "Locking tab", end=None)
    sensor.remove("SL3")
    expect(web.dialog).to_contain_text("removed meanwhile")
    expect(web.field("What you typed")).to_have_value("Locking tab")


def test_a_cell_is_copied_and_pasted(web, sensor):
    web.open("/worksheet", line="SL3")
    web.cell("SL3", "prevention_control").click()
    web.page.keyboard.press("Control+c")
    web.page.keyboard.press("ArrowDown")
    web.page.keyboard.press("Control+v")
    web.shows("Saved.")
    assert line(sensor, "SL4")["prevention_control"] == "Secure sensor fixture"
    expect(web.row("SL4")).to_contain_class("ag-row-selected")


def test_lines_that_others_add_and_remove_appear_and_go(web, sensor):
    web.open("/worksheet")
    sensor.add_line("Magnet weakens", label="X1", severity=5, occurrence=2, detection=3)
    sensor.remove("EL2")
    expect(web.row("EL2")).to_have_count(0)
    web.field("Filter the lines").fill("magnet")
    expect(web.cell("X1", "rpn")).to_have_text("30")
    web.shows("1 of 20 lines")


def test_adding_with_a_cause_from_a_catalogue_and_removing(web, kb, sensor):
    kb.add_project("Parts", kind="catalog")
    kb.project("Parts").add_line("Contact opens", cause="Connector corroded")
    web.open("/worksheet", line="SL3")
    web.type("SL4", "cause", "corrod", end=None)
    expect(web.page.get_by_role("option")).to_contain_text("Connector corroded")
    web.page.keyboard.press("ArrowDown")
    web.page.keyboard.press("Enter")
    expect(web.page.get_by_role("status").filter(has_text="Saved")).to_contain_text("corroded")

    web.cell("SL3", "mode").click()
    web.press("Add line")
    web.field("Cause").press_sequentially("conector")
    web.page.get_by_role("option", name="Connector corroded").click()
    web.choose("Occurrence", "4 ·")
    web.choose("Detection", "5 ·")
    web.submit("Add")
    expect(web.page.locator('.ag-row-selected [col-id="rpn"]')).to_have_text("200")
    added = sensor.lines().records()[-1]
    assert (added["mode"], added["cause"]) == ("No signal provided", "Connector corroded")

    web.press("Remove")
    web.submit("Remove")
    web.shows("20 lines")
    assert added not in sensor.lines().records()


def test_moving_a_line_to_another_item_by_its_path(web, sensor):
    web.open("/worksheet", line="DL3")
    web.cell("DL3", "item").click()
    web.page.keyboard.press("F2")
    web.page.keyboard.type(" / I/O cable\n")
    web.shows("Saved.")
    expect(web.cell("DL3", "item")).to_have_text("I/O cable")
    assert line(sensor, "DL3")["item_path"] == ("Inductive sensor", "I/O cable")


def test_sorting_and_further_columns(web, sensor):
    sensor.set("SL3", extra={"Drawing no.": "A-17"})
    web.open("/worksheet")
    web.page.locator('.ag-header-cell[col-id="rpn"] .ag-header-cell-text').click()
    expect(web.row("SL3")).to_have_attribute("row-index", "0")
    web.type("SL3", "extra.Drawing no.", "B-2")
    web.shows("Saved.")
    assert line(sensor, "SL3")["extra"] == {"Drawing no.": "B-2"}
    web.press("Columns")
    web.page.get_by_role("checkbox", name="Function", exact=True).click()
    expect(web.cell("SL3", "function")).to_have_count(0)


@pytest.mark.long
def test_an_edit_among_10000_lines_sends_only_its_row(web, kb, tmp_path):
    kb.import_files(workbook(tmp_path, 10_000), "large")
    kb.project("large").set(PROBE_LINE, occurrence=2, detection=3)
    web.open("/worksheet", "large", line=PROBE_LINE)
    web.shows("10,000 lines")
    expect(web.cell(PROBE_LINE, "rpn")).to_have_text("42")
    assert web.page.locator(".ag-row").count() < 100
    web.received.clear()
    web.type(PROBE_LINE, "occurrence", "9")
    expect(web.cell(PROBE_LINE, "rpn")).to_have_text("189")
    kb.project("large").set("P1", severity=5)
    expect(web.cell(PROBE_LINE, "rpn")).to_have_text("135")
    assert 0 < sum(map(len, web.received)) < 10_000


def test_the_first_edit_of_an_older_database_says_that_it_was_upgraded(database, visit, serve):
    shutil.copyfile(Path(__file__).parent.parent / "promises" / "format-1" / "fmea.db", database)
    web = visit(serve("--author", "Design"))
    web.open("/worksheet", project="abs", line="DL3")
    web.type("DL3", "occurrence", "7")
    expect(web.page.get_by_text("from format 1 to format 2")).to_contain_text("fmea.format-1.db")
