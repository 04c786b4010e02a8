"""Export, edit in a spreadsheet, import again."""

import datetime
import shlex

import pytest

from fmea_graph import InputError
from tests.exchange.support import Table, actions, changes, lines, resaved


@pytest.fixture(params=["xlsx", "csv"])
def export(request, tmp_path):
    def run(project):
        form = "aiag4" if request.param == "xlsx" else None
        return Table(project.export(tmp_path / f"out.{request.param}", form=form))

    return run


def test_edited_cells_become_just_those_edits(kb, pump, export, clean):
    before, table = lines(pump), export(pump)
    table.set("L1", occurrence=7, cause="Grit scores the face").set("L4", detection=None)
    table.set("L6", item="Hub", effect="Crop wilts").set("L8", revised_occurrence=1)
    report = kb.import_files(table.reverse().save())
    assert changes(before, lines(pump)) == {
        ("L1", "occurrence"): 7,
        ("L1", "cause"): "Grit scores the face",
        ("L4", "detection"): None,
        ("L6", "item"): "Hub",
        ("L6", "item_path"): ("Hub",),
        ("L6", "effect"): "Crop wilts",
        ("L8", "revised_occurrence"): 1,
    }
    assert list(lines(pump)) == list(before)
    assert (report.sheets[0].added, report.sheets[0].changed, report.sheets[0].removed) == (0, 4, 0)
    assert not kb.import_files(table.path).changed
    assert not kb.import_files(clean).changed


def test_rows_added_copied_and_deleted(kb, pump, export, clean):
    table = export(pump)
    table.insert("L1", copy=True, cause="Seal is fitted dry", occurrence=2)
    table.insert("L6", cause="Key shears", occurrence=1, detection=9)
    table.insert("L8", item="Hose", failure_mode="Bursts", effect="Cellar floods", severity=7)
    report = kb.import_files(table.delete("L2").save())
    now = lines(pump)
    assert list(now) == ["L1", "L3", "L4", "L5", "L6", "L7", "L8", "L9", "L10", "L11"]
    keys = ("item", "function", "mode", "cause", "rpn", "severity")
    assert [tuple(now[label][key] for key in keys) for label in ("L9", "L10", "L11")] == [
        ("Shaft seal", "Keep water out of the motor", "Seal leaks", "Seal is fitted dry", 54, 9),
        ("Impeller", "Move 40 l/min", "No flow", "Key shears", 72, 8),
        ("Hose", None, "Bursts", None, None, 7),
    ]
    assert (report.sheets[0].added, report.sheets[0].removed) == (3, 1)
    assert not kb.import_files(table.path).changed
    assert not kb.import_files(clean).changed


def test_one_file_can_be_edited_and_imported_again_and_again(kb, pump, export):
    table = export(pump)
    table.set("L1", occurrence=6).insert("L8", item="Hose", failure_mode="Bursts", cause="Frost")
    kb.import_files(table.save())
    last = table.sheet.max_row
    report = kb.import_files(
        table.set("L1", occurrence=7).set(last, cause="Ice", occurrence=3).save()
    )
    now = lines(pump)
    assert (report.conflicts, len(now), now["L1"]["occurrence"], now["L9"]["cause"]) == (
        [],
        9,
        7,
        "Ice",
    )
    kb.import_files(table.set("L1", occurrence=4).delete(last).save())
    assert (len(lines(pump)), lines(pump)["L1"]["occurrence"]) == (8, 4)


def test_two_people_edit_copies_of_one_export(kb, pump, export):
    first = export(pump)
    second = Table(first.path)
    first.set("L1", occurrence=6).insert("L8", item="Hose", failure_mode="Bursts")
    kb.import_files(first.save(first.path.with_stem("design")))
    kb.import_files(second.set("L2", detection=2).save(second.path.with_stem("quality")))
    kb.import_files(first.set("L3", occurrence=8).save(first.path.with_stem("design v2")))
    now = lines(pump)
    assert (now["L1"]["occurrence"], now["L2"]["detection"], now["L3"]["occurrence"]) == (6, 2, 8)
    assert len(now) == 9


