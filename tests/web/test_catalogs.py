"""Publishing, using, and reviewing updates."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.long


@pytest.fixture
def pump(kb):
    kb.add_project("Pump")
    project = kb.project("Pump")
    for cause, occurrence in (("Worn lip", 3), ("Scored shaft", 2)):
        ratings = {"severity": 7, "occurrence": occurrence, "detection": 4}
        project.add_line("Leaks", item="Seal", effect="Oil loss", cause=cause, **ratings)
    kb.add_project("Gearbox")
    return project


def occurrences(project):
    return {row["cause"]: row["occurrence"] for row in project.lines().records()}


def test_publish_search_and_use(web, kb, pump):
    web.open("/catalogs", "Pump")
    web.press("Publish from this project")
    web.field("Catalogue, new or existing").fill("Parts")
    web.choose("What", "Seal")
    web.submit("Publish")
    expect(web.row("Seal", "entry")).to_contain_text("Parts")

    web.open("/catalogs", "Gearbox")
    web.field("Search the catalogues").fill("scored")
    web.row("Scored shaft", "name").get_by_role("button", name="Use").click()
    web.submit("Use")
    assert occurrences(kb.project("Gearbox")) == {"Scored shaft": 2}

    kb.add_project("Winch")
    web.open("/catalogs", "Winch")
    web.row("Seal", "entry").get_by_role("button", name="Use").click()
    web.submit("Use")
    assert occurrences(kb.project("Winch")) == {"Worn lip": 3, "Scored shaft": 2}


def test_updates_are_reviewed_and_a_conflict_is_settled(web, kb, pump):
    pump.catalog_publish("Parts", "Seal")
    kb.catalog_use("Parts", "Gearbox", "Seal")
    parts, gearbox = kb.project("Parts"), kb.project("Gearbox")
    parts.set("Worn lip", occurrence=5)
    parts.set("Scored shaft", occurrence=6)
    gearbox.set("Scored shaft", occurrence=1)

    web.open("/catalogs", "Gearbox")
    expect(web.row("Worn lip", "about")).to_contain_text("84 → 140")
    expect(web.row("Scored shaft", "about")).to_contain_text("conflict")
    web.press("Take the updates")
    web.submit("Update")
    expect(web.row("Worn lip", "about")).to_have_count(0)
    assert occurrences(gearbox) == {"Worn lip": 5, "Scored shaft": 1}

    web.press("Take theirs")
    web.submit("Update")
    web.shows("Nothing to review")
    assert occurrences(gearbox) == {"Worn lip": 5, "Scored shaft": 6}


def test_a_suggestion_becomes_a_line(web, kb, pump):
    pump.catalog_publish("Parts", "Seal")
    kb.project("Gearbox").add_line("Leaks", item="Seal", cause="Worn lip")
    web.open("/catalogs", "Gearbox", view="suggestions")
    web.row("Scored shaft", "cause").get_by_role("button", name="Add").click()
    web.submit("Add")
    assert list(occurrences(kb.project("Gearbox"))) == ["Worn lip", "Scored shaft"]
