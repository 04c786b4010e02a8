"""Adding lines and setting their fields."""

import pytest

from fmea_graph import ConflictError, InputError, NotFoundError
from fmea_graph.model.values import LineValues
from tests.editing.reads import rewrite, rows, severities

TEXTS = """function cause prevention_control detection_control next_effect local_effect effect
classification no_action_reason higher_function lower_item lower_function mission_phase
compensating_provision"""
AMOUNTS = """stated_rpn failure_rate hours revised_failure_rate revised_hours internal_cost
external_cost casualty_cost action_cost failures parts cpk days_between test_weight"""
FRACTIONS = """mode_ratio effect_probability revised_mode_ratio revised_effect_probability
casualty_probability"""
RATINGS = """stated_severity occurrence detection revised_severity revised_occurrence
revised_detection"""
EVERY_FIELD = {
    **{field: (f" The {field} ", f"The {field}") for field in TEXTS.split()},
    **dict.fromkeys(AMOUNTS.split(), ("1,5", 1.5)),
    **dict.fromkeys(FRACTIONS.split(), ("35%", 0.35)),
    **dict.fromkeys(RATINGS.split(), ("7", 7)),
    **dict.fromkeys(["severity_class", "revised_severity_class"], ("iii", "III")),
    **dict.fromkeys(["probability_level", "revised_probability_level"], ("b", "B")),
    "stated_ap": ("h", "H"),
    "item_path": (["Pump", "Filter"], ("Pump", "Filter")),
}


def test_a_line_added_by_hand_joins_and_inherits(pump):
    seal = rows(pump)["L3"]
    assert (seal["severity"], seal["rpn"], seal["item_path"]) == (9, 135, ("Pump", "Seal"))


def test_every_field_can_be_set_and_cleared(pump):
    covered = {field.removeprefix("stated_") for field in EVERY_FIELD}
    assert covered | {"mode", "label", "extra", "other_effects"} == set(
        LineValues.__struct_fields__
    )
    typed = {field: value for field, (value, _) in EVERY_FIELD.items()}
    pump.set("L3", **typed, mode="Drips", label="S1", extra={"Lot": 7}, other_effects={"Smell": 2})
    line = rows(pump)["S1"]
    assert {f: line[f] for f in EVERY_FIELD} == {f: v for f, (_, v) in EVERY_FIELD.items()}
    assert (line["mode"], line["extra"]) == ("Drips", {"Lot": "7"})
    assert line["other_effects"] == (("Smell", 2),)

    pump.set("S1", **dict.fromkeys(typed, ""), label=None, extra={"Lot": None}, other_effects=None)
    line = rows(pump)["L3"]
    assert not any(line[field] for field in (*EVERY_FIELD, "extra", "other_effects"))


def test_bad_values_name_the_field_and_change_nothing(kb, pump):
    revision = kb.revision
    for fields, message in [
        ({"occurrence": 11}, "Occurrence must be a whole number from 1 to 10"),
        ({"occurrence": 2.5}, "not 2.5"),
        ({"detection": True}, "not True"),
        ({"severity": "high"}, "not 'high'"),
        ({"revised_severity": 0}, "from 1 to 10"),
        ({"mode_ratio": 35}, "mode ratio must be a fraction"),
        ({"failure_rate": -1}, "0 or more"),
        ({"hours": float("inf")}, "must be a number"),
        ({"hours": "1,500"}, "must be a number"),
        ({"parts": 0}, "more than 0"),
        ({"severity_class": "V"}, "one of I, II, III, IV"),
        ({"mode": " \u200b"}, "cannot be blank"),
        ({"cause": "x" * 40_000}, "40,000 characters"),
        ({"cause": "bad \udc80"}, "not valid Unicode"),
        ({"cause": "a\x00b"}, r"U\+0000"),
        ({"cause": ["a"]}, "must be a text"),
        ({"cause": "Rust", "why": "\ud800"}, "reason is not valid Unicode"),
        ({"item": ["Pump", ""]}, "cannot be blank"),
        ({"label": "l1"}, "labelled 'l1' already"),
        ({"rpn": 100}, "computed from the ratings"),
        ({"extra": "text"}, "must map"),
        ({}, "at least one field"),
    ]:
        with pytest.raises(InputError, match=message):
            pump.set("L3", **fields)
    with pytest.raises(NotFoundError) as error:
        pump.set("L3", ocurrence=3)
    assert error.value.candidates[0] == "occurrence"
    assert kb.revision == revision