def test_a_sort_that_leaves_the_ids_behind_changes_nothing(kb, pump, tmp_path):
    table = Table(pump.export(tmp_path / "out.xlsx")).reverse(with_ids=False)
    before = lines(pump)
    kb.import_files(table.set("L1", occurrence=7).set("L2", cause="Tank runs empty").save())
    assert changes(before, lines(pump)) == {
        ("L1", "occurrence"): 7,
        ("L2", "cause"): "Tank runs empty",
    }


@pytest.mark.parametrize(("prefer", "occurrence"), [("file", 7), ("local", 6)])
def test_where_both_changed_one_cell_neither_is_lost(kb, pump, export, prefer, occurrence):
    table = export(pump)
    pump.set("L1", occurrence=6, prevention_control="Fine strainer")
    table.set("L1", occurrence=7, detection=5).save()
    for _ in range(2):
        (conflict,) = kb.import_files(table.path).conflicts
        assert (conflict.line, conflict.message) == (
            "L1",
            "occurrence is 6 in the project and 7 in the file",
        )
    line = lines(pump)["L1"]
    assert (line["occurrence"], line["detection"], line["prevention_control"]) == (
        6,
        5,
        "Fine strainer",
    )
    (finding,) = pump.check(only="import-conflict").itertuples()
    assert finding.line == "L1"
    assert f"The occurrence is 6 in the project and 7 in {table.path.name}." in finding.message
    kb.import_files(table.path, prefer=prefer)
    assert kb.import_files(table.path).conflicts == []
    assert pump.check(only="import-conflict").empty
    assert lines(pump)["L1"]["occurrence"] == occurrence


def test_the_check_follows_the_conflicts_of_an_export(kb, pump, export, fmea):
    table = export(pump)
    pump.set(["L1", "L2", "L3"], detection=1)
    for line in ("L1", "L2", "L3"):
        table.set(line, detection=10)
    report = kb.import_files(table.save())
    assert (len(report.conflicts), report.change) == (3, kb.revision)
    pump.set("L1", detection=10)
    pump.remove("L2")
    (finding,) = pump.check(only="import-conflict", details=True).itertuples()
    assert finding.line == "L3"
    assert fmea(*shlex.split(finding.commands[0])[1:]).exit_code == 0
    assert pump.check(only="import-conflict").empty


def test_removed_on_one_side_and_changed_on_the_other(kb, pump, export):
    table = export(pump)
    pump.set("L3", occurrence=9)
    pump.add_action("L4", "Harden the blades")
    pump.remove(["L5", "L6"])
    report = kb.import_files(table.delete("L3").delete("L4").set("L5", occurrence=1).save())
    now = lines(pump)
    assert list(now) == ["L1", "L2", "L3", "L4", "L7", "L8", "L5"]
    assert (now["L5"]["cause"], now["L5"]["occurrence"]) == ("Leaves block the eye", 1)
    assert sorted(remark.line for remark in report.conflicts) == ["L3", "L4", "L5"]
    kb.import_files(table.path, prefer="file")
    assert list(lines(pump)) == ["L1", "L2", "L7", "L8", "L5"]


def test_a_line_edited_before_the_export_can_be_deleted(kb, pump, export):
    pump.set("L3", occurrence=9)
    report = kb.import_files(export(pump).delete("L3").save())
    assert report.conflicts == [] and "L3" not in lines(pump)


def test_an_end_effect_rated_lower_lowers_all_beneath(kb, sensor, export):
    kb.import_files(export(sensor).set("EL1", severity=3).save())
    now = lines(sensor)
    # DL3 still reaches the wrong blocking status, rated 8, through SL5.
    assert [now[label]["severity"] for label in ("EL1", "SL3", "DL3", "CL3")] == [3, 3, 8, 8]
    assert now["SL3"]["stated_severity"] is None


