"""A worksheet that has changed since it was imported."""

import openpyxl
import pytest

from tests.exchange.support import actions, changes, lines, reached

HEADER = "Item,Failure mode,Effect,S,Cause,O,D,Recommended action,Remarks"
ROWS = [
    "Seal,Leaks,Motor shorts,9,Sand scores the face,4,3,Use carbide,",
    "Seal,Leaks,Motor shorts,9,Runs dry,3,7,,",
    "Impeller,Flow too low,Beds stay dry,6,Blades worn,5,4,,old",
    "Valve,Stuck shut,Crop is lost,8,Frost,2,6,,",
]


@pytest.fixture
def bring(kb, tmp_path):
    def run(rows=ROWS, edit=("", ""), name="pump.csv", header=HEADER, **options):
        (tmp_path / name).write_text("\n".join([header, *rows]).replace(*edit), encoding="utf-8")
        return kb.import_files(tmp_path / name, "pump", **options)

    return run


@pytest.fixture
def pump(kb, bring):
    bring()
    return kb.project("pump")


def test_only_the_differences_are_applied_and_told(pump, bring):
    assert not bring().changed
    before = lines(pump)
    new = "Hose,Bursts,Cellar floods,7,Frost,2,2,,"
    report = bring([new, ROWS[2].replace("old", "new"), ROWS[0].replace(",4,3", ",2,3"), ROWS[3]])
    assert sorted((r.line, r.message) for r in report.differences) == [
        ("L1", "occurrence 4 -> 2"),
        ("L2", "removed: Leaks, caused by Runs dry"),
        ("L3", "Remarks 'old' -> 'new'"),
        ("L5", "added: Bursts, caused by Frost"),
    ]
    assert list(lines(pump)) == ["L5", "L3", "L1", "L4"]
    assert {key for _, key in changes(before, lines(pump))} == {"row", "occurrence", "extra"}


@pytest.mark.parametrize(
    "edit",
    [
        ("Runs dry", "Runs dry for long"),
        ("Leaks", "Leaks water"),
        ("Seal", "Shaft seal"),
        ("Motor shorts", "Fuse blows"),
    ],
)
def test_a_reworded_row_keeps_the_work_done_here(pump, bring, edit):
    pump.set("L2", detection=2)
    pump.add_action("L2", "Add a cut-out")
    pump.link("L2", "Crop is lost")
    report = bring(edit=edit)
    assert (report.sheets[0].added, report.sheets[0].removed, report.conflicts) == (0, 0, [])
    assert lines(pump)["L2"]["detection"] == 2 and (
        "L2",
        "Add a cut-out",
        None,
        None,
        "open",
    ) in actions(pump)
    assert "Crop is lost" in reached(pump, "L2")


def test_running_numbers_that_shift_do_not_move_edits(kb, bring):
    def numbered(rows):
        return [f"{n},{row}" for n, row in enumerate(rows, 1)]

    bring(numbered(ROWS), header="No," + HEADER)
    kb.project("pump").set("3", detection=1)
    shifted = [
        ROWS[0],
        "Seal,Drags,Noise,3,Stiff spring,2,2,,",
        ROWS[1],
        ROWS[2].replace(",5,4", ",6,4"),
        ROWS[3],
    ]
    bring(numbered(shifted), header="No," + HEADER)
    line = lines(kb.project("pump"))["4"]
    assert (line["cause"], line["occurrence"], line["detection"]) == ("Blades worn", 6, 1)


def test_a_label_holds_a_row_whose_texts_all_changed(kb, bring):
    bring([f"F{n},{row}" for n, row in enumerate(ROWS)], header="ID," + HEADER)
    kb.project("pump").add_action("F3", "Insulate")
    rows = [
        f"F{n},{row}" for n, row in enumerate([*ROWS[:3], "Ventil,Klemmt,Ernte weg,8,Eis,2,6,,"])
    ]
    report = bring(rows, header="ID," + HEADER)
    assert (report.sheets[0].changed, report.sheets[0].added) == (1, 0)


def test_repeated_rows_stay_separate(pump, bring):
    bring([*ROWS, ROWS[3], ROWS[3]])
    pump.set("L6", occurrence=9)
    assert not bring([*ROWS, ROWS[3], ROWS[3]]).changed
    assert [lines(pump)[label]["occurrence"] for label in ("L4", "L5", "L6")] == [2, 2, 9]


