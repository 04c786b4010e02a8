"""Ratings that are not one to a cell in the row of their cause. All tables are model-written."""

import pytest

from fmea_graph.reading.forms import write_form
from fmea_graph.reading.options import ReadOptions

FIRST = "severity occurrence detection"
REVISED = "revised_severity revised_occurrence revised_detection"
JOINT = "Failure mode|Effect|S/O/D|RPN\nLeaks|Wet|7/4/3|84\nSticks|Dry|9/2/3|54"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("S/O/D", "7/4/3"),
        ("S x O x D", "7 x 4 x 3 = 84"),
        ("SxOxD", "7×4×3"),
        ("O / S / D", "4 / 7 / 3"),
        ("Rating (Sev, Occ, Det)", "7, 4, 3"),
        ("A/B/E", "4/7/3"),
    ],
)
def test_three_ratings_in_one_cell(said, header, cell):
    assert said(f"Failure mode|Effect|{header}\nLeaks|Wet|{cell}", FIRST) == [(7, 4, 3)]


def test_a_product_under_the_same_header_is_the_rpn(said):
    table = "Failure mode|S|O|D|S x O x D\nLeaks|7|4|3|84"
    assert said(table, FIRST + " rpn") == [(7, 4, 3, 84)]


def test_a_second_joint_column_is_the_revised_one(said):
    table = "Failure mode|Effect|S/O/D|Action|S/O/D\nLeaks|Wet|7/4/3|Seal it|7/2/1"
    assert said(table, f"{FIRST} {REVISED}") == [(7, 4, 3, 7, 2, 1)]


@pytest.mark.parametrize("cell", ["5/2", "5", "5/11/2"])
def test_a_bad_joint_cell_is_named_where_it_stands(refusal, cell):
    (problem,) = refusal(f"{JOINT}\nBursts|Wet|{cell}|").problems
    assert problem.cell == "C4"


def test_a_merged_joint_cell_counts_for_each_row(said, as_xlsx):
    book = as_xlsx("Failure mode|Cause|S/O/D\nLeaks|Wear|7/4/3\n|Sand|", merges=["C2:C3"])
    assert said(book, FIRST) == [(7, 4, 3)] * 2


def test_joint_ratings_can_be_kept_as_text_or_saved_in_a_form(read, said, tmp_path):
    assert said(JOINT, "severity", mapping={"extra": "S/O/D"}) == [None, None]
    write_form(tmp_path / "form.toml", read(JOINT).columns, ReadOptions())
    assert said(JOINT, FIRST, form=tmp_path / "form.toml") == [(7, 4, 3), (9, 2, 3)]


def test_an_arrow_leads_to_the_revised_rating(said):
    table = "Failure mode|Effect|S|O|D\nLeaks|Wet|7|4→2|3 -> 1\nSticks|Dry|9|2|3"
    assert said(table, f"{FIRST} {REVISED}") == [(7, 4, 3, None, 2, 1), (9, 2, 3, None, None, None)]


def test_arrows_beside_revised_columns_are_refused(refusal):
    table = "Failure mode|S|O|D|New O\nLeaks|7|4→2|3→1|1\nSticks|9|2|3|1"
    assert [problem.cell for problem in refusal(table).problems] == ["C2", "D2"]


def test_a_row_for_each_state_beneath_the_cause(read):
    sheet = read("""
        Fehlerfolge|B|Fehler|Ursache|Vermeidungsmaßnahmen|A|Entdeckungsmaßnahmen|E|RPZ
        Nass|7|Leckt|Abrieb|Anfangsstand: 01.02.2026
        ||||Auslegung|4|Prüfstand|3|84
        ||||Änderungsstand: 01.05.2026
        ||||Neue Dichtung|2|Dauerlauf|1|(14)
        Trocken|9|Klemmt|Sand|Anfangsstand: 01.02.2026
        ||||Sieb|2|Versuch|3|54
    """)
    first, second = (row.said for row in sheet.rows)
    assert (first.cause, first.occurrence, first.detection) == ("Abrieb", 4, 3)
    assert (first.prevention_control, first.detection_control) == ("Auslegung", "Prüfstand")
    assert (first.revised_occurrence, first.revised_detection) == (2, 1)
    assert [(task.text, task.kind) for task in sheet.rows[0].actions] == [
        ("Neue Dichtung", "prevention"),
        ("Dauerlauf", "detection"),
    ]
    assert (second.cause, second.occurrence, second.revised_occurrence) == ("Sand", 2, None)


def test_a_row_marked_as_revised_is_no_second_line(said):
    table = "Failure mode|Cause|Round|S|O|D\nLeaks|Wear|Initial|7|4|3\n||Revised|7|2|1"
    assert said(table, f"{FIRST} {REVISED}") == [(7, 4, 3, 7, 2, 1)]


def test_the_ratings_of_a_second_expert_are_no_revision(refusal, said):
    table = "||Expert 1|||Expert 2\nFailure mode|Cause|S|O|D|S|O|D\nLeaks|Wear|7|4|3|8|5|2"
    assert "several people have rated the severity" in str(refusal(table))
    mapping = dict(zip(FIRST.split(), "FGH", strict=True)) | dict.fromkeys(REVISED.split(), "")
    assert said(table, FIRST + " revised_severity", mapping=mapping) == [(8, 5, 2, None)]


@pytest.mark.parametrize(
    "cell", ["4 (1 in 2,000)", "4 (0.05%)", "4 (one lot in 130 weeks)", "4点", "4分", "④"]
)
def test_a_rating_with_its_rate_or_its_unit(said, cell):
    assert said(f"Failure mode|Occurrence\nLeaks|{cell}", "occurrence") == [4]


def test_a_row_of_zeros_is_unrated_and_one_zero_is_refused(read, refusal):
    table = "Failure mode|S|O|D\nLeaks|7|4|3\nSticks|0|0|{}"
    sheet = read(table.format(0))
    assert [row.said.severity for row in sheet.rows] == [7, None]
    assert "Read row 3 as unrated: every rating is 0." in sheet.notes
    assert [problem.cell for problem in refusal(table.format(2)).problems] == ["B3", "C3"]


def test_letters_over_words_are_said_to_be_unread(read):
    sheet = read("Failure mode|Effect|S|O\nLeaks|Wet|ask the team|4")
    assert any(note.startswith("'S' is kept as text") for note in sheet.notes)


@pytest.mark.parametrize("cell", ["4 (5)", "4 (or even 5)", "4 (at home) 6 (at sea)"])
def test_a_second_figure_leaves_the_rating_open(refusal, cell):
    table = f"Failure mode|Occurrence\nLeaks|2\nSticks|3\nBursts|{cell}"
    assert [problem.cell for problem in refusal(table).problems] == ["B4"]


def test_revised_ratings_may_stand_before_the_first(said):
    table = "Revised O|Revised severity|Action|O|Severity|Failure mode\n2|6|Seal it|4|7|Leaks"
    assert said(table, "severity occurrence revised_severity revised_occurrence") == [(7, 4, 6, 2)]
