"""The sample files, from the command line to the database."""

import csv
import json

import pytest

from fmea_graph.model.values import ActionValues

MADE = [
    "clean.csv",
    "aiag4-form.xlsx",
    "aiag-vda-form.xlsx",
    "stacked-headers.xlsx",
    "german-cp1252.csv",
    "french.ods",
    "spanish.xls",
    "in-prose.md",
]
PUMP = [
    ("Shaft seal", "Seal leaks", "Motor shorts to the housing", "Sand scores the seal face", 108),
    ("Shaft seal", "Seal leaks", "Motor shorts to the housing", "Pump runs dry", 189),
    ("Shaft seal", "Seal drags", "Pump draws too much current", "Spring too stiff", 16),
    ("Impeller", "Flow too low", "Beds stay dry", "Blades worn", 120),
    ("Impeller", "Flow too low", "Beds stay dry", "Leaves block the eye", 288),
    ("Impeller", "No flow", "Crop is lost", "Hub slips on the shaft", 48),
    ("Check valve", "Seal leaks", "Pump is slow to start", "Sand scores the seal face", 60),
    ("Check valve", "Stuck shut", "Crop is lost", "Frost cracks the guide", 96),
]


def listed(fmea, *arguments):
    return json.loads(fmea(*arguments, "--format", "json").stdout)


@pytest.mark.parametrize("name", MADE)
def test_one_analysis_in_eight_layouts(fmea, data, name):
    assert fmea("import", data / "made" / name).exit_code == 0
    lines = listed(fmea, "lines")
    assert [(n["item"], n["mode"], n["effect"], n["cause"], n["rpn"]) for n in lines] == PUMP
    assert [(n["severity"], n["occurrence"], n["detection"]) for n in lines[:2]] == [
        (9, 4, 3),
        (9, 3, 7),
    ]


@pytest.mark.parametrize("name", MADE[:3])
def test_revised_ratings_and_actions_are_kept_apart(read, data, name):
    first, second, third, *_ = read(data / "made" / name).rows
    revised = [
        (r.said.revised_severity, r.said.revised_occurrence, r.said.revised_detection)
        for r in (first, second, third)
    ]
    assert revised == [(9, 2, 3), (9, 1, 7), (None, None, None)]
    assert [(t.text, t.owner, t.due) for t in first.actions] == [
        ("Use a carbide seal face", "Design", "2027-03-04")
    ]
    assert (second.said.prevention_control, second.said.detection_control) == (
        "Float switch",
        "None",
    )
    assert third.actions == ()


def test_the_neighbouring_levels_of_the_aiag_vda_form(read, data):
    sheet = read(data / "made" / "aiag-vda-form.xlsx")
    row = sheet.rows[0]
    assert row.said.item_path == ("Garden pump", "Shaft seal")
    assert (row.said.higher_function, row.said.ap) == ("Water the beds", "H")
    assert row.actions == (
        ActionValues(
            "Use a carbide seal face", "prevention", "Design", "2027-03-04", "done", "Completed"
        ),
    )
    assert sheet.header == {"product": "Garden pump", "revision_date": "2026-11-02"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("date-as-severity.csv", "E7: severity '2026-08-09' is a date"),
        ("formula-error.csv", "G8: occurrence '#REF!' is the error of a formula"),
        ("fractional-rating.csv", "H4: detection '5.9' is not a whole number"),
        ("rating-out-of-range.csv", "G5: occurrence '11' is outside the scale of 1 to 10"),
        ("not-an-fmea.csv", "no column is headed like a failure mode"),
        ("truncated.xlsx", "damaged or cut short"),
    ],
)
def test_a_bad_file_is_refused_and_changes_nothing(fmea, data, examples, name, cause):
    fmea("import", data / "made" / "clean.csv", "-p", "pump")
    before = listed(fmea, "lines"), listed(fmea, "projects")
    result = fmea("import", examples / "seaport.csv", data / "bad" / name, "-p", "pump")
    assert (result.exit_code, result.stdout) == (1, "")
    assert name in result.stderr
    assert cause in " ".join(result.stderr.split())
    assert (listed(fmea, "lines"), listed(fmea, "projects")) == before


@pytest.mark.parametrize(
    ("name", "lines", "rated", "total", "account"),
    [
        ("mining-truck-fmea.csv", 330, 330, 4897, ["row 289", "the effect in 42"]),
        ("kg-rag-example-semicolon.csv", 15, 15, 594, []),
        ("battery-dfmea-zh.csv", 26, 26, 3113, ["row 8 ", "row 12 "]),
        ("lfp-battery-fmeca-zh.csv", 26, 26, 3113, []),
        ("glue-machine-amdec-fr.xlsx", 23, 23, 411, []),
        ("datacentre-cooling-fmea.xlsx", 18, 0, 0, []),
    ],
)
def test_public_worksheets(fmea, public_worksheets, name, lines, rated, total, account):
    result = fmea("import", public_worksheets / name)
    found = listed(fmea, "lines")
    rpns = [line["rpn"] for line in found if line["rpn"]]
    assert (len(found), len(rpns), sum(rpns)) == (lines, rated, total)
    assert [part for part in account if part not in " ".join(result.stderr.split())] == []


def test_a_public_blank_form_is_said_to_be_empty(refusal, public_worksheets):
    assert "the form is empty" in str(refusal(public_worksheets / "blank-aiag-dfmea-template.xls"))


def test_public_ragged_rows_are_named(refusal, public_worksheets):
    path = public_worksheets / "machinery-fmea-ragged.csv"
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.reader(stream))[:139]  # a second table with its own header follows
    ragged = {f"row {number}" for number, row in enumerate(rows, 1) if len(row) != 10}
    assert ragged <= {problem.cell for problem in refusal(path).problems}
