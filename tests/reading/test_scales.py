"""Ratings on other scales, and the inputs of criticality, costs and occurrence data."""

import pytest

from fmea_graph.model.profile import Profile, Scale


def severities(*cells, header="Severity"):
    return f"Failure mode|Effect|{header}\n" + "\n".join(
        f"Leak {number}|Puddle {number}|{cell}" for number, cell in enumerate(cells)
    )


@pytest.mark.parametrize(
    "cell",
    [
        "7",
        "7.0",
        "7,00",
        "07",
        "７",
        "7 - High",
        "7: major",
        "High (7)",
        "7 (high)",
        "7 High",
        "🔴 7",
        "7.0E+00",
    ],
)
def test_ways_to_write_seven(said, cell):
    assert said(severities("1", cell), "severity") == [1, 7]


@pytest.mark.parametrize(
    "cell",
    ["7.5", "7-8", "7/10", "70%", "-7", "0", "7 weeks", "TRUE", "8→4", "7-Aug", ">7", "7 or 8"],
)
def test_what_is_not_seven(refusal, cell):
    assert [problem.cell for problem in refusal(severities("1", "2", cell)).problems] == ["C4"]


def test_letters_need_a_stated_scale(said, refusal):
    table = severities("High", "low", "High")
    (problem,) = refusal(table, skip_bad_rows=True).problems
    assert '--scale "severity=High:N,low:N"' in problem.message
    assert said(table, "severity", scales={"severity": "high:9, Low:2"}) == [9, 2, 9]
    assert said(table, "severity", scales={"severity": {"High": 8, "low": 1}}) == [8, 1, 8]
    assert said(table, "severity extra", mapping={"severity": ""})[0] == (
        None,
        {"Severity": "High"},
    )


def test_words_are_not_passed_over_for_the_revised_numbers(refusal):
    table = "Failure mode|Severity|Action|Severity\nLeaks|High|Seal it|3"
    assert "--scale" in str(refusal(table))


def test_ratings_in_words_and_then_in_numbers(said):
    table = "Failure mode|Severity|Likelihood|S|O\nLeaks|High|Low|8|2"
    assert said(table, "severity occurrence revised_severity") == [(8, 2, None)]


def test_percentages_need_bounds(said, refusal):
    table = severities("0.5%", "1%", "40%", header="Probability")
    assert "--scale" in str(refusal(table))
    assert said(table, "occurrence", scales={"occurrence": "<1%:2,<=10%:5,<=100%:9"}) == [2, 5, 9]


def test_an_inverted_scale_is_asked_for_and_turned(said, refusal):
    table = severities("1", "4", header="Severity (1 = worst, 5 = best)")
    assert "--scale severity=5..1" in str(refusal(table))
    assert said(table, "severity", scales={"severity": "5..1"}) == [5, 2]
    assert said(table, "severity", scales={"severity": "inverted"}) == [10, 7]
    assert said(severities("1", header="Detection (1 = high, 10 = none)"), "detection") == [1]


def test_a_legend_that_calls_one_catastrophic_is_heeded(said, refusal, as_xlsx):
    legend = "Severity|Meaning\n1|Catastrophic\n2|Critical\n3|Marginal\n4|Negligible"
    book = as_xlsx({"Scale": legend, "FMEA": severities("1", "4")})
    assert "--scale severity=" in str(refusal(book))
    assert said(book, "severity", scales={"severity": "4..1"}) == [4, 1]


def test_a_short_scale_is_pointed_out(read):
    assert "shorter scale" in read(severities("2", header="Severity (1-5)")).notes[0]
    assert "shorter scale" in read(severities(*"12345432")).notes[0]
    assert read(severities(*"12345439")).notes == ()


def test_the_profile_sets_the_range(refusal):
    error = refusal(severities("5", "6"), profile=Profile(severity=Scale((1, 5))))
    assert "C3: severity '6' is outside the scale of 1 to 5" in str(error)


@pytest.mark.parametrize("scale", ["H=high", "", "5..", {"H": "x"}])
def test_a_scale_that_makes_no_sense(refusal, scale):
    assert "The scale of severity cannot be" in str(
        refusal(severities("H"), scales={"severity": scale})
    )


def test_severity_classes_and_probability_levels(said):
    table = """
        Failure mode|End effect|Severity|Probability
        Open|Loss|I|E
        Short|Fire|Cat. II|Level B
        Drift|Error|IV - Minor|Occasional
    """
    assert said(table, "severity severity_class probability_level") == [
        (None, "I", "E"),
        (None, "II", "B"),
        (None, "IV", "C"),
    ]


