"""Blank cells, merged cells, lists, and rows that are no lines."""

import pytest

from fmea_graph.model.values import ActionValues

HEAD = "Item|Function|Failure mode|Effect|S|Cause|O|Controls|D\n"


def test_blanks_continue_until_something_over_them_changes(said):
    table = HEAD + (
        "Pump|Move|Leaks|Wet|7|Wear|2|Look|3\n"
        "|||||Frost|4||\n"
        "|||Noise||Air|5||\n"
        "||Stalls|||Dirt|6||\n"
        "Fan||Rubs|||Bent|1||"
    )
    assert said(table, "item_path function mode effect severity detection_control detection") == [
        (("Pump",), "Move", "Leaks", "Wet", 7, "Look", 3),
        (("Pump",), "Move", "Leaks", "Wet", 7, None, None),
        (("Pump",), "Move", "Leaks", "Noise", None, None, None),
        (("Pump",), "Move", "Stalls", None, None, None, None),
        (("Fan",), None, "Rubs", None, None, None, None),
    ]


def test_a_repeated_text_is_no_change(said):
    table = HEAD + "Pump|Move|Leaks|Wet|7|Wear|2||3\npump.|||||Frost|4||2"
    assert said(table, "function mode effect severity")[1] == ("Move", "Leaks", "Wet", 7)


def test_a_new_mode_continues_cause_and_effect_within_one_item(read, said):
    table = HEAD + (
        "Pump||Leaks|Wet|7|Wear|2||3\n"
        "||Drips||7||2||3\n"
        "||Weeps||4||2||3\n"
        "||Unrated||||||\n"
        "Fan||Rubs||4||2||3"
    )
    assert said(table, "effect cause") == [
        ("Wet", "Wear"),
        ("Wet", "Wear"),
        (None, "Wear"),
        (None, None),
        (None, None),
    ]
    assert read(table).continued == 2
    assert said(table, "effect cause", continue_blanks=False)[1] == (None, None)


def test_a_lower_item_column_ends_with_a_higher_one(said):
    table = "Subsystem|Component|Failure mode|Effect\nA|a|m1|e\n|b|m2|e\nB||m3|e"
    assert said(table, "item_path") == [("A", "a"), ("A", "b"), ("B",)]


def test_a_row_with_our_id_is_complete(said):
    table = """
        Item|Failure mode|Effect|S|Cause|O|fmea:id
        Pump|Leaks|Wet|7|Wear|2|L1
        |Leaks||7||2|L2
        ||||Frost|3|
    """
    assert said(table, "item_path mode effect cause")[1:] == [
        ((), "Leaks", None, None),
        ((), "Leaks", None, "Frost"),
    ]


def test_a_row_with_our_id_is_never_taken_for_guidance_or_a_total(said):
    table = "Failure mode|Effect|Cause|fmea:id\nHow?|What?|Why?|L1\nLeaks|Wet|Age|L2\nTotal|||L3"
    assert said(table, "mode") == ["How?", "Leaks", "Total"]


def test_ratings_and_controls_continue_through_merged_cells(said, as_xlsx):
    table = HEAD + "Pump||Leaks|Wet|7|Wear|2|Look|3\n|||||Frost|||\n||||||||\n||Stalls|||Dirt|1||1"
    book = as_xlsx(table, merges=["G2:G4", "H2:H4", "I2:I4", "D2:D5", "E2:E5"])
    assert said(book, "cause effect severity occurrence detection_control detection") == [
        ("Wear", "Wet", 7, 2, "Look", 3),
        ("Frost", "Wet", 7, 2, "Look", 3),
        ("Dirt", "Wet", 7, 1, None, 1),
    ]


def test_dittos_and_dashes(said):
    table = HEAD + 'Pump||Leaks|Wet|7|Wear|2|None|3\n"||Drips|same as above|"|-|N/A|〃|–'
    assert said(table, "item_path effect severity cause occurrence detection_control")[1] == (
        (("Pump",), "Wet", 7, None, None, "None")
    )


def test_rows_with_only_an_item_or_function_are_structure(read):
    sheet = read(HEAD + "Pump\n|Move\n||Leaks|Wet|7|Wear|2||3\nFan|Cool")
    assert [(r.said.item_path, r.said.function) for r in sheet.rows] == [(("Pump",), "Move")]
    assert (("Fan",), "Cool") in sheet.structure


def test_a_mode_on_a_row_of_its_own_heads_the_rows_below(said):
    table = HEAD + "Pump||Leaks\n|||Wet|7|Wear|2||3\n|||||Frost|4||3"
    assert said(table, "mode cause severity") == [("Leaks", "Wear", 7), ("Leaks", "Frost", 7)]


