import pytest

from fmea_graph import InputError, NotFoundError

ROWS = (
    "No,Failure mode,Effect,S,Cause,O,D",
    "A,Burst,Burn,9,Weld,1,2",
    "B,Leak,Wet,5,Seal,7,3",
    "C,Leak,Stain,2,Crack,3,10",
)


def notes(frame):
    return " ".join(frame.attrs["notes"])


@pytest.mark.parametrize(
    ("profile", "by", "key", "expected"),
    [
        ("design", "rpn", "rpn", {"B": 105, "C": 60, "A": 18}),
        ("s-times-o", "rpn", "rpn", {"B": 35, "A": 9, "C": 6}),
        ("severity-only", "rpn", "rpn", {"A": 9, "B": 5, "C": 2}),
        ("severity-override", "rpn", "rpn", {"A": 1000, "B": 105, "C": 60}),
        ("own-methods", "sod", "sod", {"A": 912, "B": 573, "C": 240}),
        ("strict-ap", "ap", "ap", {"A": "H", "B": "H", "C": "L"}),
        ("five-level-ap", "ap", "ap", {"B": "H", "A": "M", "C": "VL"}),
        (
            "risk-categories",
            "rpn",
            "category",
            {"B": "investigate", "C": "acceptable", "A": "acceptable"},
        ),
        ("worst-effect", "rpn", "rpn", {"C": 150, "B": 105, "A": 18}),
    ],
)
def test_each_shipped_profile_rescores_a_project(kb, sheet, profile, by, key, expected):
    project = sheet(*ROWS)
    kb.set_profile(profile)
    ranked = project.rank(by)
    assert list(zip(ranked.line, ranked[key], strict=True)) == list(expected.items())
    assert project.profile()["name"] == profile


def test_thresholds_make_lines_high_priority(kb, sheet):
    project = sheet(*ROWS)
    assert project.fixes().high == 0
    kb.set_profile("thresholds")
    assert project.fixes().high == 1
    assert project.rank("sensitivity").critical.all()


def test_a_formula_without_detection_ranks_lines_without_it(kb, sheet):
    kb.set_profile("s-times-o", "p")
    assert list(sheet("Failure mode,Effect,S,Cause,O", "Leak,Wet,5,Seal,7").rank().rpn) == [35]


def test_scales_of_1_to_5(kb, sheet):
    kb.set_profile("1-5", "p")
    with pytest.raises(InputError):
        sheet(*ROWS)
    project = sheet(ROWS[0], "A,Leak,Wet,5,Seal,5,4")
    line = project.rank().iloc[0]
    assert (line.rpn, line.ap, line.safety_level, line.category) == (100, None, None, "high")
    assert "AP table" in notes(project.rank("ap"))
    assert project.matrix().rows == (5, 4, 3, 2, 1)


def test_low_ratings_on_the_default_scales_are_pointed_out(kb, sheet):
    project = sheet(ROWS[0], *(f"R{n},Mode {n},Wet,5,Seal,{n % 5 + 1},4" for n in range(10)))
    assert "fmea profile set 1-5" in notes(project.rank("ap"))


def test_a_scale_that_does_not_hold_the_ratings_is_refused(kb, sheet):
    project = sheet(*ROWS)
    with pytest.raises(InputError, match="A severity 9, B occurrence 7, C detection 10"):
        kb.set_profile("1-5")
    assert project.profile()["name"] == "design"


def test_a_file_is_stored_with_the_project_alone(kb, sheet, tmp_path):
    project, other = sheet(*ROWS), sheet(*ROWS, project="other")
    path = tmp_path / "ours.toml"
    path.write_text('[methods]\nrisk = "S^2 * O"', encoding="utf-16")
    kb.set_profile(path, "p")
    path.unlink()
    assert list(project.rank("risk").risk) == [175, 81, 12]
    assert list(project.compare().sort_values("line").rank_risk) == [2, 1, 3]
    assert "risk" not in set(other.methods().method)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('ap.table = [{severity = "2-10", level = "H"}]', r"bad.toml: \[ap\] has a gap"),
        ('methods.erpn = "S"', "taken"),
    ],
)
def test_a_faulty_file_changes_nothing(kb, file, text, message):
    with pytest.raises(InputError, match=message):
        kb.set_profile(file(text, name="bad.toml"), "p")
    assert kb.projects().empty


def test_an_unknown_profile_lists_the_built_in_ones(kb):
    with pytest.raises(NotFoundError, match="technical-safety"):
        kb.read_profile("nope")


def test_the_risk_matrix_counts_modes_and_knows_its_lines(example):
    pen = example("ballpoint-pen")
    matrix = pen.matrix()
    assert (matrix.cell(4, 2).modes, matrix.cell(4, 2).line_ids) == (1, tuple(pen.lines().id[1:]))
    assert sum(cell.modes for cell in matrix.cells) == 2
    assert [matrix.cell(*at).zone for at in [(10, 1), (7, 3), (9, 2)]] == ["L", "M", "H"]
    other = pen.matrix("detection", "severity")
    assert [(c.row, c.column) for c in other.cells if c.modes] == [(5, 7), (4, 4), (3, 4)]
    with pytest.raises(InputError):
        pen.matrix("severity", "severity")


def test_the_matrix_takes_a_profiles_colours_and_revised_ratings(kb, example):
    battery = example("car-battery")
    kb.set_profile("matrix-colours")
    before, after = battery.matrix().cell(5, 7), battery.matrix(revised=True).cell(5, 1)
    assert (before.modes, before.zone, before.colour) == (1, "watch", "#f0e442")
    assert (after.modes, after.zone) == (1, "accept")