@pytest.mark.parametrize(
    ("header", "cell", "per_million_hours"),
    [
        ("Failure rate (FPMH)", "2.5", 2.5),
        ("Failure rate (per million hours)", "2,5", 2.5),
        ("λp (x10⁻⁶/h)", "2.5", 2.5),
        ("Failure rate [1E-6/h]", "2.5", 2.5),
        ("Failures per 10^6 hours", "2.5", 2.5),
        ("Failure rate (FIT)", "2500", 2.5),
        ("FIT", "2500", 2.5),
        ("Failure rate (1/h)", "2.5E-06", 2.5),
        ("Failure rate per hour", "2.5 x 10^-6", 2.5),
        ("Failure rate (per year)", "0.0876", 10),
        ("Failure rate", "2500 FIT", 2.5),
        ("Ausfallrate [1/h]", "2,5E-6", 2.5),
        ("MTBF (h)", "400000", 2.5),
        ("MTBF (hours)", "1,000,000", 1),
        ("MTBF [years]", "10", 1e6 / 87600),
    ],
)
def test_rates_become_per_million_hours(said, header, cell, per_million_hours):
    assert said(severities(cell, header=header), "failure_rate") == [
        pytest.approx(per_million_hours)
    ]


@pytest.mark.parametrize(
    ("header", "cells", "role", "unit", "field", "value"),
    [
        ("Failure rate", ["2500"], "failure_rate", "fit", "failure_rate", 2.5),
        ("Failure rate (per 1000 h)", ["2"], "failure_rate", "fpmh", "failure_rate", 2),
        ("Failure rate (per million cycles)", ["2"], "failure_rate", "fpmh", "failure_rate", 2),
        ("MTBF", ["500"], "mtbf", "hours", "failure_rate", 2000),
        ("Mode ratio (%)", ["0.4", "0.6"], "mode_ratio", "fraction", "mode_ratio", 0.4),
        ("Operating time (cycles)", ["9"], "hours", "minutes", "hours", 0.15),
    ],
)
def test_a_unit_in_doubt_gets_a_question(said, refusal, header, cells, role, unit, field, value):
    table = severities(*cells, header=header)
    assert f"--scale {role}=UNIT" in str(refusal(table))
    assert said(table, field, scales={role: unit})[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("α", ["0.4", "0.6"]), ("Mode ratio", ["40%", "60 %"]), ("Failure mode ratio", ["40", "60"])],
)
def test_ratios_become_fractions(said, header, cells):
    assert said(severities(*cells, header=header), "mode_ratio") == [0.4, 0.6]


def test_a_row_of_units_belongs_to_the_header(said):
    table = "Failure mode|Failure rate|Operating time\n|FIT|min\nLeaks|2500|90"
    assert said(table, "failure_rate hours") == [(2.5, 1.5)]


def test_words_under_a_header_for_figures_are_kept_with_a_note(read):
    sheet = read(severities("see the data sheet", header="Failure rate"))
    assert sheet.rows[0].said.extra == {"Failure rate": "see the data sheet"}
    assert "kept as text" in sheet.notes[0]


def test_a_number_that_can_be_read_two_ways(said, refusal, as_xlsx):
    table = severities("1,500", header="Action cost")
    assert "--decimal" in str(refusal(table))
    assert said(table, "action_cost", decimal=".") == [1500]
    assert said(table, "action_cost", decimal=",") == [1.5]
    assert said(severities("1,500", "€ 2.000,50", header="Action cost"), "action_cost") == [
        1.5,
        2000.5,
    ]
    assert said(as_xlsx(severities("1.234", header="Action cost")), "action_cost") == [1.234]


def test_every_other_input(read):
    cells = {
        "Mission phase": ("mission_phase", "Launch", "Launch"),
        "Compensating provisions": ("compensating_provision", "Spare pump", "Spare pump"),
        "Failure effect probability (β)": ("effect_probability", "0.5", 0.5),
        "Operating time (min)": ("hours", "90", 1.5),
        "Failure rate (FIT)": ("failure_rate", "3000", 3),
        "Revised failure rate": ("revised_failure_rate", "1000", 1),
        "Revised mode ratio": ("revised_mode_ratio", "0.1", 0.1),
        "Revised effect probability": ("revised_effect_probability", "0.2", 0.2),
        "Revised operating time (h)": ("revised_hours", "2", 2),
        "Severity class": ("severity_class", "2", "II"),
        "Revised severity class": ("revised_severity_class", "III", "III"),
        "Probability level": ("probability_level", "C", "C"),
        "Revised probability level": ("revised_probability_level", "D", "D"),
        "Internal failure cost ($)": ("internal_cost", "$10", 10),
        "External cost": ("external_cost", "20 EUR", 20),
        "Casualty cost": ("casualty_cost", "1 000 000", 1e6),
        "Probability of casualty": ("casualty_probability", "1%", 0.01),
        "Cost of action": ("action_cost", "250", 250),
        "No. of failures": ("failures", "3", 3),
        "Parts produced": ("parts", "12000", 12000),
        "Cpk": ("cpk", "1.33", 1.33),
        "Days between failures": ("days_between", "400", 400),
        "Test weight": ("test_weight", "2", 2),
        "Reason for no action": ("no_action_reason", "Accepted", "Accepted"),
        "Special characteristics": ("classification", "CC", "CC"),
    }
    row = "|".join(cell for _, cell, _ in cells.values())
    said = read(f"Failure mode|{'|'.join(cells)}\nLeaks|{row}").rows[0].said
    assert {f: getattr(said, f) for f, _, _ in cells.values()} == {
        f: v for f, _, v in cells.values()
    }