@pytest.mark.parametrize(("prefer", "occurrence"), [("file", 2), ("local", 6)])
def test_both_changed_a_cell(pump, bring, prefer, occurrence):
    pump.set("L1", occurrence=6)
    for _ in range(2):
        (conflict,) = bring(edit=(",4,3", ",2,5")).conflicts
        assert conflict.message == "occurrence is 6 in the project and 2 in the sheet"
    assert (lines(pump)["L1"]["occurrence"], lines(pump)["L1"]["detection"]) == (6, 5)
    bring(edit=(",4,3", ",2,5"), prefer=prefer)
    assert not bring(edit=(",4,3", ",2,5")).conflicts
    assert lines(pump)["L1"]["occurrence"] == occurrence


def test_an_edit_that_the_sheet_has_taken_over_is_the_sheets_again(pump, bring):
    pump.set("L1", occurrence=6)
    bring(edit=(",4,3", ",6,3"))
    assert not bring(edit=(",4,3", ",5,3")).conflicts
    assert lines(pump)["L1"]["occurrence"] == 5


@pytest.mark.parametrize(("prefer", "severity"), [("file", 5), ("local", 7)])
def test_both_changed_an_effects_severity(pump, bring, prefer, severity):
    pump.set("Motor shorts", severity=7)
    assert not bring().changed
    (conflict,) = bring(edit=("shorts,9", "shorts,5")).conflicts
    assert conflict.message == "severity is 7 in the project and 5 in the sheet"
    bring(edit=("shorts,9", "shorts,5"), prefer=prefer)
    assert not bring(edit=("shorts,9", "shorts,5")).conflicts
    assert [lines(pump)[label]["severity"] for label in ("L1", "L2")] == [severity] * 2


def test_a_changed_cell_may_lower_a_rating(pump, bring):
    bring(edit=("shorts,9", "shorts,5"))
    assert lines(pump)["L2"]["severity"] == 5


@pytest.mark.parametrize("work", ["edit", "action", "severity", "link"])
@pytest.mark.parametrize(("prefer", "stays"), [("file", False), ("local", True)])
def test_a_dropped_row_that_holds_work_stays(pump, bring, work, prefer, stays):
    {
        "edit": lambda: pump.set("L4", occurrence=5),
        "action": lambda: pump.add_action("L4", "Insulate"),
        "severity": lambda: pump.set("Crop is lost", severity=10),
        "link": lambda: pump.link("L3", "L4"),
    }[work]()
    assert len(bring(ROWS[:3]).conflicts) == 1 and "L4" in lines(pump)
    bring(ROWS[:3], prefer=prefer)
    assert not bring(ROWS[:3]).conflicts
    assert ("L4" in lines(pump)) == stays


def test_what_was_removed_here_stays_removed_until_the_sheet_changes_it(pump, bring):
    pump.remove("L4")
    pump.remove("Use carbide", kind="action")
    assert not bring().changed
    bring(edit=(",4,3", ",2,3"))
    assert (len(lines(pump)), actions(pump)) == (3, [])
    report = bring(
        [ROWS[0].replace("carbide", "ceramic"), *ROWS[1:3], ROWS[3].replace(",2,6", ",9,6")]
    )
    assert (len(lines(pump)), len(actions(pump)), len(report.conflicts)) == (4, 1, 1)


def test_an_action_keeps_what_was_done_to_it_here(pump, bring):
    pump.set_action("Use carbide", owner="Design")
    bring(edit=("Use carbide", "Use a carbide face"))
    assert actions(pump) == [("L1", "Use a carbide face", "Design", None, "open")]
    assert len(bring(edit=("Use carbide", "")).conflicts) == 1 and len(actions(pump)) == 1


def test_a_renamed_file_is_known_by_its_content_or_a_flag(pump, bring):
    assert bring(name="pump v2.csv").sheets[0].added == 0
    report = bring(edit=(",4,3", ",2,3"), name="pump v3.csv", replaces="pump v2.csv")
    assert (report.sheets[0].added, report.sheets[0].changed) == (0, 1)
    report = bring(edit=(",4,3", ",1,3"), name="pump v4.csv")
    assert '--replaces "pump v3.csv"' in report.sheets[0].notes[-1]


def test_a_sheet_that_was_renamed_and_changed_is_the_same_sheet(kb, tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADER, *ROWS):
        book.active.append(row.split(","))
    for title, occurrence in (("Rev A", 4), ("Rev B", 2)):
        book.active.title, book.active["F2"] = title, occurrence
        book.save(tmp_path / "pump.xlsx")
        report = kb.import_files(tmp_path / "pump.xlsx", "pump")
    assert (report.sheets[0].added, report.sheets[0].changed) == (0, 1)


def test_a_row_that_cannot_be_read_is_not_taken_for_deleted(pump, bring):
    bring(edit=(",2,6", ",two?,6"), skip_bad_rows=True)
    assert lines(pump)["L4"]["occurrence"] == 2
