"""Recommended actions."""

from datetime import date

import pytest

from fmea_graph import AmbiguousError, InputError
from tests.editing.reads import rewrite, rows

SHEET = """No,Failure mode,Effect,S,Cause,O,D,Recommended action,Responsible,Target date
1,Leaks,Oil loss,7,Wear,4,5,Harder seal,Design,2027-01-15
2,Seizes,Stall,8,Dirt,3,3,Finer filter,Quality,next sprint
"""


@pytest.fixture
def sheet(kb, tmp_path):
    path = tmp_path / "actions.csv"
    path.write_text(SHEET, encoding="utf-8")
    kb.import_files(path, "seal")
    return path


def texts(table):
    return [row["text"] for row in table.records()]


def test_closing_records_revised_ratings_beside_the_first(pump):
    added = pump.add_action("L3", "Harder seal", owner="Design", due=date(2027, 3, 31))
    pump.close_action(added.id, evidence="Report 12", occurrence=1, closed="2027-02-01")
    (action,) = pump.actions().records()
    assert (action["status"], action["closed"], action["evidence"]) == (
        ("done", "2027-02-01", "Report 12")
    )
    assert (action["rpn"], action["revised_rpn"]) == (9 * 3 * 5, 9 * 1 * 5)
    assert rows(pump)["L3"]["occurrence"] == 3
    pump.set_action("A1", status="In progress")
    assert pump.actions().records()[0]["closed"] is None


def test_open_and_overdue_lists(pump):
    pump.add_action("L1", "Undated", owner="Design")
    pump.add_action("L1", "Today", owner="Quality", due="2027-03-01")
    pump.add_action("L2", "Late", owner="Design, Quality", due="2027-02-28", status="in-progress")
    pump.add_action("L3", "Dropped", due="2027-01-01", status="dropped")
    assert texts(pump.actions()) == ["Late", "Today", "Undated", "Dropped"]
    assert texts(pump.actions(open=True, owner="design")) == ["Late", "Undated"]
    assert texts(pump.actions("L1")) == ["Today", "Undated"]
    overdue = pump.actions(overdue=True, today="2027-03-01")
    assert texts(overdue) == ["Late"]
    assert overdue.notes == ("Left out 1 open action without a due date.",)
    with pytest.raises(AmbiguousError, match="fits 2 actions"):
        pump.close_action("L1")


def test_bad_actions_are_refused_whole(kb, pump):
    pump.add_action("L3", "Harder seal")
    revision = kb.revision
    for call, message in [
        (lambda: pump.add_action("L3", " "), "cannot be blank"),
        (lambda: pump.add_action("L3", "x", due="03/04/2027"), "like 2027-03-31"),
        (lambda: pump.add_action("L3", "x", due="2027-02-30"), "like 2027-03-31"),
        (lambda: pump.set_action("L3", status="soon"), "one of open"),
        (lambda: pump.set_action("L3", closed="2027-01-01"), "done or dropped"),
        (lambda: pump.close_action("L3", occurrence=11), "from 1 to 10"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
    assert kb.revision == revision


def test_an_edited_action_keeps_its_edit_and_takes_the_sheets(kb, sheet):
    seal = kb.project("seal")
    seal.close_action("Harder seal", evidence="Report 12", occurrence=2)
    rewrite(sheet, "Harder seal,Design", "Harder seal,Test")
    kb.import_files(sheet, "seal")
    (action,) = seal.actions("1").records()
    assert (action["status"], action["owner"], action["revised_rpn"]) == ("done", "Test", 70)


def test_a_removed_action_stays_removed(kb, sheet):
    seal = kb.project("seal")
    seal.set_action("Finer filter", owner="Design")
    seal.remove("Finer filter", kind="action")
    rewrite(sheet, "Dirt,3", "Dirt,2")
    kb.import_files(sheet, "seal")
    assert texts(seal.actions()) == ["Harder seal"]
