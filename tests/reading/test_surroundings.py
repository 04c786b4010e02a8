"""What stands above, between and below the lines. All tables are model-written."""

import pytest

HEADER = "Part|Failure mode|Effect|Cause|Severity|Occurrence|Detection|RPN"
PUMP = "Pump|Leaks|Wet|Wear|7|4|3|84"
VALVE = "Valve|Sticks|Dry|Grit|9|2|3|54"
FIELDS = "mode effect cause severity occurrence detection"
LINES = [("Leaks", "Wet", "Wear", 7, 4, 3), ("Sticks", "Dry", "Grit", 9, 2, 3)]


@pytest.mark.parametrize(
    "row",
    [
        "Text|Text|Text|Text|1-10|1-10|1-10|S*O*D",
        "||||A|B|C|A x B x C",
        "The part that is analysed|The way it fails|Consequence for the user|Its root|9|9|9|729",
    ],
)
def test_guidance_in_plain_statements(said, row):
    assert said(f"{HEADER}\n{row}\n{PUMP}\n{VALVE}", FIELDS) == LINES


def test_lines_that_are_all_worded_after_their_columns_are_no_guidance(said):
    rows = [f"The part {n}|The failure mode {n}|The effect {n}|The cause {n}|1|2|3|6" for n in "12"]
    assert len(said("\n".join([HEADER, *rows]), "mode")) == 2


@pytest.mark.parametrize(
    "foot",
    [
        "[Part]|[Failure mode]|[Effect]|[Cause]||||0\nInsert new rows above this line",
        "\nRPN range|Risk|Action\n1-50|Low|Accept\n51-100|High|Review",
        "\n|Severity|1|No effect on the user\n||10|The user is hurt",
        "\n|References\n|Pump handbook",
        "\n|||Severity\n||1|2|3|4|5\nOccurrence|1|1|2|3|4|5\n|2|2|4|6|8|10\n|3|3|6|9|12|15",
        "\nAverage||||8|3|3|69\nMedian||||8|3|3|69\nMin||||7|2|3|54",
        "||||16|6|6|138",
        "\n|Severity scale\n|Hazardous|Harms|Very high|10|10|10\n|Minor|Slight|Low|3|3|3",
        "|Subtotal of the valve||||||54\n|Overall RPN||||||138",
    ],
)
def test_what_follows_the_lines(read, said, foot):
    table = f"{HEADER}\n{PUMP}\n{VALVE}\n{foot}"
    assert said(table, FIELDS) == LINES
    assert not read(table).structure


def test_an_unrated_total_loss_is_a_line(said):
    assert said(f"{HEADER}\n{PUMP}\n|Total loss||||||0", "mode") == ["Leaks", "Total loss"]


@pytest.mark.parametrize("marks", ["1|2|3|4|5|6|7|8", "(a)|(b)|(c)|(d)|(e)|(f)|(g)|(h)"])
def test_the_whole_head_of_a_page_may_be_repeated(said, marks):
    head = f"Pump study\nÉlément|Défaillance|Effet|Cause|Criticité\n||||G|F|N|C\n{marks}"
    assert said(f"{head}\n{PUMP}\n{head}\n{VALVE}", FIELDS) == LINES


def test_a_letter_that_counts_the_columns_names_no_rating(said):
    table = """
        Деталь|Вид дефекта|Причина|Балл S|Балл O|Балл D
        (a)|(b)|(c)|(d)|(e)|(f)
        Вал|Скол|Удар|7|4|3
    """
    assert said(table, "severity occurrence detection") == [(7, 4, 3)]


@pytest.mark.parametrize(
    "head",
    [
        "Part|Failure mode|Effect|Cause|Assessment\n\n||||S|O|D|RPN",
        "Part|Failure mode|Effect|Cause|Rating|Rating|Rating|RPN\n||||(S)|(O)|(D)",
    ],
)
def test_the_heads_of_the_ratings_stand_lower(said, head):
    assert said(f"{head}\n{PUMP}\n{VALVE}", FIELDS) == LINES


def test_each_group_has_a_description_and_a_rating(said, as_xlsx):
    table = """
        Failure mode|Effect||Cause||Detection||RPN
        |Description|Rating|Description|Rating|Description|Rating
        Leaks|Wet|7|Wear|4|Daily look round|3|84
        Sticks|Dry|9|Grit|2|Bench test|3|54
    """
    assert said(as_xlsx(table, merges=["B1:C1", "D1:E1", "F1:G1"]), FIELDS) == LINES


