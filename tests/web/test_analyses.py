"""Each analysis on the example that shows it, and on a project that lacks its inputs."""

import pytest
from playwright.sync_api import expect

from fmea_graph.api.examples import EXAMPLES

pytestmark = pytest.mark.long

VIEWS = {
    "ranking": ("ballpoint-pen", "Debris in the hole"),
    "criticality": ("criticality", "Single-point failures"),
    "sensitivity": ("wheel-speed-sensor", "Functions to test"),
    "compare": ("wheel-speed-sensor", "Firmness"),
    "dematel": ("process-costs", "The team's judgements"),
    "design": ("sliding-door", "Door handle"),
    "fixes": ("wheel-speed-sensor", "Sensor does not detect metal"),
}


def test_every_analysis_has_its_chart(web, kb):
    for example in EXAMPLES:
        example.load(kb)
    for view, (project, text) in VIEWS.items():
        web.open("/analyses", project, view=view)
        web.shows(text)
        charts = web.page.locator(".chart img")
        assert charts.count() and all(charts.evaluate_all("all => all.map(i => i.naturalWidth)"))


def test_every_page_copes_with_an_empty_project(web, kb):
    kb.add_project("Empty")
    for view in VIEWS:
        web.open("/analyses", "Empty", view=view)
        web.shows("Not available here")
    for path in ("/net", "/what-if", "/checks", "/actions", "/catalogs", "/history"):
        web.open(path, "Empty")
        expect(web.page.locator(".error-box, .toast")).to_have_count(0)


def test_a_correlation_matrix_is_imported_in_its_view(web, kb, examples):
    kb.add_project("Door")
    web.open("/analyses", "Door", view="design")
    with web.page.expect_file_chooser() as chooser:
        web.press("Import")
    chooser.value.set_files(examples / "sliding-door-matrix.csv")
    expect(web.page.get_by_alt_text("Correlation matrix")).to_be_visible()


def test_the_method_changes_the_order(web, sensor):
    web.open("/analyses")
    expect(web.cell("SL3", "rank")).to_have_text("1")
    web.choose("Method", "Action Priority")
    expect(web.cell("SL1", "rank")).to_have_text("1")


def test_a_cell_of_the_matrix_opens_its_lines(web, sensor):
    web.open("/analyses", view="matrix")
    web.press("Severity 10, occurrence 2")
    expect(web.dialog.locator('.ag-cell[col-id="line"]')).to_have_text(["DL3", "DL4"])
    web.row("DL4").click()
    expect(web.row("DL4")).to_contain_class("ag-row-selected")
