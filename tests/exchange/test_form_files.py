"""A built-in form is one file, by which a sheet is both written and read."""

import shutil
from typing import get_args, get_type_hints

import pytest

import fmea_graph
from fmea_graph.model import forms
from fmea_graph.model.exchange.cells import TITLES
from tests.exchange.support import Table, lines

OURS = """
[columns]
item = ["Cell", "Station"]
mode = "Upset"
cause = "Trigger"

[layout]
label = "Our form"
title = "{kind} review"
groups = { What = ["item.1", "item.0", "mode"], Why = ["cause", "mission_phase?"] }
"""


@pytest.fixture
def our_form(tmp_path, monkeypatch):
    folder = shutil.copytree(forms.resource("importers"), tmp_path / "importers")
    (folder / "forms" / "ours.toml").write_text(OURS, encoding="utf-8")
    monkeypatch.setattr(forms, "resource", lambda _: folder)
    forms.built_in_forms.cache_clear()
    yield "ours"
    forms.built_in_forms.cache_clear()


def test_one_more_file_is_written_and_read(local, clean, tmp_path, request):
    local.import_files(clean, "pump")  # before the form, which the cached vocabulary must not keep
    form = request.getfixturevalue("our_form")
    file = local.project("pump").export(tmp_path / "out.xlsx", form=form, plain=True)
    sheet = Table(file).sheet
    headers = next(row for row in sheet.values if "Upset" in row)
    assert sheet["A1"].value == "Design review"
    assert headers[:5] == ("Cell", "Station", "Upset", "Trigger", "No.")
    local.import_files(file, "copy", form=form)
    first = lines(local.project("copy"))["L1"]
    assert (first["item"], first["mode"]) == ("Shaft seal", "Seal leaks")
    assert first["cause"] == "Sand scores the seal face"


def test_the_layouts_name_only_known_fields_and_the_api_offers_each():
    layouts = forms.export_layouts()
    for layout in layouts.values():
        placed = {entry.removesuffix("?") for group in layout.groups.values() for entry in group}
        assert placed <= {*TITLES, "action.prevention", "action.detection"}
        assert {*layout.headers, *layout.process_headers} <= placed
    offered, _ = get_args(get_type_hints(fmea_graph.Project.export)["form"])
    assert set(get_args(offered)) == set(layouts)
