"""What a customer sees."""

import csv

import openpyxl
import pytest

from fmea_graph import InputError
from tests.exchange.support import Table, actions, lines, resaved, rewrite

FORMS = ["aiag-vda", "aiag4", "mil-std-1629a"]
RPNS = [108, 189, 16, 120, 288, 48, 60, 96]
_SEEN = (
    "line",
    "item_path",
    "function",
    "mode",
    "effect",
    "cause",
    "severity",
    "occurrence",
    "detection",
    "prevention_control",
    "detection_control",
    "revised_occurrence",
    "severity_class",
    "failure_rate",
    "mode_ratio",
    "effect_probability",
    "hours",
    "internal_cost",
    "external_cost",
    "failures",
    "next_effect",
    "local_effect",
)


def column(path, title, top):
    sheet = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    at = [cell.value for cell in sheet[top]].index(title)
    return [row[at] or None for row in sheet.iter_rows(min_row=top + 1, values_only=True)]


@pytest.fixture
def pump(local, clean):
    local.import_files(clean, "pump")
    return local.project("pump")


@pytest.mark.parametrize("form", FORMS)
def test_a_workbook_is_ready_to_read_and_print(pump, tmp_path, form):
    table = Table(pump.export(tmp_path / "out.xlsx", form=form))
    sheet = table.sheet
    assert sheet.freeze_panes.endswith(str(table.top + 1))
    assert sheet.print_title_rows == f"${table.top - 1}:${table.top}"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    assert table.cell("L1", "cause").alignment.wrap_text
    assert table.cell("L1", "RPN").value.startswith("=")
    assert column(table.path, "RPN", table.top) == RPNS
    assert column(table.path, "Revised RPN", table.top)[:3] == [54, 63, None]
    fills = {
        table.cell(label, "AP" if form != "aiag-vda" else "DFMEA AP").fill.fgColor.rgb
        for label in ("L1", "L3", "L5")
    }
    assert len(fills) == 3
    assert [s.sheet_state for s in table.book] == ["visible", "hidden"]
    assert sheet.column_dimensions[table.cell("L1", "fmea:id").column_letter].hidden


@pytest.mark.long
def test_formulas_give_the_handbooks_action_priority_for_every_triple(local, data, tmp_path):
    with (data / "action-priority.csv").open(encoding="utf-8") as stream:
        known = list(csv.reader(stream))[1:]
    sheet = tmp_path / "all.csv"
    sheet.write_text(
        "Failure mode,Cause,S,O,D\n" + "".join(f"M{n},C{n},1,1,1\n" for n in range(1000))
    )
    local.import_files(sheet, "p")
    table = Table(local.project("p").export(tmp_path / "out.xlsx", form="aiag4"))
    for row, (s, o, d, *_) in enumerate(known, table.top + 1):
        table.set(row, severity=int(s), occurrence=int(o), detection=int(d))
    computed = resaved(table.save(), "xlsx")
    assert column(computed, "AP", table.top) == [row[3] for row in known]
    assert column(computed, "RPN", table.top) == [int(s) * int(o) * int(d) for s, o, d, *_ in known]


def test_the_other_formulas_give_what_is_cached(local, pump, tmp_path):
    pump.set(
        "L3",
        revised_detection=1,
        failure_rate=57.5,
        mode_ratio=0.75,
        hours=243.33,
        effect_probability=0.8,
    )
    pump.set("L4", detection=None)
    table = Table(pump.export(tmp_path / "out.xlsx", form="mil-std-1629a"))
    titles = ("RPN", "AP", "Revised RPN", "Revised AP", "Mode Criticality Number (Cm)")
    cached = [column(table.path, title, table.top) for title in titles]
    computed = resaved(table.save(), "xlsx")
    assert [column(computed, title, table.top) for title in titles[:4]] == cached[:4]
    assert cached[2][:4] == [54, 63, 8, None]
    assert column(computed, titles[4], table.top)[2] == pytest.approx(8394.885) == cached[4][2]


