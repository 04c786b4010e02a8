"""Whole worksheets with the habits of real ones: imported, checked, reported and brought back."""

import json

import pytest

from fmea_graph import InputError
from tests.exchange.support import RETURNING, lines, records
from tests.reading import lookalikes

RATINGS = "severity occurrence detection rpn"
REVISED = "revised_severity revised_occurrence revised_detection"


@pytest.fixture
def location(tmp_path):
    """A sheet is read the same for either store."""
    return str(tmp_path / "fmea.db")


@pytest.fixture
def account(fmea, tmp_path):
    """Imports a look-alike, and gives what the command says about it, on one line."""

    def run(write, *arguments):
        result = fmea("import", write(tmp_path), *arguments)
        assert result.exit_code == 0, result.stderr
        return " ".join(result.stderr.split())

    return run


@pytest.fixture
def found(kb):
    """The named fields of each line; of one field, just its values."""

    def fields(names):
        rows = [
            tuple(map(line.__getitem__, names.split())) for line in lines(kb.project()).values()
        ]
        return rows if " " in names else [value for (value,) in rows]

    return fields


def actions(kb, *names):
    return [tuple(action[name] for name in names) for action in records(kb.project().actions())]


def test_blanks_continue_under_three_item_columns(account, found):
    text = account(lookalikes.three_item_columns)
    assert found("item_path") == [
        *[("Drive", "Gearbox", "Input shaft")] * 2,
        *[("Drive", "Gearbox", "Oil pump")] * 3,
        ("Drive", "Brake", "Pad"),
        ("Line", "Tower", "Sheave"),
    ]
    assert found("effect cause") == [
        ("Lift stops, riders wait", "Fatigue"),
        ("Lift stops, riders wait", "Hard emergency stops"),
        ("Gears run hot", "Cold oil, clogged strainer"),
        ("Gears run hot", "Cold oil, clogged strainer"),
        (None, "Air in the oil"),  # Another severity, so it cannot be the effect above.
        ("Chairs roll back", "Dragging"),
        ("Rope leaves the groove", "Ice"),
    ]
    assert "the effect in 1, the cause in 1" in text


def test_each_row_keeps_its_severity_and_a_stated_zero_is_wrong(account, found):
    text = account(lookalikes.three_item_columns)
    assert found("severity") == [4, 4, 3, 3, 2, 5, 5]
    assert found("rpn") == [8, 16, 18, 6, 4, 30, 20]
    assert "row 7 (L6): states RPN 0, but S 5, O 2, D 3 give 30" in text
    assert text.count("states RPN") == 1


def test_ratings_before_their_texts_in_a_sheet_sorted_by_rpn(account, found, kb):
    account(lookalikes.sorted_by_rpn)
    assert found("line item mode effect cause detection_control") == [
        (
            "12",
            "Baking",
            "Core underbaked",
            "Loaf is returned",
            "Oven door left open",
            "Core probe",
        ),
        ("3", "Kneading", "Dough too warm", "Coarse crumb", "Water not chilled", "Hand test"),
        ("7", "Slicing", "Slices uneven", "Bag does not close", "Blunt blade", "Gauge"),
    ]
    assert found(RATINGS) == [(7, 5, 2, 70), (4, 3, 4, 48), (2, 3, 3, 18)]
    assert found("stated_rpn") == [70, 48, 18]
    assert actions(kb, "line", "text")[0] == ("12", "Fit a door alarm")


def test_chinese_with_padded_items_and_wrong_rpns(account, found, kb):
    text = account(lookalikes.chinese_with_padded_items)
    assert found("item mode effect cause") == [
        ("内锅", "涂层脱落", "米饭粘锅", "1、喷砂不足 2、烧结偏冷 3、用钢勺刮锅"),
        ("内锅", "锅底变形", "米饭夹生", "板材太薄"),
        ("蒸汽阀", "阀口堵塞", "烫伤手指", "米汤结垢；阀孔太小"),
        ("蒸汽阀", "阀盖弹出", "烫伤手指", "卡扣老化"),
    ]
    assert found(RATINGS) == [(5, 4, 3, 60), (6, 2, 4, 48), (9, 3, 5, 135), (9, 1, 2, 18)]
    assert found("prevention_control") == ["规定粗糙度", None, None, "改用尼龙"]
    assert found("detection_control") == [None, "跌落试验", None, "开合试验"]
    assert actions(kb, "line", "text") == [("L1", "附送木勺"), ("L3", "加大阀孔")]
    assert "row 4 (L3): states RPN 27" in text and "row 5 (L4): states RPN 20" in text
    assert text.count("states RPN") == 2