def test_an_inherited_severity_can_be_raised_but_not_lowered(kb, sensor, export):
    report = kb.import_files(export(sensor).set("CL2", severity=10).set("CL3", severity=2).save())
    assert [lines(sensor)[label]["severity"] for label in ("CL2", "DL2", "CL3")] == [10, 8, 10]
    assert "CL3 has severity 2 in the file, but inherits 10." in report.sheets[0].notes


@pytest.mark.parametrize(
    ("cells", "severities"),
    [
        ({"L4": 3, "L5": 3}, [3, 3]),
        ({"L4": 6, "L5": 6}, [6, 6]),
        ({"L4": 8}, [8, 5]),
        ({"L4": 6}, [6, 5]),
        ({"L4": 2}, [2, 5]),
    ],
)
def test_the_rows_of_an_effect_that_was_rated_here_show_what_was_typed(
    kb, pump, export, cells, severities
):
    pump.set("Beds stay dry", severity=5)
    table = export(pump)
    for label, severity in cells.items():
        table.set(label, severity=severity)
    assert kb.import_files(table.save()).conflicts == []
    assert [lines(pump)[label]["severity"] for label in ("L4", "L5")] == severities


def test_a_copied_row_follows_the_effect_of_its_original(kb, pump, export):
    pump.set("Beds stay dry", severity=5)
    table = export(pump).insert("L4", copy=True, cause="Shaft bent").insert("L5", cause="Air leak")
    kb.import_files(table.save())
    pump.set("Beds stay dry", severity=2)
    assert [lines(pump)[label]["severity"] for label in ("L4", "L9", "L10")] == [2, 2, 2]


def test_actions_edited_added_and_removed(kb, pump, export, clean):
    pump.add_action("L1", "Add a sand trap", owner="Design")
    table = export(pump)
    due = datetime.date(2027, 9, 1) if table.path.suffix == ".xlsx" else "2027-09-01"
    table.set("L1", status="Completed").set(table.row("L1") + 1, target=due)
    table.set("L2", recommended_action=None, responsib=None, target=None, status=None)
    table.set("L3", recommended_action="Use a softer spring")
    table.insert("L3", recommended_action="Test the spring rate", responsib="Quality")
    kb.import_files(table.save())
    assert sorted(actions(pump)) == [
        ("L1", "Add a sand trap", "Design", "2027-09-01", "open"),
        ("L1", "Use a carbide seal face", "Design", "2027-03-04", "done"),
        ("L3", "Test the spring rate", "Quality", None, "open"),
        ("L3", "Use a softer spring", None, None, "open"),
    ]
    assert len(lines(pump)) == 8
    assert not kb.import_files(table.reverse().reverse().save()).changed
    assert not kb.import_files(clean).changed


def test_further_actions_find_their_line_after_a_sort(kb, pump, export):
    pump.add_action("L1", "Add a sand trap")
    assert kb.import_files(export(pump).reverse().save()).differences == []


def test_the_vda_form_tells_an_actions_kind_by_its_column(kb, pump, tmp_path):
    table = Table(pump.export(tmp_path / "out.xlsx"))
    table.set("L1", detection_action="Add a dye test").set(
        "L2", preventive_action=None, detection_action="Add a dry-run cut-out at 85 °C"
    )
    kb.import_files(table.save())
    found = pump.actions().set_index("text")["kind"].dropna().to_dict()
    assert found == {"Add a dye test": "detection", "Add a dry-run cut-out at 85 °C": "detection"}