def test_a_process_fmea_has_the_process_wording(pump, tmp_path):
    pump.set_project(kind="process")
    for form, word in (("aiag-vda", "Process Step"), ("aiag4", "Current Process Controls")):
        table = Table(pump.export(tmp_path / "out.xlsx", form=form))
        assert "Process FMEA" in table.sheet["A1"].value
        assert any(word in cell.value for cell in table.sheet[table.top])
        assert not any("Design" in c.value or "DFMEA" in c.value for c in table.sheet[table.top])


@pytest.mark.parametrize("form", [*FORMS, None])
@pytest.mark.parametrize(
    ("source", "kind"),
    [
        ("sensor", "design"),
        ("criticality", "design"),
        ("process-costs", "process"),
        ("deep", "design"),
        ("deep", "process"),
    ],
)
def test_the_ordinary_reader_reads_a_plain_export(
    local, clean, levels, examples, tmp_path, source, form, kind
):
    files = {"deep": clean, "sensor": levels}.get(source, examples / f"{source}.csv")
    local.import_files(files, "p", kind=kind)
    project = local.project("p")
    project.set_project(header={"product": "Garden pump", "revision": "B", "date": "2026-11-02"})
    if source == "deep":
        project.set(
            "L1",
            item_path=["Farm", "Garden", "Watering", "Pump", "Seal"],
            local_effect="Drips",
            next_effect="Wet motor",
        )
        project.set("L2", item_path=["Pump", "Seal"], cause="=A1+1", function=None, effect=None)
        project.set("L5", cause=None)
        project.add_action("L1", "Add a sand trap", owner="Quality", kind="detection")
    file = project.export(tmp_path / ("out.xlsx" if form else "out.csv"), form=form, plain=True)
    assert b"fmea:" not in file.read_bytes()
    assert form is None or len(openpyxl.load_workbook(file).worksheets) == 1
    local.import_files(file, "copy")
    seen = [
        [{k: line[k] for k in _SEEN} for line in lines(local.project(p)).values()]
        for p in ("p", "copy")
    ]
    assert seen[1] == seen[0]
    assert sorted(actions(local.project("copy"))) == sorted(actions(project))
    headers = list(local.projects()["header"])
    assert form is None or headers[0] == headers[1]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)"])
def test_a_users_text_is_never_a_formula(pump, tmp_path, text):
    pump.set("L1", cause=text, extra={text: text})
    pump.set_project(header={"product": text})
    sheet = Table(pump.export(tmp_path / "out.xlsx")).sheet
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value == text]
    assert [cell.data_type for cell in cells] == ["s"] * 4
    with pump.export(tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        found = [cell for row in csv.reader(stream) for cell in row]
    assert found.count("'" + text) == 3 and text not in found


def test_a_criticality_analysis_gets_the_military_form(local, examples, tmp_path):
    local.import_files(examples / "criticality.csv", "p")
    assert (
        "MIL-STD-1629A" in Table(local.project("p").export(tmp_path / "o.xlsx")).sheet["A1"].value
    )


def test_an_export_that_fails_leaves_the_old_file(local, pump, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    before = pump.export(folder / "out.xlsx").read_bytes()
    text = pump.export(tmp_path / "long.yaml")
    local.import_files(rewrite(text, "Inlet strainer", "x" * 40_000))
    with pytest.raises(InputError, match="line L1 is too long"):
        pump.export(folder / "out.xlsx")
    assert [path.read_bytes() for path in folder.iterdir()] == [before]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["-o", "out.pdf"], 1, "must name the format"),
        (["-o", "out.csv", "--form", "aiag4"], 1, "A form lays out a workbook"),
        (["-o", "no/such/out.xlsx"], 1, "Cannot write"),
        (["-o", "out.xlsx", "--form", "mine"], 2, "aiag-vda"),
        ([], 2, "--output"),
        (["-o", "OUT.XLSX", "--form", "aiag4", "--plain"], 0, "Wrote OUT.XLSX"),
    ],
)
def test_the_command(fmea, clean, arguments, status, words):
    fmea("import", clean, "-p", "pump")
    result = fmea("export", *arguments)
    assert (result.exit_code, result.stdout) == (status, "") and words in result.stderr
