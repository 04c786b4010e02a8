import pytest

from tests.catalog.sheets import PUMP_DESIGN, PUMP_PARTS, bring


@pytest.fixture
def sheet(kb, tmp_path):
    """Imports CSV text into a project, and gives the project."""
    return lambda project, name, text, **how: bring(kb, tmp_path, project, name, text, **how)


@pytest.fixture
def plant(sheet):
    """A pump on two levels. Its seal's modes are causes of the pump's own lines."""
    sheet("plant", "design.csv", PUMP_DESIGN)
    return sheet("plant", "parts.csv", PUMP_PARTS)


@pytest.fixture
def parts(kb, plant):
    plant.catalog_publish("parts", "Pump")
    return kb.project("parts")


@pytest.fixture
def boat(kb, parts):
    kb.catalog_use("parts", "boat")
    return kb.project("boat")
