"""Checks, actions, history and downloads."""

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.web.driving import line

pytestmark = pytest.mark.long


def test_a_finding_leads_to_its_line_and_its_rule_can_be_turned_off(web, sensor):
    sensor.set("DL3", occurrence=9)
    web.open("/checks")
    finding = web.row("SL3").filter(has_text="DL3 beneath it has 9")
    finding.click()
    expect(web.row("SL3")).to_contain_class("ag-row-selected")

    web.open("/checks")
    web.press("Choose the rules")
    web.page.get_by_role("checkbox", name="Rated rarer than its cause").click()
    web.submit("Save")
    expect(finding).to_have_count(0)


def test_a_wrong_rpn_is_mended_in_the_cell_that_its_finding_opens(web, kb, tmp_path):
    path = tmp_path / "pump.csv"
    path.write_text("Failure mode,Effect,Cause,S,O,D,RPN\nLeaks,Oil loss,Wear,8,4,2,46\n", "utf-8")
    kb.import_files(path, "pump")
    web.open("/checks", project="pump")
    web.page.get_by_text("States RPN 46").click()
    expect(web.cell("L1", "stated_rpn")).to_be_focused()
    web.page.keyboard.type("64")
    web.page.keyboard.press("Enter")
    web.shows("Saved.")
    assert "wrong-rpn" not in [found["code"] for found in kb.project("pump").check().records()]


def test_a_remedy_names_the_page_and_not_a_command(web, sensor):
    sensor.add_action("SL1", "Seal the housing", due="2020-01-01")
    web.open("/checks")
    web.page.locator(".side").get_by_text("Action is overdue").click()
    web.shows("or close it under “Actions”")


def test_actions_by_owner_and_date(web, sensor):
    sensor.add_action("SL1", "Seal the housing", owner="Design", due="2999-01-01")
    web.open("/worksheet", line="DL3")
    web.press("Add action")
    web.field("What is to be done").fill("Armour the cable")
    web.field("Owner").fill("Quality")
    web.field("Due").fill("2020-05-04")
    web.submit("Add")

    web.open("/actions")
    expect(web.row("DL3")).to_have_attribute("row-index", "0")
    expect(web.cell("DL3", "state")).to_have_text("overdue")
    web.choose("Owner", "Quality")
    expect(web.row("SL1")).to_have_count(0)
    web.row("DL3").get_by_role("button", name="Close").click()
    web.choose("Revised occurrence (first rated 2)", "1 · The design")
    web.submit("Mark as done")
    expect(web.cell("DL3", "rpn")).to_have_text("40 → 20")


def test_a_stale_dialog_keeps_what_was_typed(web, sensor):
    sensor.add_action("SL1", "Seal the housing", owner="Design")
    web.open("/actions")
    web.page.get_by_text("Seal the housing").click()
    web.field("What is to be done").fill("Pot the housing")
    sensor.set_action("A1", text="Coat the housing", owner="Process")
    web.press("Save")
    expect(web.dialog.get_by_role("alert")).to_contain_text("by Quality")
    assert sensor.actions().records()[0]["text"] == "Coat the housing"
    web.submit("Save")
    [action] = sensor.actions().records()
    assert (action["text"], action["owner"]) == ("Pot the housing", "Process")


def test_history_shows_a_change_and_undoes_it_in_the_users_name(web, sensor):
    sensor.baseline("Freeze")
    sensor.set("DL3", occurrence=6, why="Field returns")
    web.open("/history")
    web.press("Your name")
    web.field("Name").fill("Prüfung 质量")
    with web.page.expect_navigation():
        web.press("Save")
    web.settle()

    change = web.row("Field returns", "why")
    change.get_by_text("Field returns").click()
    expect(web.row("Occurrence", "field").locator('[col-id="after"]')).to_have_text("6")
    web.submit("Close")
    web.press("Compare with a baseline")
    web.page.get_by_text("Freeze ·").click()
    expect(web.row("RPN", "field").locator('[col-id="after"]')).to_have_text("120")
    web.submit("Close")

    change.get_by_role("button", name="Undo").click()
    expect(web.cell("DL3", "rpn")).to_have_text("120 → 40")
    web.submit("Undo")
    expect(change).to_contain_text("undone")
    assert line(sensor, "DL3")["occurrence"] == 2
    assert sensor.log(top=1).records()[0]["author"] == "Prüfung 质量"


def test_downloads(web, sensor, tmp_path):
    def download(button):
        with web.page.expect_download() as started:
            web.press(button)
        started.value.save_as(path := tmp_path / started.value.suggested_filename)
        return path

    web.open("/export")
    book = download("Download the workbook")
    assert book.name == "wheel-speed-sensor.xlsx"
    rows = openpyxl.load_workbook(book).worksheets[0].iter_rows(values_only=True)
    assert any("DL3" in row and "Cable cut" in row for row in rows)
    for button in ("Download the report", "CSV", "MSR XML", "GraphML", "YAML"):
        assert "Cable cut" in download(button).read_text(encoding="utf-8")

    web.page.get_by_role("checkbox", name="Without ids and hidden data").click()
    expect(web.page.get_by_role("checkbox", name="Without ids and hidden data")).to_be_checked()
    assert "fmea:id" not in download("CSV").read_text(encoding="utf-8")
    assert (
        download("MSR XML").read_bytes()
        == sensor.export(tmp_path / "p.xml", plain=True).read_bytes()
    )
