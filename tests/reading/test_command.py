"""The flags of `fmea import` that correct a reading."""

import json
import time

import pytest

from fmea_graph.cli.importing import progress as importing_progress

HOME_MADE = """
    Where|Trouble|Upshot|Ouch|Origin|Odds
    Gate|Jams|Queue|A|Grit|3
    Gate|Slams|Bruise|C|Gust|2
"""
FLAGS = [
    *("--map", "item=A", "--map", "mode=Trouble", "--map", "effect=upshot"),
    *("--map", "severity=Ouch", "--map", "cause=E:E", "--map", "occurrence=Odds"),
    *("--scale", "severity=A:2", "--scale", "severity=C:8"),
]
GATE = [("Gate", "Jams", "Queue", 2, "Grit", 3), ("Gate", "Slams", "Bruise", 8, "Gust", 2)]


def lines(fmea, project, keys="item mode effect severity cause occurrence"):
    found = json.loads(fmea("lines", "-p", project, "--format", "json").stdout)
    return [tuple(line[key] for key in keys.split()) for line in found]


def test_a_dry_run_shows_the_reading_and_writes_nothing(fmea, data):
    result = fmea("import", data / "made" / "french.ods", "--dry-run")
    shown = " ".join(result.stdout.split())
    assert "F Détection detection_control its header" in shown
    assert "I N detection its letter, among F, G, N" in shown
    assert "9 4 3 108" in shown
    assert fmea("lines").exit_code == 1


def test_a_corrected_reading_is_saved_as_a_form(fmea, as_csv):
    assert fmea("import", as_csv(HOME_MADE)).exit_code == 1
    fmea("import", as_csv(HOME_MADE), "-p", "first", *FLAGS, "--save-form", "ours.toml")
    assert lines(fmea, "first") == GATE
    reordered = """
        Gate study
        Trouble|Origin|Where|Upshot|Odds|Ouch
        Jams|Grit|Gate|Queue|3|A
        Slams|Gust|Gate|Bruise|2|C
    """
    fmea("import", as_csv(reordered, name="next.csv"), "-p", "next", "--form", "ours.toml")
    assert lines(fmea, "next") == GATE


@pytest.mark.parametrize(
    "name", ["aiag4-form.xlsx", "aiag-vda-form.xlsx", "stacked-headers.xlsx", "french.ods"]
)
def test_a_saved_form_reads_the_same_again(fmea, read, data, tmp_path, name):
    path = data / "made" / name
    fmea("import", path, "--dry-run", "--save-form", "saved.toml")
    assert read(path, form=tmp_path / "saved.toml").rows == read(path).rows


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        (["--map", "mode"], 2, "does not begin with a role"),
        (["--map", "moed=Cause"], 1, "'moed' is no role"),
        (["--map", "mode=Trouble"], 1, "no column is headed 'Trouble'"),
        (["--map", "mode=Cause", "--map", "mode=Effect"], 1, "Only one column"),
        (["--map", "mode=Cause", "--map", "effect=Cause"], 1, "something else too"),
        (["--scale", "cause=fit"], 1, "has no scale or unit"),
        (["--form", "nowhere"], 1, "one of: aiag-vda"),
        (["--form", "nowhere.toml"], 1, "no such file"),
        (["--save-form", "pump.xlsx"], 1, "ends in .toml"),
        (["--encoding", "klingon"], 1, "is not an encoding"),
        (["--header-row", "99"], 1, "no row 99"),
    ],
)
def test_a_wrong_flag_is_named(fmea, data, flags, status, cause):
    result = fmea("import", data / "made" / "clean.csv", *flags)
    assert (result.exit_code, cause in " ".join(result.stderr.split())) == (status, True)
    assert fmea("lines").exit_code == 1


def test_bad_rows_are_skipped_and_listed(fmea, data):
    result = fmea("import", data / "bad" / "formula-error.csv", "-p", "p", "--skip-bad-rows")
    assert "G8" in result.stderr
    assert [rpn for (rpn,) in lines(fmea, "p", "rpn")] == [108, 189, 16, 120, 288, 48, 96]


def test_continuation_can_be_turned_off(fmea, as_csv):
    path = as_csv("Failure mode|Effect|S|Cause|O\nLeaks|Wet|7|Wear|2\nDrips||7||2")
    assert "1 row under a new mode" in fmea("import", path, "-p", "on").stderr
    fmea("import", path, "-p", "off", "--no-continue")
    assert lines(fmea, "on", "effect cause")[1] == ("Wet", "Wear")
    assert lines(fmea, "off", "effect cause")[1] == (None, None)


def test_a_new_project_takes_its_profile(fmea, data):
    path = data / "made" / "clean.csv"
    assert "outside the scale of 1 to 5" in fmea("import", path, "--profile", "1-5").stderr
    fmea("import", path)
    assert "has another profile" in fmea("import", path, "--profile", "1-5").stderr


def test_the_columns_of_a_refused_file_can_be_listed(kb, as_csv):
    table = kb.read_columns(as_csv(HOME_MADE), mapping={"mode": "B"})
    assert list(table["header"]) == ["Where", "Trouble", "Upshot", "Ouch", "Origin", "Odds"]
    assert (table["role"][1], table["samples"][1]) == ("mode", ["Jams", "Slams"])


def test_progress_is_reported(kb, data):
    stages = []
    kb.import_files(data / "made" / "clean.csv", progress=lambda *step: stages.append(step))
    assert stages[:2] == [("Opening clean.csv", 0, 1), ("Reading clean.csv", 0, 1)]


def test_only_a_long_import_shows_progress(capsys, monkeypatch):
    with importing_progress.progress_line() as progress:
        progress("Reading", 0, 1)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(importing_progress, "_SILENT_SECONDS", 0)
    shown = ""
    with importing_progress.progress_line() as progress:
        progress("Reading", 1, 3)
        for _ in range(1000):
            if "Reading" in (shown := shown + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert "Reading (2 of 3) ..." in shown
