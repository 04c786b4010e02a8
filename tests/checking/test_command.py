import csv
import json
from collections import defaultdict
from datetime import date

import pytest

from fmea_graph import NotFoundError
from fmea_graph.services.checking.registry import RULES
from tests.checking.cases import ACTION, CASES, LEAK, build, one
from tests.conftest import ROOT


def test_the_sensor(fmea, examples):
    fmea("import", *sorted((examples / "wheel-speed-sensor").iterdir()), "-p", "abs")
    result = fmea("check", "--format", "json")
    found = json.loads(result.stdout)
    assert {tuple(finding) for finding in found} == {("code", "level", "line", "message")}
    assert [(finding["code"], finding["line"]) for finding in found] == [
        ("below-worst-effect", "EL2"),
        *(("unreached-effect", line) for line in ("DL1", "DL4")),
        ("rarer-than-cause", "SL7"),
        *(("no-function", line) for line in ("DL1", "DL3")),
        *(("no-control", line) for line in ("SL2", "SL4", "SL7")),
    ]
    assert (result.exit_code, fmea("check", "--strict").exit_code) == (0, 1)


def test_a_sound_sheet(fmea, data):
    fmea("import", data / "made" / "clean.csv", "-p", "pump")
    assert fmea("check", "--only", "no-action", "--only", "loop").stdout == "No findings.\n"


def test_the_mining_truck_gives_a_page(fmea, public_worksheets):
    path = public_worksheets / "mining-truck-fmea.csv"
    fmea("import", path, "-p", "truck")
    result = fmea("check")
    assert result.exit_code == 1
    assert len(result.stdout.splitlines()) <= 66
    assert max(map(len, result.stdout.splitlines())) <= 80

    severities = defaultdict(set)
    with path.open(encoding="utf-8-sig", newline="") as stream:
        for row in list(csv.reader(stream))[1:]:
            if row[4].strip():
                severities[" ".join(row[4].lower().split()).rstrip(".")].add(row[5])
    found = json.loads(fmea("check", "--details", "--format", "json").stdout)
    reported = " ".join(f["problem"].lower() for f in found if f["code"] == "two-severities")
    assert all(text[:40] in reported for text, rated in severities.items() if len(rated) > 1)
    assert [f["place"] for f in found if f["code"] == "wrong-rpn"] == [f"{path.name}, row 289"]


def test_a_rule_is_turned_off_in_one_project(fmea, kb):
    build(fmea, CASES["wrong RPN"].steps)
    fmea("import", "a.csv", "-p", "q")
    fmea("baseline", "A", "-p", "p")
    assert fmea("check", "-p", "p", "--off", "wrong-rpn", "-m", "Old formula").exit_code == 0
    result = fmea("check", "-p", "p")
    assert (result.exit_code, result.stdout) == (0, "No findings.\n")
    assert "Turned off in this project: wrong-rpn" in result.stderr
    assert "Old formula" in fmea("log", "-p", "p").stdout
    assert list(kb.project("p").check_rules().query("not on").code) == ["wrong-rpn"]
    for arguments in (["q"], ["p", "--only", "wrong-rpn"], ["p", "--baseline", "A"]):
        assert fmea("check", "-p", *arguments).exit_code == 1
    fmea("check", "-p", "p", "--on", "wrong-rpn")
    assert fmea("check", "-p", "p").exit_code == 1


def test_an_unknown_code_names_the_nearest(fmea, kb):
    build(fmea, one(LEAK))
    with pytest.raises(NotFoundError, match="wrong-rpn"):
        kb.project().check_switch(off=["wrong-rnp"])
    assert "not both" in fmea("check", "--off", "loop", "--on", "loop").stderr
    assert kb.revision == 1


def test_an_action_is_overdue_from_the_day_after(fmea, kb):
    build(fmea, one(LEAK + ",Coat it,2090-01-01", more=ACTION))
    assert [len(kb.project().check(today=date(2090, 1, day))) for day in (1, 2)] == [0, 1]


def test_texts_send_no_control_codes(fmea):
    build(fmea, [("add", "project", "p"), ("add", "line", "Leaks", "--next-effect", "a\u202eb")])
    output = fmea("check", "--details").stdout
    assert "missing-upper-mode" in output and "\u202e" not in output


def test_the_manual_lists_every_rule():
    manual = (ROOT / "docs" / "reference" / "rules.md").read_text(encoding="utf-8")
    assert [rule.code for rule in RULES if f"| `{rule.code}` | {rule.level} |" not in manual] == []
