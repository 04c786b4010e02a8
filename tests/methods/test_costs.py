import pytest


def test_extended_rpn_of_the_process(example):
    ranked = example("process-costs").rank("erpn")
    assert " ".join(ranked.line) == "F5 F4 F2 F1 F3"
    assert list(ranked.erpn) == pytest.approx([42.4, 3.3333, 3.2, 2.6, 1.9556], abs=5e-5)
    assert list(ranked.sort_values("line").se) == [2, 4, 3, 4, 28]


def test_casualties_count_and_missing_costs_are_named(sheet):
    ranked = sheet(
        "No,Failure mode,Effect,S,Cause,O,D,Internal failure cost,External failure cost,"
        "Casualty cost,Casualty probability",
        "A,Burst,Burn,10,Weld,5,10,10,20,1000,0.1",
        "B,Leak,Wet,4,Seal,5,1,0,20,,",
        "C,Jam,Stop,4,Dirt,5,5,5,,,",
        "D,Fire,Harm,9,Spark,5,5,10,20,,0.5",
    ).rank("erpn")
    # The unit is C's 5. A is never detected: 0.5 x 10 x (0.1 x 200 + 0.9 x 4). B always is.
    assert dict(zip(ranked.line, ranked.erpn, strict=True)) == {"A": 118, "B": 0}
    assert "Missing: external cost (C); casualty cost (D)." in ranked.attrs["notes"][0]


def test_other_scales_have_no_extended_rpn(kb, sheet):
    kb.set_profile("1-5", "p")
    header = "Failure mode,Effect,S,Cause,O,D,Internal failure cost,External failure cost"
    ranked = sheet(header, "Leak,Wet,4,Seal,5,1,10,20").rank("erpn")
    assert ranked.empty
    assert "scales of 1 to 10" in ranked.attrs["notes"][0]
