"""Editing and history on the command line."""

import json
import shlex

import pytest

from fmea_graph.cli.editing import removing


@pytest.fixture
def run(fmea):
    def run(command, status=0, **options):
        result = fmea(*shlex.split(command), **options)
        assert result.exit_code == status, result.output
        return result

    return run


def as_json(run, command):
    return json.loads(run(f"{command} --format json").stdout)


def test_a_whole_fmea_from_nothing(run):
    for command in [
        "add project pump --kind design --header product='Oil pump'",
        "add item 'Pump / Seal'",
        "add item Shaft --parent Pump",
        "add interface Shaft Seal --name Friction",
        "add function 'Keep oil in' --item Seal",
        "add line 'No flow' --item Pump --effect 'Engine seizes' --severity 9 --other-effect Din=3",
        "add line Leaks --item Seal --function 'Keep oil in' --cause Wear --occurrence 3",
        "add control L2 'Leak test' --kind detection",
        "link Leaks 'No flow'",
        "set L2 --detection 5 --mode-ratio 0.4 --extra Lot=7 --clear cause -m Review",
        "set -p pump item Seal --name 'Lip seal'",
        "set function 'Keep oil in' --name 'Hold oil'",
        "set project --header revision=B",
        "action add L2 'Harder seal' --owner Design --due 2020-01-01",
        "action none L1 'Covered by L2'",
        "baseline 'Rev A'",
    ]:
        run(command)
    assert "overdue" in run("action").stdout
    run("action close A1 --occurrence 1 --evidence 'Report 12'")
    top, line = as_json(run, "lines --details")
    assert (top["other_effects"], top["no_action_reason"]) == ([["Din", 3]], "Covered by L2")
    assert (line["item"], line["function"], line["cause"]) == ("Lip seal", "Hold oil", None)
    assert (line["rpn"], line["mode_ratio"], line["extra"]) == (135, 0.4, {"Lot": "7"})
    assert as_json(run, "lines --revised")[1]["rpn"] == 45
    assert as_json(run, "lines --revised --baseline 'rev a'")[1]["rpn"] == 135
    assert as_json(run, "action --overdue") == []
    assert "revised occurrence - → 1" in run("diff").stdout
    assert "Why: Review" in run("log L2").stdout
    run("undo")
    assert len(as_json(run, "action --open")) == 1


def test_an_edit_tells_what_it_changed(run, sensor):
    result = run("set 'Velocity cannot' --severity 9")
    assert "90→81" in result.stdout
    assert max(map(len, result.stdout.splitlines())) <= 80
    assert result.stderr == "Recorded as change 2.\n"
    told = as_json(run, "set DL3 --occurrence 3 --dry-run")
    assert (told["change"], told["changed"][0]["after"]["rpn"]) == (None, 54)


def test_remove_shows_first_and_wants_a_yes(run, sensor, monkeypatch):
    refused = run("remove item Cogwheel", status=1)
    assert "1 item, 4 lines" in refused.stderr and "--yes" in refused.stderr
    monkeypatch.setattr(removing, "_on_a_terminal", lambda: True)
    run("remove item Cogwheel", status=1, input="n\n")
    assert len(sensor.lines().rows) == 20
    run("remove item Cogwheel", input="y\n")
    run("remove EL1 EL2 --yes")
    assert len(sensor.lines().rows) == 14
    run("remove project abs --yes")
    run("undo")
    assert len(sensor.lines().rows) == 14


def test_wrong_usage_and_bad_input_write_nothing(run, kb, sensor):
    for command, status in [
        ("set DL3", 2),
        ("set DL3 --cause Rust --clear cause", 2),
        ("set DL3 --extra Lot", 2),
        ("set DL3 --occurrence 3 -o out.xlsx", 2),
        ("merge DL3", 2),
        ("remove interface Cogwheel --yes", 2),
        ("set DL3 --occurrence 3 -o missing/out.json", 1),
        ("set DL3 --occurrence many", 1),
        ("set DL3 --clear why", 1),
        ("set DL9 --occurrence 3", 1),
        ("lines --baseline 'Rev Z'", 1),
        ("undo 7", 1),
    ]:
        run(command, status)
    assert kb.revision == 1