def test_chinese_with_codes_and_empty_columns(account, found, kb):
    account(lookalikes.chinese_with_codes)
    assert found("line item_path mode effect cause") == [
        ("K-40-1.1", ("电饭煲", "内锅"), "涂层脱落", "米饭粘锅", "喷砂不足, 烧结偏冷"),
        ("K-40-1.2", ("电饭煲", "内锅"), "锅底变形", "米饭夹生", "板材太薄"),
        ("K-40-2.1", ("电饭煲", "蒸汽阀"), "阀口堵塞", "烫伤手指", "米汤结垢"),
    ]
    assert found(RATINGS) == [(5, 4, 3, 60), (6, 2, 4, 48), (9, 3, 5, 135)]
    assert found("extra")[0] == {"分析层级": "K-40-1", "备注": "材料=铝；容量=四升。"}
    assert actions(kb, "line", "text") == [("K-40-1.1", "附送木勺"), ("K-40-2.1", "加大阀孔")]


def test_a_blank_template_and_a_side_table_are_left_out(account, found, kb, tmp_path):
    text = account(lookalikes.french_with_template_and_side_table)
    assert found("line item mode effect") == [
        ("T1", "Matière", "Grains\ntrop humides", "Goût d'herbe"),
        ("T2", "Méthodes", "Chauffe trop longue", "Lot brûlé"),
        ("T3", "Méthodes", "Tambour trop plein", "Lot inégal"),
        ("T4", "Milieu", "Cheminée bouchée", "Feu de conduit"),
        ("T5", "Main d’œuvre", "Trappe ouverte tôt", "Grains au sol"),
        ("T6", "Matériel", "Courroie rompue", "Tambour immobile"),
    ]
    assert found("sheet extra") == [("AMDEC", {})] * 6
    assert "column R-U" in text
    assert "product: Torréfacteur" in kb.project().export(tmp_path / "p.yaml").read_text("utf-8")


def test_french_letters_twice_under_one_word(account, found, kb):
    account(lookalikes.french_with_template_and_side_table)
    assert found(RATINGS) == [
        *((3, 2, 2, 12), (4, 3, 1, 12), (2, 3, 4, 24)),
        *((5, 2, 3, 30), (1, 4, 2, 8), (4, 1, 5, 20)),
    ]
    assert found("stated_rpn") == [12, 12, 24, 30, 8, 20]
    assert found(REVISED) == [(3, 1, 2), (4, 1, 1), (2, 2, 3), (4, 1, 2), (1, 2, 2), (3, 1, 4)]
    assert actions(kb, "line", "kind", "text")[:2] == [
        ("T1", "prevention", "Bâcher les sacs"),
        ("T1", "correction", "Sécher le lot"),
    ]


def test_unrated_lines_with_two_effects_and_merged_remarks(account, found):
    assert "6 lines read, 0 with an RPN" in account(lookalikes.unrated_with_merged_remarks)
    assert found("item function mode local_effect effect") == [
        ("Weather mast", "Sense wind", "No signal", "Gusts go unseen", "Panes break"),
        ("Weather mast", "Sense wind", "Reads too high", "Vents stay shut", "Seedlings wilt"),
        ("Weather mast", "Sense rain", "No signal", "Vents stay open", "Beds are flooded"),
        ("Vent motor", "Move the vents", "Too slow", "Vents lag", "Seedlings wilt"),
        ("Vent motor", "Move the vents", "Overruns", "Rack jumps off", "Panes break"),
        ("Mist line", "Damp the air", "Blocked", "No mist", "Seedlings wilt"),
    ]
    assert found(f"cause {RATINGS}") == [(None,) * 5] * 6
    assert found("detection_control")[2:] == ["Wet floor", *["Travel time alarm"] * 2, None]
    assert found("extra") == [
        *[{"remark": "A second mast is planned"}] * 3,
        *[{"remark": "Can be cranked by hand"}] * 2,
        {},
    ]


def test_headers_spelt_downwards_are_no_lines(kb, tmp_path):
    with pytest.raises(InputError, match="the form is empty"):
        kb.import_files(lookalikes.headers_spelt_downwards(tmp_path))


