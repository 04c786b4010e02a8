"""`compare` and `fixes`."""

from itertools import product

import pytest

from fmea_graph import InputError

FIXABLE = (
    "No,Failure mode,Effect,S,Cause,O,D,Action cost",
    "A,Leak,Fire,9,Crack,6,2,60",
    "B,Burst,Fire,9,Crack,6,2,60",
    "C,Jam,Stop,8,Dirt,8,3,50",
    "D,Hum,Noise,3,Fan,7,9,50",
    "E,Fade,Ugly,2,Sun,2,2,",
)


def test_compare_sets_the_papers_ranks_side_by_side(example):
    table = example("process-costs").compare()
    assert (table.line[0], table.spread[0]) == ("F1", 4)
    table = table.sort_values("line")
    assert list(table.rank_rpn) == [1, 3, 4, 4, 1]
    assert list(table.rank_severity) == [5, 3, 3, 2, 1]
    assert list(table.rank_erpn) == [4, 3, 5, 2, 1]
    assert "rank_rf" not in table


def test_firmness_is_near_the_share_of_all_outcomes_and_repeats(sheet):
    ratings = [(5, 4, 4), (6, 3, 4), (8, 1, 10)]
    rows = (f"R{n},m{n},e{n},{s},c{n},{o},{d}" for n, (s, o, d) in enumerate(ratings))
    project = sheet("No,Failure mode,Effect,S,Cause,O,D", *rows)
    steps = list(product((-1, 0, 1), repeat=2))
    rpns = [[s * max(1, o + a) * min(10, d + b) for a, b in steps] for s, o, d in ratings]
    exact = [sum(one[n] == max(one) for one in product(*rpns)) / 9**3 for n in range(3)]
    table = project.compare(top=1, trials=20_000)
    assert list(table.sort_values("line").firmness) == pytest.approx(exact, abs=0.01)
    assert table.equals(project.compare(top=1, trials=20_000))
    assert list(project.compare("severity", top=1).sort_values("line").firmness) == [0, 0, 1]


def test_compare_without_ratings_has_no_firmness(example):
    table = example("criticality").compare()
    assert list(table.rank_criticality) == [1, 2, 3, 4]
    assert table.firmness.isna().all()


def test_fixes_by_priority_and_by_rpn(sheet):
    project = sheet(*FIXABLE)
    found = project.fixes()
    assert (found.by, found.high, found.exact) == ("priority", 3, True)
    assert [(f.cause, f.high_removed, f.total_high_removed) for f in found.fixes] == [
        ("Crack", 2, 2),
        ("Dirt", 1, 3),
    ]
    assert [
        (f.cause, f.rpn_removed, f.total_rpn_removed) for f in project.fixes("rpn", top=3).fixes
    ] == [
        ("Crack", 180, 180),
        ("Dirt", 168, 348),
        ("Fan", 162, 510),
    ]
    assert project.fixes("rpn", detection=2).fixes[0].rpn_removed == 3 * 7 * 7
    # At O 4, a severity of 9 is still H.
    assert [fix.cause for fix in project.fixes(occurrence=4).fixes] == ["Dirt"]


def test_a_budget_gets_the_best_choice_and_not_the_best_first(sheet):
    found = sheet(*FIXABLE).fixes("rpn", budget=100)
    assert [(fix.cause, fix.total_cost) for fix in found.fixes] == [("Dirt", 50), ("Fan", 100)]
    assert found.exact
    assert "Left out 1 cause without an action cost: Sun." in found.notes


def test_what_fixes_refuses(example):
    pen = example("ballpoint-pen")
    with pytest.raises(InputError, match="needs action costs"):
        pen.fixes(budget=10)
    for options in ({"budget": -1}, {"budget": 1, "top": 1}, {"occurrence": 11}, {"by": "luck"}):
        with pytest.raises(InputError):
            pen.fixes(**options)


def test_the_copies_of_a_catalogues_cause_are_one_fix(kb, sheet):
    header = "No,Item,Failure mode,Effect,S,Cause,O,D,Action cost"
    source = sheet(header, "A,Hose,Leak,Fire,9,Crack,6,2,60", "B,Hose,Kink,Stop,3,Bend,2,2,5")
    source.catalog_publish("parts")
    for name in ("van", "bus", "car"):
        kb.catalog_use("parts", name)
    kb.project("car").set(kb.project("car").lines().id[0], cause="Cut")
    sheet(header, "A,Glass,Breaks,Injury,10,Crack,6,2,", project="window")
    first, *others = kb.fixes().fixes
    assert (first.cause, first.catalog, first.cost) == ("Crack", "parts", 60)
    assert (first.projects, first.high_removed, first.rpn_removed) == (("p", "van", "bus"), 3, 270)
    assert [(fix.cause, fix.projects, fix.catalog) for fix in others] == [
        ("Crack", ("window",), None),
        ("Cut", ("car",), None),
    ]