def test_severity_rates_the_effect_and_tells_what_inherits(sensor):
    edit = sensor.set("EL4", severity=5)
    # DL2 names the effect too, but SL5 and SL6 are the only other ways to it.
    assert [change.line for change in edit.changed] == (
        ["EL4", "EL5", "SL4", "SL5", "SL6", "DL1", "DL2", "CL1", "CL2"]
    )
    # DL1 also leads to "Wrong value of velocity", which is a 7.
    assert severities(sensor, "EL5", "DL2", "DL1") == [5, 5, 7]
    assert rows(sensor)["EL4"]["stated_severity"] == 8
    sensor.set("EL4", severity=None)
    assert severities(sensor, "EL5", "DL2", "DL1") == [8, 8, 8]


def test_an_own_rating_raises_one_line_and_can_be_cleared(pump):
    pump.add_line("Rattle", effect="Noise")
    pump.set("L2", own_severity=6)
    assert severities(pump, "L2", "L4") == [6, 4]
    pump.set("L2", own_severity=None)
    assert severities(pump, "L2", "L4") == [4, 4]


def test_a_rating_below_the_inherited_one_is_explained(pump):
    notes = pump.set("L3", severity=2).notes
    assert notes == ["L3 has severity 9, which it takes from Engine seizes."]


def test_a_line_that_names_another_effect_takes_its_severity(pump):
    pump.set("Noise", severity=3)
    pump.set("L1", effect="noise")
    assert severities(pump, "L1", "L2", "L3") == [3, 3, 3]
    pump.set("L1", effect="Whine")
    pump.set("L2", effect="Stall", severity=8)
    assert severities(pump, "L1", "L2") == [3, 8]


def test_an_effect_at_its_present_rating_is_not_made_twice(pump):
    pump.set("Noise", severity=6)
    assert not pump.add_line("Rattle", effect="Noise", severity=6).notes
    assert rows(pump)["L4"]["effect_ids"] == rows(pump)["L2"]["effect_ids"]
    notes = pump.add_line("Hum", effect="Noise", severity=2).notes
    assert notes == ["'Noise' now appears with severities 2 and 6."]


def test_a_cause_stands_for_its_lines_and_several_lines_make_one_change(kb, sensor):
    sensor.set("Sensor does not detect metal", occurrence=6)
    assert [label for label, n in rows(sensor).items() if n["occurrence"] == 6] == ["SL3", "SL5"]
    assert sensor.set(["DL1", "DL2"], detection=9).change == kb.revision == 3


def test_controls_add_up(pump):
    for text in ("Leak test", "Visual check", "leak test."):
        edit = pump.add_control("L3", text, kind="detection")
    assert rows(pump)["L3"]["detection_control"] == "Leak test\nVisual check"
    assert edit.change is None


def test_a_dry_run_and_an_idle_edit_write_nothing(kb, pump):
    revision = kb.revision
    preview = pump.set("L3", occurrence=4, dry_run=True)
    assert (preview.change, preview.changed[0].after.rpn) == (None, 180)
    assert pump.set("L3", occurrence=3).summary == "Nothing changes"
    assert kb.revision == revision


def test_an_edit_over_a_later_change_is_refused(kb, pump):
    seen = kb.revision
    pump.set("L3", occurrence=4)
    pump.set("L3", detection=2, based_on=seen)
    with pytest.raises(ConflictError, match="occurrence changed"):
        pump.set("L3", occurrence=5, based_on=seen)


def test_edits_stand_when_the_sheet_is_read_again(kb, sensor, sheets):
    sensor.set("DL3", occurrence=5)
    rewrite(sheets[2], "Cable cut,2,Assembly", "Cable cut,2,Fitting")
    kb.import_files(sheets, "abs")
    line = rows(sensor)["DL3"]
    assert (line["occurrence"], line["prevention_control"]) == (5, "Fitting instruction")


def test_setting_the_present_value_settles_a_conflict(kb, sensor, sheets):
    sensor.set("DL3", occurrence=5)
    rewrite(sheets[2], "Cable cut,2", "Cable cut,3")
    assert kb.import_files(sheets, "abs").conflicts
    assert sensor.set("DL3", occurrence=5).change
    assert not kb.import_files(sheets, "abs").conflicts
