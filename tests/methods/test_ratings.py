"""RPN, severity first, Action Priority, safety levels, sensitivity and occurrence from data."""

import csv

import pytest

import fmea_graph
from fmea_graph import InputError

SENSITIVITY = {
    "SL1": (7, 56, 0.1172, 0.8201, 0.4686, 0.2343),
    "SL2": (7, 42, 0.0879, 0.6151, 0.1757, 0.2636),
    "SL3": (10, 90, 0.1883, 1.8828, 0.5649, 0.5649),
    "SL4": (8, 32, 0.0669, 0.5356, 0.1339, 0.1339),
    "SL5": (8, 48, 0.1004, 0.8033, 0.2008, 0.3013),
    "SL6": (8, 48, 0.1004, 0.8033, 0.2008, 0.3013),
    "SL7": (9, 18, 0.0377, 0.3389, 0.0377, 0.0753),
    "DL1": (8, 48, 0.1004, 0.8033, 0.2008, 0.3013),
    "DL2": (8, 16, 0.0335, 0.2678, 0.0335, 0.0669),
    "DL3": (10, 40, 0.0837, 0.8368, 0.1674, 0.1674),
    "DL4": (10, 40, 0.0837, 0.8368, 0.1674, 0.1674),
}


def notes(frame):
    return " ".join(frame.attrs["notes"])


def places(frame):
    return " ".join(f"{line.rank}:{line.line}" for line in frame.itertuples())


def test_sensitivity_of_the_wheel_speed_sensor(example):
    sensor = example("wheel-speed-sensor")
    assert " ".join(sensor.rank().line) == "SL3 SL1 SL5 SL6 DL1 SL2 DL3 DL4 SL4 SL7 DL2"
    ranked = sensor.rank("sensitivity")
    assert " ".join(ranked.line) == "SL3 DL3 DL4 SL1 SL5 SL6 DL1 SL2 SL4 SL7 DL2"
    assert list(ranked["rank"]) == [1, 2, 2, 4, 5, 5, 5, 8, 9, 10, 11]
    assert list(ranked.critical) == [True] * 7 + [False] * 4
    for n in ranked.itertuples():
        found = n.severity, n.rpn, n.k, n.k_s, n.k_o, n.k_d
        assert found == pytest.approx(SENSITIVITY[n.line], abs=5e-5)
    assert "Left out 9 lines. Missing: occurrence (EL1, EL2, EL3 and 6 more)" in notes(ranked)
    assert sensor.rank("sensitivity", top=1).k[0] == 90 / 478
    assert sensor.rank("sensitivity", threshold=0.83).critical.sum() == 3
    assert "No line reaches the threshold of 2" in notes(sensor.rank("sensitivity", threshold=2))


def test_functions_to_test_go_by_k_s_times_their_weight(sheet):
    listed = sheet(
        "No,Function,Failure mode,Effect,S,Cause,O,D,Test weight",
        "A,Brake,Fades,Crash,10,Heat,2,2,",
        "B,Brake,Drags,Wear,2,Rust,5,1,",
        "C,Light,Dark,Unseen,5,Bulb,5,2,2",
    ).must_test(threshold=3)
    # The RPNs are 40, 10 and 50, so K_S is 4, 0.2 and 2.5.
    assert listed[["function", "priority", "must_test", "lines"]].to_numpy().tolist() == [
        ["Light", 5, False, ("C",)],
        ["Brake", 4, True, ("A", "B")],
    ]


def test_rpn_of_the_ballpoint_pen(example):
    assert list(example("ballpoint-pen").rank().rpn) == [105, 32, 24]


def test_the_car_battery_before_and_after(example):
    battery = example("car-battery")
    assert battery.rank()[["rpn", "ap"]].to_numpy().tolist() == [[350, "M"]]
    assert battery.rank(revised=True)[["rpn", "ap"]].to_numpy().tolist() == [[50, "L"]]
    both = battery.rank(before_after=True).iloc[0]
    assert (both.rpn_before, both.ap_before, both.rpn, both.ap) == (350, "M", 50, "L")


