"""The wheel speed sensor in a project, with copies of its sheets that a test may change."""

import shutil

import pytest

from fmea_graph.api.knowledge_base import connect_plain


@pytest.fixture
def kb(location):
    with connect_plain(location) as opened:
        yield opened


@pytest.fixture
def sheets(examples, tmp_path):
    return sorted(shutil.copytree(examples / "wheel-speed-sensor", tmp_path / "sheets").iterdir())


@pytest.fixture
def sensor(kb, sheets):
    kb.import_files(sheets, "abs")
    return kb.project("abs")


@pytest.fixture
def pump(kb):
    """Two levels, built by hand: L1 and L2 of the pump, and L3 of its seal under L1."""
    kb.add_project("pump")
    project = kb.project("pump")
    top = {"item": "Pump", "function": "Deliver oil"}
    project.add_line("No flow", **top, effect="Engine seizes", severity=9, cause="Seal leaks")
    project.add_line("Low flow", **top, effect="Noise", severity=4, cause="Filter clogged")
    project.add_line("Seal leaks", item="Pump / Seal", cause="Wear", occurrence=3, detection=5)
    return project