def test_codes_beside_the_texts_that_they_stand_for(said, as_xlsx):
    rows = "F1|Leaks|E1|Wet|1.1|Wear|7|4|3\nF2|Sticks|E2|Dry|2.1|Grit|9|2|3"
    assert said(f"FM|Failure description|FE|Effect|FC|Cause|S|O|D\n{rows}", FIELDS) == LINES
    merged = as_xlsx(
        f"Failure mode||Effect||Cause||S|O|D\n{rows}", merges=["A1:B1", "C1:D1", "E1:F1"]
    )
    assert said(merged, FIELDS) == LINES


def test_yes_and_no_are_no_rating(said):
    table = "Failure mode|Severity|Probability|Detectability\nLeaks|4|2|Y\nSticks|3|1|N"
    assert said(table, "severity occurrence detection") == [(4, 2, None), (3, 1, None)]


def test_sentences_that_run_on_in_the_next_row(read, said):
    table = f"{HEADER}\nPump|Seal leaks at the|Floor gets wet and|Wear|7|4|3|84\n|shaft|slippery"
    assert said(table, "mode effect") == [
        ("Seal leaks at the shaft", "Floor gets wet and slippery")
    ]
    assert read(table).notes == ("Joined row 3 to the line above, whose sentences continue there.",)
    assert len(read(table.replace("shaft", "Shaft breaks")).rows) == 2


def test_further_effects_of_one_cause(said):
    table = "Failure mode|Cause|Effect|S|O|D\nLeaks|Wear|Wet|7|4|3\n||Noise|3|4|2"
    assert said(table, "cause effect") == [("Wear", "Wet"), ("Wear", "Noise")]
    assert said(table, "cause", continue_blanks=False) == ["Wear", None]


def test_a_sorted_copy_and_a_guide_are_no_analyses(said, as_xlsx):
    sheets = {
        "Guide": "Failure mode|Effect|Severity|Occurrence\nIts manner|Its harm|Rate 1-10|Rate 1-10",
        "FMEA": f"{HEADER}\n{PUMP}\n{VALVE}",
        "Sorted by RPN": f"{HEADER}\n{VALVE}\n{PUMP}",
    }
    assert said(as_xlsx(sheets), FIELDS) == LINES


def test_lines_that_run_across_are_refused_as_such(refusal):
    table = "Part|Pump\nFailure mode|Leaks\nEffect|Wet\nCause|Wear\nSeverity|7"
    assert "its lines run across" in str(refusal(table))


def _card(*rows):
    first, *rest = (f"| {name} | {value} |" for name, value in rows)
    return "\n".join(["## A card", first, "|---|---|", *rest, "", ""])


def test_a_card_for_each_failure_mode(read, said, tmp_path):
    names = ("Failure mode", "Effect", "Cause", "S", "O", "D")
    glossary = _card(("Column", "Meaning"), *((name, "Is explained here") for name in names))
    pump = _card(("Field", "Value"), ("Part", "Pump"), *zip(names, LINES[0], strict=True))
    valve = _card(("FM-ID", "FM-2"), *zip(names, LINES[1], strict=True))
    ranking = "| Failure mode | RPN |\n|---|---|\n| Leaks | 84 |\n| Sticks | 54 |\n"
    path = tmp_path / "cards.md"
    path.write_text(glossary + pump + valve + ranking, encoding="utf-8")
    assert said(path, FIELDS) == LINES
    assert said(path, "item_path label") == [(("Pump",), None), ((), "FM-2")]
    assert [row.number for row in read(path).rows] == [12, 23]


def test_a_card_in_a_workbook_is_no_list_of_failure_modes(refusal):
    table = "FM-ID|FM-1\nFailure mode|Leaks\nEffect|Wet\nCause|Wear\nSeverity|7"
    assert "its lines run across" in str(refusal(table))


def test_a_date_that_has_lost_its_format(read):
    (row,) = read("Failure mode|Effect|Action|Due\nLeaks|Wet|Seal it|36526").rows
    assert row.actions[0].due == "2000-01-01"


def test_short_texts_that_begin_with_a_figure(said):
    table = "Failure mode|Effect|S\nStalls|404 page|4\nCrashes|No service|8"
    assert said(table, "effect") == ["404 page", "No service"]


def test_an_action_that_was_taken_and_rated_again_is_done(read):
    sheet = read("""
        Failure mode|O|Action|Actions taken|Revised O
        Leaks|4|Seal it|Lip seal fitted|2
        Sticks|4|Oil it|Oil ordered|
        Bursts|4|Drain it||2
        Sags|4|Prop it|In progress|2
        Rusts|4|Paint it|None|4
    """)
    statuses = [row.actions[0].status for row in sheet.rows]
    assert statuses == ["done", "open", "open", "in-progress", "open"]
