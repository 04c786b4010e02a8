import shutil

import pytest

from tests.support.neo4j_servers import unavailable


@pytest.fixture
def sensor(kb, examples):
    kb.import_files(sorted((examples / "wheel-speed-sensor").iterdir()), "abs")
    return kb.project("abs")


@pytest.fixture
def page():
    """A page in the machine's Chromium."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        unavailable("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser.new_page()
        browser.close()