def test_columns_added_deleted_and_renamed_and_the_title_block(kb, pump, tmp_path):
    before, table = lines(pump), Table(pump.export(tmp_path / "out.xlsx", form="aiag4"))
    table.sheet.cell(table.top, table.sheet.max_column + 1, "Customer remark")
    table.set("L2", customer_remark="Why no test?", occurrence=5)
    table.cell(table.top, "occurrence").value = "Auftreten"
    label = next(c for row in table.sheet["A1:Z4"] for c in row if c.value == "Revision:")
    beside = next(
        r
        for r in sorted(table.sheet.merged_cells.ranges, key=lambda r: r.min_col)
        if r.min_row == label.row and r.min_col > label.column
    )
    table.sheet.cell(label.row, beside.min_col, "C")
    for cell in table.sheet.iter_rows(
        min_row=table.top,
        min_col=table.column("controls prevention"),
        max_col=table.column("controls prevention"),
    ):
        cell[0].value = None
    kb.import_files(table.save())
    assert changes(before, lines(pump)) == {
        ("L2", "extra"): {"Customer remark": "Why no test?"},
        ("L2", "occurrence"): 5,
    }
    assert kb.projects()["header"][0] == {"revision": "C"}


def test_bad_cells_are_all_named_and_nothing_is_written(kb, pump, export):
    table = (
        export(pump)
        .set("L1", occurrence=11)
        .set("L2", detection="high")
        .set("L3", failure_mode=None)
    )
    table.set("L4", occurrence=2).save()
    with pytest.raises(InputError) as raised:
        kb.import_files(table.path)
    cells = [
        table.cell(*at).coordinate
        for at in (("L1", "occurrence"), ("L2", "detection"), ("L3", "failure mode"))
    ]
    assert [problem.cell for problem in raised.value.problems] == cells
    assert lines(pump)["L4"]["occurrence"] == 5
    report = kb.import_files(table.path, skip_bad_rows=True)
    assert (len(report.sheets[0].skipped), len(lines(pump)), lines(pump)["L4"]["occurrence"]) == (
        3,
        8,
        2,
    )


def test_an_edited_export_makes_a_new_project_with_its_edits(pump, local, export):
    table = (
        export(pump)
        .set("L1", occurrence=7)
        .delete("L2")
        .insert("L8", item="Hose", failure_mode="Bursts")
    )
    report = local.import_files(table.save())
    now = lines(local.project("pump"))
    assert (now["L1"]["occurrence"], "L2" in now, now["L9"]["mode"]) == (7, False, "Bursts")
    assert report.sheets[0].lines == 8
    assert not local.import_files(table.path).changed
    local.import_files(table.set("L1", occurrence=2).delete("L3").save())
    now = lines(local.project("pump"))
    assert (now["L1"]["occurrence"], "L3" in now) == (2, False)


def test_a_dry_run_writes_nothing_and_an_import_can_be_undone(kb, pump, export):
    before, table = lines(pump), export(pump).set("L1", occurrence=7).delete("L2")
    assert len(kb.import_files(table.save(), dry_run=True).differences) == 2
    assert lines(pump) == before
    kb.import_files(table.path)
    kb.undo()
    assert lines(pump) == before
    assert len(kb.import_files(table.path).differences) == 2


def test_edits_survive_a_save_by_libreoffice(local, clean, tmp_path):
    local.import_files(clean, "pump")
    pump = local.project("pump")
    before, table = lines(pump), Table(pump.export(tmp_path / "out.xlsx"))
    local.import_files(resaved(table.set("L1", occurrence=7).save(), "xlsx"))
    assert changes(before, lines(pump)) == {("L1", "occurrence"): 7}


def test_a_workbook_without_its_hidden_sheet_is_an_ordinary_worksheet(pump, local, tmp_path):
    table = Table(pump.export(tmp_path / "out.xlsx"))
    table.book.remove(table.book.worksheets[1])
    report = local.import_files(table.save(), "p")
    found = list(lines(local.project("p")).values())
    assert [line["rpn"] for line in found] == [108, 189, 16, 120, 288, 48, 60, 96]
    assert found[0]["extra"] == {} and "without its hidden data" in report.sheets[0].notes[-1]