def test_further_actions_and_controls_belong_to_the_line_above(read):
    sheet = read("""
        Failure mode|Cause|O|Controls|Action|Responsibility & Target Date|Status
        Leaks|Wear|2|Look|Harden it|Design, 14.03.2027|Closed
        |||Smell|Test it|Quality 03/04/2027|On hold
        Stalls|Dirt|3||None||
    """)
    first, second = sheet.rows
    assert first.said.detection_control == "Look\nSmell"
    assert first.actions == (
        ActionValues(
            "Harden it", owner="Design", due="2027-03-14", status="done", status_text="Closed"
        ),
        ActionValues("Test it", owner="Quality", due="03/04/2027", status_text="On hold"),
    )
    assert second.actions == ()


@pytest.mark.parametrize(
    ("cell", "due"),
    [
        *(
            (cell, "2027-01-31")
            for cell in ("31.1.2027", "1/31/2027", "31 Jan 2027", "2027年1月31日")
        ),
        ("January 31, 2027", "2027-01-31"),
        *((cell, cell) for cell in ("1/2/2027", "31/2/2027", "May 2027", "Week 12")),
    ],
)
def test_only_a_certain_date_becomes_an_iso_date(read, cell, due):
    assert (
        read(f"Failure mode|Cause|Action|Due\nLeaks|Wear|Seal|{cell}").rows[0].actions[0].due == due
    )


def test_a_list_in_a_cell_stays_one_text(said):
    assert said(HEAD + "||Leaks|Wet|7|1. Wear¶2. Frost|2||3", "cause") == ["1. Wear\n2. Frost"]


def test_parallel_lists_are_several_lines(said):
    table = HEAD + "||Leaks|Wet|7|1. Wear¶2. Frost|2¶4|Look; Feel|3¶5"
    assert said(table, "effect severity cause occurrence detection_control detection") == [
        ("Wet", 7, "Wear", 2, "Look", 3),
        ("Wet", 7, "Frost", 4, "Feel", 5),
    ]


def test_listed_effects_keep_their_severities(said):
    table = HEAD + "||Leaks|- Wet¶- Fire|4¶9|Wear|2||3\n|||||Frost|1||1"
    assert said(table, "effect severity other_effects") == [("Fire", 9, (("Wet", 4),))] * 2


def test_lists_of_unequal_length_are_refused(refusal):
    (problem,) = refusal(HEAD + "||Leaks|Wet|7|Wear|2¶4||3").problems
    assert problem.cell == "G2"


def test_the_effect_is_the_highest_that_is_filled(said):
    table = """
        Failure mode|Local effect|Next higher effect|End effect
        A|l|n|e
        B|l|n|
        C|l||
    """
    assert said(table, "effect local_effect") == [("e", "l"), ("n", "l"), ("l", "l")]


LINES = "Pump|Move|Leaks|Wet|7|Wear|2|Look|3\n|||||Frost|4|Look|2\n"
TRAILERS = [
    "\nRating|Severity|Occurrence|Detection\n10|Injury|Daily|Never\n1|None|Never|Always",
    "\nLegend\n1|Low|Hardly noticed\n10|High|Someone is hurt",
    "\nPrepared by:|Quality|Date:|2027-01-01\nApproved by:|Design",
    "Name each part here||||Rate it from 1 to 10 by the scale on the next sheet",
    "Total|||||||| 5",
    "|||||Average|3||2.5",
    "\n* Ratings follow the company's scale",
    "S = severity, O = occurrence, D = detection",
    "\nAction|Owner|Due date\nHarden the seal|Design|May",
    "\n\n|1|Very low|No one notices it|\n|2|Low|Few notice it|",
    "||||0||0||0\n||||0||0||0",
    "||||#N/A||#N/A||#N/A",
    "\nNotes:\n||Ask the supplier about the seal",
    HEAD,
]


@pytest.mark.parametrize("trailer", TRAILERS, ids=range(len(TRAILERS)))
def test_what_follows_the_table_is_no_line(read, trailer):
    sheet = read(HEAD + LINES + trailer)
    assert [(row.said.cause, row.said.detection) for row in sheet.rows] == [
        ("Wear", 3),
        ("Frost", 2),
    ]
    assert sheet.structure == ()


def test_lines_go_on_after_a_page_break(read):
    sheet = read(HEAD + LINES + "\nPage 2 of 2\nPrepared by:|Quality\n" + HEAD + "|||||Age|1||1")
    assert [(row.number, row.said.mode, row.said.cause) for row in sheet.rows] == [
        (2, "Leaks", "Wear"),
        (3, "Leaks", "Frost"),
        (8, "Leaks", "Age"),
    ]


