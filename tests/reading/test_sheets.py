"""Which sheets of a workbook are analyses."""

import pytest

from fmea_graph.model.errors import InputError
from fmea_graph.reading.options import ReadOptions
from fmea_graph.reading.worksheets import read_worksheets

HEAD = "Item|Failure mode|Effect|S|Cause|O|D\n"
PUMP = HEAD + "Pump|Leaks|Wet|7|Wear|2|3\nPump|Stalls|Dry|5|Dirt|1|2"
FAN = HEAD + "Fan|Leaks|Hot|4|Crack|3|3"


def names(path, **options):
    return [sheet.name for sheet in read_worksheets(path, ReadOptions(**options))]


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("Scales", "Effect|Criteria: severity of effect|Rank\nHazardous|Someone is hurt|10"),
        ("Scales", "Likelihood of failure|Criteria: occurrence of cause|Rank\nHigh|Daily|10"),
        ("Scales", "Detection|Likelihood of detecting the failure mode|Rank\nNone|No test|10"),
        ("Blank", HEAD),
        ("Example", HEAD + "Toaster|Burns|Smoke|6|Timer|2|2"),
        ("Lists", "Failure modes|Effects|Causes\nLeaks|Wet|Wear\nBreaks|Dry|Age"),
        ("Top 10", "Failure mode|Effect|S|O|D|RPN\nLeaks|Wet|7|2|3|42"),
        ("Actions", "Failure mode|RPN|Action|Owner\nLeaks|42|Harden it|Design"),
        ("Changes", "Revision|Date|Reason|Author\nB|2027-01-01|New seal|Quality"),
        ("Project", "Risk|Impact|Likelihood\nLate parts|High|Low"),
        ("Empty", ""),
    ],
)
def test_other_sheets_are_passed_over(as_xlsx, name, other):
    assert names(as_xlsx({name: other, "Pump": PUMP})) == ["Pump"]


def test_every_analysis_is_read_and_a_thin_level_too(as_xlsx):
    causes = "Item|Failure mode|Effect\nSeal|Wear|Leaks"
    assert names(as_xlsx({"Pump": PUMP, "Fan": FAN, "Causes": causes})) == ["Pump", "Fan", "Causes"]


def test_two_revisions_side_by_side_are_pointed_out(as_xlsx):
    book = as_xlsx({"A": PUMP + "\n" + FAN.split("\n")[1], "B": PUMP + "\n" + FAN.split("\n")[1]})
    assert "'B' repeats most rows of 'A'" in read_worksheets(book)[0].notes[0]


def test_a_hidden_sheet_is_read_only_by_name(as_xlsx, read):
    book = as_xlsx({"Pump": PUMP, "Old fan ": FAN}, hidden=["Old fan "])
    assert "Did not read 'Old fan ': it is hidden" in read(book).notes[0]
    assert names(book, sheets=("old fan",)) == ["Old fan "]
    with pytest.raises(InputError, match=r"no sheet 'Valve'\. Its sheets: 'Pump', 'Old fan '"):
        names(book, sheets=("Valve",))


def test_the_faults_of_all_sheets_come_at_once(as_xlsx, refusal):
    book = as_xlsx({"Pump": PUMP.replace("|7|", "|17|"), "Fan": FAN.replace("|4|", "|40|")})
    assert [(p.sheet, p.cell) for p in refusal(book).problems] == [("Pump", "D2"), ("Fan", "D2")]


def test_a_blank_form_is_said_to_be_empty(as_xlsx, refusal):
    book = as_xlsx("No|Failure mode|Effect|S|O|D|RPN\n1||||||0\n2||||||0")
    assert "the form is empty" in str(refusal(book))


def test_the_digest_follows_the_content_not_the_file(read, as_xlsx):
    assert read(as_xlsx("Pump study\n" + PUMP)).digest == read(PUMP).digest
    assert read(PUMP.replace("|7|", "|8|")).digest != read(PUMP).digest
