"""Each rule finds what it is for and no more, and its remedy, when run, ends the finding."""

import json
import shlex

import pytest

from fmea_graph.services.checking.registry import RULES
from tests.checking.cases import CASES, LEAK, UPPER, build, lower, one, sheet

FILLED = {"TEXT": "Something new", "N": "1", "DATE": "2090-12-31", "ITEM": "Top"}


def found(fmea, *arguments, project="p"):
    result = fmea("check", "-p", project, "--details", "--format", "json", *arguments)
    return json.loads(result.stdout)


def carry_out(fmea, finding):
    for command in finding["commands"]:
        program, *words = shlex.split(command)
        result = fmea(*(FILLED.get(word, word) for word in words))
        assert (program, result.exit_code) == ("fmea", 0), (command, result.output)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_rule_and_its_remedy(fmea, case):
    build(fmea, case.steps)
    findings = found(fmea, "--only", case.code)
    assert [finding["line"] for finding in findings] == case.lines
    assert case.says in findings[0]["message"]
    for finding in findings:
        carry_out(fmea, finding)
    assert found(fmea, "--only", case.code) == []


def test_every_rule_has_a_case():
    tested = {case.code for case in CASES.values()} | {"stored-severity", "direct-edit"}
    assert tested == {rule.code for rule in RULES}


SOUND = {
    "one line": one(LEAK),
    "two levels": lower("B,Shaft,Turn,Shaft breaks,Engine seizes,9,Fatigue,2,6"),
    "a list of causes at the bottom": lower("B,Shaft,Turn,Shaft breaks,,,,,"),
    "an effect rated anew": [*one(LEAK), ("set", "A", "--severity", 4)],
    "an edit after a right RPN": [
        *one(LEAK + ",126", more=",RPN"),
        ("set", "A", "--occurrence", 2),
    ],
    "a slip that was corrected": [*one(LEAK + ",84", more=",RPN"), ("set", "A", "--occurrence", 2)],
    "another formula": [*one(LEAK + ",126", more=",RPN"), ("profile", "set", "s-times-o")],
    "an empty project": [("add", "project", "p")],
    "a catalogue of bare causes": [
        ("add", "project", "p", "--kind", "catalog"),
        ("add", "line", "Corrosion", "-p", "p"),
    ],
    "the worst-effect rule": [
        *one(LEAK, "B,Seal,Hold oil,Leaks,Fire,8,Heat,2,7"),
        ("profile", "set", "worst-effect"),
    ],
}


@pytest.mark.parametrize("steps", SOUND.values(), ids=SOUND)
def test_a_sound_analysis_has_no_findings(fmea, steps):
    build(fmea, steps)
    assert found(fmea) == []


def test_a_join_that_was_cut_is_not_suggested(fmea):
    build(fmea, [*lower("B,Shaft,Turn,Shaft breaks,Noise,3,Fatigue,2,7"), ("unlink", "B", "U")])
    assert found(fmea, "--only", "likely-link") == []


def test_chains_are_followed_into_other_projects(fmea):
    process = "Line 'A' & $B"
    build(
        fmea,
        [
            *one(LEAK),
            ("add", "project", process),
            ("add", "line", "Lip nicked", "-p", process, "--effect", "Scrap", "--severity", 2),
            ("set", "L1", "-p", process, "--occurrence", 5),
            ("link", "L1", "A", "-p", process, "--to-project", "p"),
        ],
    )
    (rare,) = found(fmea, "--only", "rarer-than-cause")
    assert (rare["line"], f"L1 of '{process}' beneath it has 5" in rare["message"]) == ("A", True)
    (unreached,) = found(fmea, "--only", "unreached-effect", project=process)
    assert "through A of 'p'" in unreached["message"]
    carry_out(fmea, unreached)
    assert found(fmea, "--only", "unreached-effect", project=process) == []
    assert found(fmea, "--only", "no-effect", project=process) == []


@pytest.mark.parametrize("label", ["item", "-1", "1 2", "Wear"])
def test_a_label_that_could_mean_something_else_is_not_used(fmea, label):
    build(fmea, one(f"{label},Seal,Hold,Leaks,Mess,6,Wear,3,2", "B,Lid,Shut,Bent,Noise,2,Drop,2,7"))
    (finding,) = found(fmea, "--only", "no-control")
    assert finding["commands"] == ["fmea set line-1-1 --detection-control TEXT"]


def test_following_the_level_above_does_not_lower_the_revised_rpn(fmea, kb):
    row = "B,Shaft,Turn,Shaft breaks,No flow,4,Fatigue,5,6,4,2,6"
    more = ",Revised severity,Revised occurrence,Revised detection"
    build(fmea, [UPPER, ("low.csv", sheet(row, more=more))])
    [finding] = found(fmea, "--only", "stated-severity")
    carry_out(fmea, finding)
    assert list(kb.project("p").lines(revised=True).rpn) == [9 * 2 * 6, 9 * 2 * 6]
    assert found(fmea, "--only", "stated-severity") == []
