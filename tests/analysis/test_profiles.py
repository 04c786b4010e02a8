import msgspec
import pytest
import tomli_w

from fmea_graph.analysis.profile_check import profile_problems
from fmea_graph.analysis.scoring import scorer
from fmea_graph.model.errors import InputError
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.model.profile_toml import (
    built_in,
    built_in_names,
    descriptions,
    parse_profile,
    profile_settings,
)


def profile_text(profile):
    return tomli_w.dumps(profile_settings(profile))


@pytest.mark.parametrize("name", built_in_names())
def test_each_built_in_is_sound_described_and_survives_storing_and_export(name):
    profile = built_in(name)
    assert profile_problems(profile) == []
    assert msgspec.json.decode(msgspec.json.encode(profile), type=Profile) == profile
    again = parse_profile(profile_text(profile), "copy.toml")
    assert profile_text(again) == profile_text(profile)
    for rating in RATINGS:
        assert list(descriptions(again, rating)) == list(profile.values(rating))


def test_a_base_gives_all_that_the_file_leaves_out():
    profile = parse_profile('base = "technical-safety"\n[thresholds]\nseverity = 9', "ours.toml")
    assert (profile.name, profile.thresholds.rpn, profile.thresholds.severity) == ("ours", 61, 9)
    assert "20,000 days" in descriptions(profile, "occurrence")[1]


def test_another_scale_does_not_borrow_descriptions():
    assert descriptions(parse_profile('scale = "1-4"', "p.toml"), "severity") == {}


def test_categories_from_a_table():
    text = """[categories]
    levels = ["stop", "go"]
    table = [{severity = "6-10", level = "stop"}, {severity = "1-5", level = "go"}]"""
    profile = parse_profile(profile_text(parse_profile(text, "p.toml")), "p.toml")
    score = scorer(profile)(6, None, None)
    assert (profile_problems(profile), score.category, score.high) == ([], "stop", True)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ('ap.table = [{severity = "2-10", level = "H"}]', "gap: no entry covers S 1, O 1, D 1"),
        (
            'ap.table = [{severity = "5-10", level = "H"}, {severity = "1-5", level = "L"}]',
            "overlap: entries 1 and 2 both cover S 5, O 1, D 1",
        ),
        ('ap.table = [{level = "X"}]', "'X' is not among H, M, L"),
        ('ap.table = [{severity = "1-11", level = "H"}]', "runs off the scale"),
        ('categories.bands = [{name = "a", up_to = 9}, {name = "b", up_to = 99}]', "gap above 99"),
        ('categories.bands = [{name = "a"}, {name = "b"}]', "overlap"),
        ('rpn = "S / (D - 1)"', "has no value at S = 1, D = 1"),
        ('rpn = "RPN * 2"', "names 'RPN'"),
        ('rpn = "S - O"', "negative"),
        ('methods.mine = "S * X"', "[methods] mine"),
        ('scale = "1-100"', "scale of severity"),
        ('colours.H = "red"', "write a colour"),
        ('colours.X = "#000000"', "no AP level"),
        ("thresholds.critical_rpn = 0", "above 0"),
        ("safety_bounds = [3, 2, 5, 9]", "four rising"),
    ],
)
def test_a_faulty_profile_is_told_why(text, fault):
    assert fault in " ".join(profile_problems(parse_profile(text, "p.toml")))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("rpn = ", "p.toml"),
        ("", "sets nothing"),
        ('rnp = "S"', "no key `rnp`"),
        ("thresholds.rnp = 1", "no key `rnp`"),
        ('base = "nope"', "no built-in profile 'nope'"),
        ('scale = "ten"', "neither a rating"),
        ('severity.descriptions = {"1-9" = "x"}', "no description for 10"),
    ],
)
def test_an_unreadable_profile_is_told_why(text, fault):
    with pytest.raises(InputError, match=fault):
        parse_profile(text, "p.toml")