def test_headers_spelt_downwards_name_their_columns(kb, found, tmp_path):
    hinge = ["Hinge", "Pin walks out", "Lid falls", 7, "", "Loose fit", 4, "Slam test", 3, 84]
    latch = ["Latch", "Sticks", "Lid stays shut", 5, "", "Burr", 2, "Trial build", 6, 60]
    hinge += ["Knurl the pin", "Design", "Pin is knurled", 7, 1, 2, 14]
    kb.import_files(lookalikes.headers_spelt_downwards(tmp_path, hinge, latch))
    assert found(f"item mode effect cause {RATINGS} {REVISED}") == [
        ("Hinge", "Pin walks out", "Lid falls", "Loose fit", 7, 4, 3, 84, 7, 1, 2),
        ("Latch", "Sticks", "Lid stays shut", "Burr", 5, 2, 6, 60, None, None, None),
    ]


def test_each_row_pasted_from_another_table_is_named(kb, tmp_path):
    with pytest.raises(InputError) as raised:
        kb.import_files(lookalikes.pasted_from_several_tables(tmp_path))
    assert [problem.cell for problem in raised.value.problems] == [
        *("row 4", "row 5", "row 6", "row 8"),
        "I9",  # It has as many fields as the header, but its RPN stands under Detection.
        *("row 10", "row 11", "row 14", "row 15", "row 16"),
    ]


def test_the_rows_that_fit_are_read_by_their_own_header(account, found):
    account(lookalikes.pasted_from_several_tables, "--skip-bad-rows")
    assert found(f"mode cause {RATINGS}") == [
        ("Out of balance", "One heavy rug", 6, 4, 2, 48),
        ("Drips", "Lint, hair", 3, 5, 2, 30),
        ("Sticks", "Grit", 7, 2, 4, 56),
        ("Bag drops", "Worn hook", 5, None, None, None),
    ]


def test_a_long_sheet_on_a_short_scale_is_not_called_safe(account, fmea, kb):
    assert "shorter scale" in account(lookalikes.long_and_crowded)
    ranked = json.loads(fmea("rank", "--format", "json").stdout)
    assert len(ranked) == 60 * 3
    assert sum(line["rpn"] for line in ranked) == 20 * (2 + 3 + 4) * (2 + 4 + 6)
    report = kb.project().report_html(without=["risks", "matrix", "analyses"])  # Charts are slow.
    assert "no rating is above 5" in report
    assert f"Shows {3 + 12} of {3 + 12 + 60} items" in report


def test_very_many_findings_fit_on_a_page(account, fmea):
    account(lookalikes.long_and_crowded)
    result = fmea("check")
    assert result.exit_code == 1
    assert len(result.stdout.splitlines()) <= 66
    assert max(map(len, result.stdout.splitlines())) <= 80

    findings = json.loads(fmea("check", "--details", "--format", "json").stdout)
    codes = [finding["code"] for finding in findings]
    assert list(map(codes.count, ["two-severities", "no-function", "no-control"])) == [10, 60, 60]
    assert [f["place"] for f in findings if f["code"] == "wrong-rpn"] == [
        "long-and-crowded.csv, row 181"
    ]


def test_repeated_reworded_and_mistyped_texts_are_found(account, fmea):
    account(lookalikes.typed_by_many_hands)
    findings = json.loads(fmea("check", "--format", "json").stdout)
    assert [f["line"] for f in findings if f["code"] == "repeated-row"] == ["L3"]
    alike = [f["line"] for f in findings if f["code"] == "near-duplicate"]
    assert sorted(alike) == ["L4", "L4", "L6", "L8"]  # The effect of L4, and three causes.


@pytest.mark.parametrize(
    "write",
    [
        lookalikes.three_item_columns,
        lookalikes.chinese_with_padded_items,
        lookalikes.chinese_with_codes,
        lookalikes.french_with_template_and_side_table,
        lookalikes.unrated_with_merged_remarks,
    ],
)
@pytest.mark.parametrize("ending", RETURNING)
def test_an_export_comes_back_and_still_matches_its_sheet(kb, tmp_path, write, ending):
    sheet = write(tmp_path)
    kb.import_files(sheet, "p")
    file = kb.project("p").export(tmp_path / f"out.{ending}")
    assert kb.import_files(file).differences == []
    kb.import_files(file, "copy")
    assert lines(kb.project("copy")) == lines(kb.project("p"))
    assert kb.import_files(sheet, "copy").differences == []