def test_unrated_lines_after_a_gap_are_lines(said):
    table = HEAD + LINES + "\nFan||Rubs\n\nScale||Drifts|Wrong weight\nTotal station||Tilts"
    assert said(table, "mode")[2:] == ["Rubs", "Drifts", "Tilts"]


def test_full_rows_after_a_gap_are_never_taken_for_notes(refusal):
    slipped = "\nFan|Cool|Rubs|Noise|Bent by a falling stone|3|Look at it every day|2|"
    assert [problem.cell for problem in refusal(HEAD + LINES + slipped).problems] == ["E5", "G5"]


def test_an_rpn_of_zero_is_stated_only_on_a_rated_row(said):
    table = "Failure mode|S|O|RPN\nLeaks|2|3|6\nRubs|2|2|0\nHums|2||0"
    assert said(table, "rpn") == [6, 0, None]


def test_a_legend_under_a_table_without_ratings(said):
    table = (
        "Item|Failure mode|Effect\nPump|Leaks|Wet\n\nSource|Sags|Dim\n\nSeverity|Meaning\nI|Loss"
    )
    assert said(table, "mode") == ["Leaks", "Sags"]


def test_a_second_table_has_its_own_columns(said):
    table = HEAD + LINES + "\nComponent|Failure mode|Cause|Effect|O|S|D\nFan|Rubs|Bent|Noise|1|5|9"
    assert said(table, "mode cause severity occurrence")[2] == ("Rubs", "Bent", 5, 1)


def test_a_guidance_row_with_example_ratings(read):
    guidance = "What part?|What for?|How could it fail?|What then?|10|Why?|10|What stops it?|10\n"
    sheet = read(HEAD + guidance + LINES)
    assert [row.number for row in sheet.rows] == [3, 4]
    assert "row 2: guidance" in sheet.notes[0]


def test_a_first_line_with_a_question_in_it_is_a_line(said):
    assert said(HEAD + "Pump||Leaks?|Wet|7|Wear?|2||3", "mode") == ["Leaks?"]


def test_headings_across_the_table(said, as_xlsx):
    table = "Failure mode|Effect|S|Cause|O\n{}\nLeaks|Wet|7|Wear|2\n{}\nLeaks|Dry|3|Age|1"
    merges = ["A2:E2", "A4:E4"]
    plain = as_xlsx(table.format("Wet end", "Dry end"), merges=merges)
    assert said(plain, "extra") == [{"Section": "Wet end"}, {"Section": "Dry end"}]
    named = table.format("Component: Pump", "Component: Fan")
    assert said(named, "item_path") == [("Pump",), ("Fan",)]


def test_a_heading_across_the_table_stands_over_its_items(said, as_xlsx):
    table = "Item|Failure mode|Effect|S\nPower\nCell|Shorts|Fire|9\nRadio\nMast|Bends|Mute|4"
    book = as_xlsx(table, merges=["A2:D2", "A4:D4"])
    assert said(book, "item_path") == [("Power", "Cell"), ("Radio", "Mast")]


def test_a_mode_in_the_first_column_heads_the_items_beside_it(said):
    table = "Failure mode|Component|Cause|O\nLeaks|Seal|Wear|3\n|Hose|Age|2"
    assert said(table, "item_path mode") == [(("Seal",), "Leaks"), (("Hose",), "Leaks")]


def test_a_rated_row_without_a_mode_is_refused(refusal):
    (problem,) = refusal(HEAD + LINES + "Fan|||Noise|3|Bent|2||2").problems
    assert (problem.cell, "no failure mode" in problem.message) == ("C4", True)


def test_all_bad_cells_are_named_and_can_be_skipped(read, refusal):
    table = HEAD + LINES + "Fan||Rubs|Noise|3|Bent|x||0\n|||||Dust|1||1\n||#REF!|Hot|3|Age|1||1"
    assert [problem.cell for problem in refusal(table).problems] == ["G4", "I4", "C6"]
    sheet = read(table, skip_bad_rows=True)
    assert sheet.skipped_rows == (4, 6)
    assert [(row.number, row.said.mode) for row in sheet.rows][2:] == [(5, "Rubs")]


def test_a_list_of_causes_is_read_for_a_catalogue_only(said, refusal):
    table = "Item|Cause\nCable|Cut\n|Shorted"
    assert said(table, "item_path mode cause", cause_list=True) == [
        (("Cable",), "Cut", None),
        (("Cable",), "Shorted", None),
    ]
    assert said("Cause\nScale\nFrost", "mode", cause_list=True) == ["Scale", "Frost"]
    assert "--map mode=" in str(refusal(table))
