"""Chains, links and trials on the wheel speed sensor."""

import pytest
from playwright.sync_api import expect

from benchmarks.generator import PROBE, workbook
from tests.reporting.test_diagrams import STICKING_OUT
from tests.web.driving import line

pytestmark = pytest.mark.long


def test_a_click_lights_the_chain_both_ways(web, sensor):
    web.open("/net")
    web.box("No signal provided").click()
    lit_lines = web.page.locator(".node.line.lit title")
    expect(lit_lines).to_have_count(4)
    assert {text.split()[0] for text in lit_lines.all_text_contents()} == {
        "CL3",
        "DL3",
        "SL3",
        "EL1",
    }
    for name in ("Cable cut", "Velocity cannot be determined"):
        expect(web.box(name)).to_contain_class("lit")
    for name in ("Cable shorted", "Vehicle becomes unstable"):
        expect(web.box(name)).not_to_contain_class("lit")
    web.press("Worksheet")
    expect(web.row("SL3")).to_contain_class("ag-row-selected")


def test_texts_fit_their_boxes_in_a_wide_font(web, sensor):
    web.open("/net")
    expect(web.box("No signal provided")).to_be_visible()
    web.page.evaluate("""for (const text of document.querySelectorAll('.node text'))
        text.style.font = 'bold 13px monospace'""")
    assert web.page.evaluate(STICKING_OUT) == []


def test_linking_and_unlinking_move_the_severity(web, sensor):
    web.open("/net")
    web.page.locator(".tree").get_by_text("Gap between cogs too wide").click()
    expect(web.page.locator(".selection")).to_contain_text("severity 8")
    web.press("Show all of it")
    web.press("Link")
    web.shows("Click the box")
    web.box("Vehicle becomes unstable").click()
    expect(web.cell("CL2", "severity")).to_have_text("8 → 9")
    assert line(sensor, "CL2")["severity"] == 8
    web.submit("Link")
    expect(web.page.locator(".selection")).to_contain_text("severity 9")

    web.press("Unlink")
    web.page.get_by_text("→ Vehicle becomes unstable").click()
    web.submit("Unlink")
    expect(web.page.locator(".selection")).to_contain_text("severity 8")
    assert line(sensor, "CL2")["severity"] == 8


def test_the_structure_is_edited_in_the_tree(web, sensor):
    web.open("/net")
    web.page.locator(".tree").get_by_text("Cogwheel").click()
    web.press("Edit")
    web.page.get_by_text("Add an item").click()
    web.field("Name").fill("Tooth")
    web.submit("Add")
    expect(web.page.locator(".tree")).to_contain_text("Tooth")
    assert ("Cogwheel", "Tooth") in [item["path"] for item in sensor.structure().records()]
    web.press("Block diagram")
    expect(web.page.locator(".viewport")).to_contain_text("Tooth")


def test_a_large_net_opens_on_a_neighbourhood(web, kb, tmp_path):
    kb.import_files(workbook(tmp_path, 2000), "large")
    web.open("/net", "large")
    expect(web.page.locator(".node.line")).to_have_count(20)
    web.field("Find a failure or a line").fill("shim left")
    web.page.get_by_role("option", name=PROBE).click()
    expect(web.box("Tank overfilled")).to_contain_class("lit")


def test_what_if_reaches_other_projects_and_is_dropped_or_applied(web, kb, sensor):
    kb.add_project("Harness")
    harness = kb.project("Harness")
    harness.add_line("Sheath chafes", label="H1", occurrence=3, detection=2)
    harness.link("H1", "No signal provided", to_project=sensor.name)
    revision = kb.revision

    web.open("/what-if")
    web.field("A cause, failure or line").fill("velocity cannot")
    web.page.keyboard.press("Enter")
    web.shows("End effect · severity 10")
    web.choose("New severity", "5 ·")
    expect(web.cell("SL3", "rpn")).to_have_text("90 → 45")
    expect(web.cell("H1", "rpn")).to_have_text("60 → 30")
    expect(web.cell("H1", "project")).to_have_text("Harness")
    web.press("Drop")
    expect(web.cell("H1", "rpn")).to_have_count(0)
    assert kb.revision == revision

    web.open("/what-if", at="Cable cut")
    web.choose("New occurrence", "6 ·")
    expect(web.cell("DL3", "rpn")).to_have_text("40 → 120")
    web.shows("DL3 beneath it has 6")
    web.field("Reason, for the history").fill("Field returns")
    web.press("Apply")
    web.shows("Applied. 1 line changed.")
    assert line(sensor, "DL3")["rpn"] == 120
    assert sensor.log(top=1).records()[0]["why"] == "Field returns"

    web.open("/net", at="No signal provided")
    web.box("Sheath chafes").click()
    expect(web.page.locator(".selection")).to_contain_text("Sheath chafes")