def test_revised_ratings_reorder_and_the_unrevised_keep_theirs(sheet):
    ranked = sheet(
        "No,Failure mode,Effect,S,Cause,O,D,Revised occurrence",
        "A,Leak,Wet,5,Seal,8,5,1",
        "B,Jam,Stop,5,Dirt,4,5,",
    ).rank("sensitivity", before_after=True)
    assert (places(ranked), list(ranked.rank_before)) == ("1:B 2:A", [2, 1])
    assert list(ranked.k) == [100 / 125, 25 / 125]
    assert list(ranked.k_before) == [100 / 300, 200 / 300]


def test_ties_share_a_rank_and_keep_sheet_order(example):
    process = example("process-costs")
    assert places(process.rank()) == "1:F1 1:F5 3:F2 4:F3 4:F4"
    assert places(process.rank("severity")) == "1:F5 2:F4 3:F2 3:F3 5:F1"


def test_the_seaport_is_intolerable(example):
    ranked = example("seaport").rank()
    assert (list(ranked.rpn), list(ranked["rank"])) == ([96, 72, 72], [1, 2, 2])
    assert set(ranked.safety_level) == {"intolerable"}


def test_all_action_priorities_rank_by_level_then_s_o_and_d(sheet, data):
    with (data / "action-priority.csv").open(encoding="utf-8") as table:
        triples = [(r["AP"], int(r["S"]), int(r["O"]), int(r["D"])) for r in csv.DictReader(table)]
    rows = (f"m{n},e{s},{s},c,{o},{d}" for n, (_, s, o, d) in enumerate(triples))
    ranked = sheet("Failure mode,Effect,S,Cause,O,D", *rows).rank("ap")
    expected = sorted(triples, key=lambda t: ("LMH".index(t[0]), *t[1:]), reverse=True)
    assert [(n.ap, n.severity, n.occurrence, n.detection) for n in ranked.itertuples()] == expected


def test_methods_say_which_have_their_inputs(example):
    process = example("process-costs")
    methods = process.methods().set_index("method")
    assert list(methods.index[methods.lines > 0]) == [
        "rpn",
        "ap",
        "severity",
        "sensitivity",
        "erpn",
    ]
    assert "correlation matrix" in methods.missing["rf"][0]
    assert process.rank("criticality").empty


@pytest.mark.parametrize(
    "options",
    [{"by": "luck"}, {"top": 0}, {"threshold": 100}, {"by": "rf", "critical_rpn": float("nan")}],
)
def test_bad_arguments(example, options):
    with pytest.raises(InputError):
        example("ballpoint-pen").rank(**options)


def test_the_occurrence_tables():
    rate = fmea_graph.occurrence_from
    parts = [1_500_000, 150_000, 15_000, 2_000, 400, 80, 20, 8, 3, 2]
    assert [rate(failures=1, parts=n) for n in parts] == [*range(1, 11)]
    assert [rate(failures=1, parts=n - 1) for n in parts] == [*range(2, 11), 10]
    cpks = [1.68, 1.67, 1.5, 1.49, 1.33, 1.17, 1, 0.83, 0.67, 0.51, 0.33, 0.32, -1]
    assert [rate(cpk=cpk) for cpk in cpks] == [1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 10]
    days = [20_000, 4_000, 1_000, 400, 80, 40, 20, 8, 2]
    assert [rate(days_between=n + 1) for n in days] == [*range(1, 10)]
    assert [rate(days_between=n) for n in days] == [*range(2, 11)]
    assert rate(cpk=2, days_between=3) == 9


@pytest.mark.parametrize(
    "data", [{}, {"failures": 2}, {"failures": 3, "parts": 2}, {"days_between": 0}]
)
def test_data_that_gives_no_occurrence(data):
    with pytest.raises(InputError):
        fmea_graph.occurrence_from(**data)


def test_occurrence_from_a_worksheets_data(sheet):
    project = sheet(
        "No,Failure mode,Effect,S,Cause,O,D,Number of failures,Parts produced,"
        "Cpk,Days between failures",
        "A,Burr,Cut,5,Tool,2,2,3,10000,,",
        "B,Oval,Leak,5,Clamp,,2,,,1.33,",
        "C,Crack,Stop,5,Frost,5,2,,,,100",
        "D,Dent,Ugly,5,Drop,1,2,7,,,",
    )
    table = project.occurrence()
    assert list(table.data_occurrence) == [4, 3, 5]
    assert "the number of parts (D)" in notes(table)
    assert project.lines().occurrence[0] == 2
    project.apply_occurrence()
    assert list(project.lines().occurrence) == [4, 3, 5, 1]
