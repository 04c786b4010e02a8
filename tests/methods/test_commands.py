import subprocess
import sys

import pytest

from fmea_graph.api.examples import EXAMPLES, example_folder


@pytest.mark.parametrize("shipped", EXAMPLES, ids=lambda shipped: shipped.name)
def test_each_examples_commands_fit_a_terminal(kb, fmea, shipped):
    shipped.load(kb)
    for command in shipped.commands:
        result = fmea(*command, env={"COLUMNS": "80"})
        assert result.exit_code == 0, result.stderr
        assert 0 < max(map(len, result.stdout.splitlines())) <= 80


def test_every_shipped_file_is_in_an_example():
    files = {
        path.relative_to(example_folder()).as_posix() for path in example_folder().rglob("*.csv")
    }
    assert files == {file for shipped in EXAMPLES for file in shipped.files}


def test_a_ranked_line_has_the_methods_keys(example, as_json):
    example("wheel-speed-sensor")
    (line,) = as_json("rank", "--by", "sensitivity", "--top", 1)
    assert set(line) - set(as_json("lines")[0]) == {"rank", "k", "k_s", "k_o", "k_d", "critical"}
    assert (line["line"], line["critical"]) == ("SL3", True)
    assert as_json("must-test")[0]["lines"][0] == "SL3"


def test_before_stands_beside_after(example, fmea):
    example("car-battery")
    assert "350→50" in fmea("rank", "--before-after").stdout


def test_dematel_of_a_file_needs_no_database(fmea, as_json, examples, file):
    result = as_json("dematel", examples / "process-influence.csv")
    assert {"name", "d", "r", "prominence", "relation", "group"} <= set(result["factors"][0])
    assert result["threshold"] == pytest.approx(0.965)
    total = fmea("dematel", examples / "process-influence.csv", "--total", "--format", "csv")
    assert total.stdout.splitlines()[-1].startswith("F5,0.125,")
    loop = file(",a,b", "a,0,1", "b,1,0")
    assert fmea("dematel", loop).exit_code == 1
    assert as_json("dematel", loop, "--damping", 0.5)["factors"][0]["d"] == pytest.approx(1)


def test_a_results_frame_is_the_commands_table(kb, examples):
    result = kb.dematel(examples / "process-influence.csv")
    assert list(result.to_frame().name) == ["F1", "F2", "F3", "F4", "F5"]
    assert result.total_frame().set_index("factor").F1["F5"] == pytest.approx(0.125)


def test_a_shown_profile_can_be_set(example, fmea, as_json):
    example("ballpoint-pen")
    assert fmea("profile", "show", "s-times-o", "-o", "ours.toml").exit_code == 0
    assert fmea("profile", "set", "ours.toml").exit_code == 0
    assert as_json("rank")[0]["rpn"] == 21
    assert as_json("profile", "show")["rpn"] == "S * O"
    assert "process" in [profile["name"] for profile in as_json("profile", "list")]


def test_design_and_influences_are_edited(example, fmea, as_json, examples):
    assert fmea("design", "import", examples / "sliding-door-matrix.csv", "-p", "d").exit_code == 0
    assert fmea("design", "set", "Guide", "Stop door", 9).exit_code == 0
    assert as_json("design", "matrix")["rows"][0]["factor"] == 2
    assert fmea("design", "support", "Hold open", "Open and close", "--add").exit_code == 0
    assert as_json("design", "functions")[-1]["supports"] == ["Open and close"]
    assert as_json("design", "coupling", "--strong")["kind"] == "uncoupled"
    assert "  Guide" in fmea("design", "items").stdout
    example("process-costs")
    assert fmea("influence", "set", "F1", "F2", 2, "-p", "process-costs").exit_code == 0
    assert len(as_json("influence", "list", "-p", "process-costs")) == 11


@pytest.mark.parametrize(
    "command",
    [
        ("profile", "set", "thresholds"),
        ("design", "import", example_folder() / "sliding-door-matrix.csv"),
        ("design", "set", "Pen / Tip", "Write", 9, "--add"),
        ("design", "support", "Write", "Record", "--add"),
        ("influence", "set", "F1", "F2", 4),
        ("influence", "import", example_folder() / "process-influence.csv"),
        ("occurrence", "--apply"),
        ("check", "--off", "loop"),
        ("baseline", "Rev A"),
    ],
    ids=lambda command: " ".join(command[:2]),
)
def test_each_edit_has_a_dry_run_and_a_reason(kb, as_json, examples, command):
    kb.import_files(examples / "process-costs.csv", "p")
    kb.project().set("F1", cpk=2)
    tried = as_json(*command, "--dry-run")
    assert (tried["change"], kb.revision) == (None, 2) and tried["differences"]
    assert as_json(*command, "-m", "Review") == tried | {"change": 3}
    assert kb.log().why[0] == "Review"


def test_a_new_profile_shows_the_lines_that_it_scores_anew(kb, sheet):
    sheet("Failure mode,Effect,S,Cause,O,D", "Leak,Fire,7,Wear,3,2", "Rust,Stain,2,Salt,,")
    edit = kb.set_profile("s-times-o", dry_run=True)
    assert [(line.before.rpn, line.after.rpn) for line in edit.changed] == [(42, 21)]
    assert {row.field for row in edit.differences} == {
        f"profile.{key}" for key in ("name", "description", "rpn")
    }


def test_occurrence_as_a_calculator(fmea):
    assert fmea("occurrence", "--failures", 3, "--parts", 10000).stdout == "4\n"


@pytest.mark.parametrize(
    "command",
    [
        ("matrix", "--criticality", "--rows", "severity"),
        ("fixes", "--all", "-p", "seaport"),
        ("influence", "set", "a", "b"),
        ("occurrence", "--cpk", "1", "--apply"),
        ("occurrence", "--dry-run"),
        ("check", "--rules", "--repair"),
    ],
)
def test_wrong_usage(example, fmea, command):
    example("seaport")
    assert fmea(*command).exit_code == 2


def test_ranking_loads_no_heavy_library(tmp_path, examples):
    code = f"""
import sys
from fmea_graph.cli import main
for command in (["import", {str(examples / "seaport.csv")!r}, "-p", "p"], ["rank", "-o", "r.csv"]):
    main(command, standalone_mode=False)
print("heavy:", {{"numpy", "pandas", "matplotlib", "simpleeval"}} & set(sys.modules))
"""
    assert "heavy: set()" in subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, text=True
    )


def test_inputs_set_by_hand_and_an_earlier_state(kb, example, fmea, as_json):
    example("ballpoint-pen")
    before = kb.revision
    rates = "--failure-rate", 20, "--mode-ratio", 0.5, "--hours", 100, "--severity-class", "II"
    assert fmea("set", "L1", *rates, "--internal-cost", 2, "--external-cost", 2).exit_code == 0
    assert as_json("rank", "--by", "criticality")[0]["criticality"] == 1000
    assert as_json("rank", "--by", "erpn")[0]["erpn"] == 2.1
    assert [line["line"] for line in as_json("single-points")] == ["L1"]
    assert as_json("rank", "--by", "erpn", "--baseline", before) == []
    assert as_json("single-points", "--baseline", before) == []
