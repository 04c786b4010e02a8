"""An export that nobody has edited: into its own project, a new one, and another database."""

import pytest

from tests.exchange.support import RETURNING, actions, graph, lines, records, resaved

AWKWARD = [
    *("=SUM(A1:A9)", "+5 V rail sags", "-40 °C start", "@home", "'=quoted", "'tis", "007", "1.10"),
    *("1e3", "3-4", "TRUE", "no", "null", "~", "a: b # c", "[x], {y}", 'say "hi"', "2027-03-04"),
    *("two\nlines", "tab\there", "<r>rich</r>", "<b>&amp;</b>", "_x000D_", "电池 🔋"),
    *("a\\b", "x" * 3000),
]  # fmt: skip


@pytest.mark.parametrize("ending", RETURNING)
def test_an_unchanged_export_changes_nothing(kb, worked, tmp_path, ending):
    revision = kb.revision
    report = kb.import_files(worked.export(tmp_path / f"out.{ending}"))
    assert (report.project, report.changed, kb.revision) == ("sensor", False, revision)
    assert (report.differences, report.conflicts, report.sheets[0].notes) == ([], [], ())


@pytest.mark.parametrize("ending", RETURNING)
def test_an_old_export_undoes_no_later_edit(kb, worked, tmp_path, ending):
    file = worked.export(tmp_path / f"out.{ending}")
    worked.set("DL1", occurrence=9, cause="Grit")
    worked.set("SL1", occurrence=4)
    worked.set("Wrong value of blocking status", severity=6)
    worked.set("Tooth breaks", name="Tooth cracks")
    worked.remove("SL3")
    worked.add_line("Cable chafes", item="Inductive sensor")
    worked.add_action("DL3", "Ask the supplier")
    worked.remove("Add a tug test", kind="action")
    worked.set_item("Bracket", name="Holder")
    worked.set_project(header={"revision": "008"})
    revision = kb.revision
    report = kb.import_files(file)
    assert (report.differences, report.conflicts, kb.revision) == ([], [], revision)


@pytest.mark.parametrize("ending", ["xlsx", "xml", "yaml"])
def test_a_new_project_is_the_same_graph(kb, worked, tmp_path, ending):
    file = worked.export(tmp_path / f"out.{ending}")
    report = kb.import_files(file, "copy")
    copy = kb.project("copy")
    assert report.sheets[0].notes == ()
    assert list(lines(copy).items()) == list(lines(worked).items())
    assert graph(copy, tmp_path) == graph(worked, tmp_path)
    assert copy.profile() == worked.profile()
    texts = [p.export(tmp_path / "x.yaml").read_text(encoding="utf-8") for p in (worked, copy)]
    assert texts[0].replace("name: sensor", "name: copy") == texts[1]
    assert not kb.import_files(file, "copy").changed


def test_csv_holds_the_lines_with_their_links_and_actions(kb, worked, tmp_path):
    kb.import_files(worked.export(tmp_path / "out.csv"), "copy")
    assert list(lines(kb.project("copy")).items()) == list(lines(worked).items())
    assert actions(kb.project("copy")) == actions(worked)


@pytest.mark.parametrize("ending", RETURNING)
def test_inherited_figures_come_back_inherited(sensor, local, tmp_path, ending):
    local.import_files(sensor.export(tmp_path / f"out.{ending}"))
    copy = local.project("sensor")
    assert (lines(copy)["CL3"]["severity"], lines(copy)["CL3"]["stated_severity"]) == (10, None)
    copy.set("Velocity cannot be determined", severity=4)
    assert lines(copy)["CL3"]["severity"] == 8  # through SL5, to the wrong blocking status


@pytest.mark.parametrize("ending", ["xlsx", "yaml"])
def test_what_another_database_lacks_is_reported(worked, local, tmp_path, ending):
    report = local.import_files(worked.export(tmp_path / f"out.{ending}"))
    (note,) = report.sheets[0].notes
    assert "line DL4 to 'Crop is lost' in 'pump'" in note and "to 'parts'" in note
    assert lines(local.project("sensor")) == lines(worked)


def test_a_link_is_restored_where_its_project_exists(kb, worked, local, tmp_path):
    local.import_files(kb.project("pump").export(tmp_path / "pump.yaml"))
    local.import_files(worked.export(tmp_path / "sensor.yaml"))
    assert graph(local.project("sensor"), tmp_path) == graph(worked, tmp_path)


def test_a_restored_copy_follows_its_catalogue(kb, worked, tmp_path):
    kb.import_files(worked.export(tmp_path / "out.xlsx"), "copy")
    kb.project("parts").set("Blades worn", occurrence=9)
    count = len(lines(kb.project("copy")))
    kb.project("copy").catalog_update()
    after = lines(kb.project("copy")).values()
    assert [n["occurrence"] for n in after if n["cause"] == "Blades worn"] == [9]
    assert len(after) == count


@pytest.mark.parametrize("ending", RETURNING)
def test_the_original_sheets_can_follow_into_a_new_project(worked, local, levels, tmp_path, ending):
    local.import_files(worked.export(tmp_path / f"out.{ending}"))
    before = lines(local.project("sensor"))
    report = local.import_files(levels, "sensor")
    back = {"SL6", "SL7"} if ending == "csv" else set()  # CSV has no room for removed rows
    assert lines(local.project("sensor")).keys() == before.keys() | back
    assert lines(local.project("sensor"))["SL1"]["occurrence"] == 6
    assert report.conflicts == []


@pytest.mark.parametrize("ending", RETURNING)
def test_ids_of_another_project_match_nothing(kb, pump, sensor, tmp_path, ending):
    before, file = lines(sensor), pump.export(tmp_path / f"pump.{ending}")
    report = kb.import_files(file, "sensor")
    after = lines(sensor)
    assert (report.sheets[0].added, report.sheets[0].removed, len(after)) == (8, 0, len(before) + 8)
    assert {label: after[label] for label in before} == before
    assert not kb.import_files(file, "sensor").changed


@pytest.mark.parametrize("ending", RETURNING)
def test_a_colleague_gets_the_edits_made_since(kb, pump, local, tmp_path, ending):
    file = tmp_path / f"pump.{ending}"
    local.import_files(pump.export(file))
    theirs = local.project("pump")
    theirs.set("L1", detection=8)
    theirs.set("L3", occurrence=7)
    theirs.add_line("Hose bursts", item="Hose")
    pump.set("L1", occurrence=6)
    pump.set("L3", occurrence=5)
    pump.set("Beds stay dry", severity=7)
    pump.add_line("Cable frays", item="Cable")
    report = local.import_files(pump.export(file))
    now = lines(theirs)
    assert (now["L1"]["occurrence"], now["L1"]["detection"], now["L4"]["severity"]) == (6, 8, 7)
    assert [now[label]["mode"] for label in ("L9", "L10")] == ["Hose bursts", "Cable frays"]
    told = report.differences if ending == "yaml" else report.conflicts
    assert any(r.line == "L3" and "7" in r.message and "5" in r.message for r in told)


@pytest.mark.parametrize("ending", RETURNING)
def test_texts_stay_texts(local, tmp_path, ending):
    local.add_project("odd")
    odd = local.project("odd")
    for text in AWKWARD:
        odd.add_line(text, item=text[:20], cause=text + ".", occurrence=2, extra={text[:150]: text})
    file = odd.export(tmp_path / f"odd.{ending}")
    assert not local.import_files(file).changed
    assert local.import_files(file, "copy").differences == []
    assert [line["mode"] for line in records(local.project("copy").lines())] == AWKWARD
    assert lines(local.project("copy")) == lines(odd)


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_libreoffice_saves_a_workbook_that_comes_back_unchanged(local, levels, tmp_path, ending):
    local.import_files(levels, "sensor")
    sensor = local.project("sensor")
    for text in AWKWARD:
        sensor.add_line(text, cause=text, failure_rate=1.23456789e-7, mode_ratio=0.1)
    sensor.add_action("DL1", "Fit a cover", due="2027-03-04")
    sensor.set_project(header={"revision": "01", "date": "2026-11-02"})
    report = local.import_files(resaved(sensor.export(tmp_path / "out.xlsx"), ending))
    assert (report.differences, report.changed) == ([], False)


@pytest.mark.parametrize("ending", ["xlsx", "csv:Text - txt - csv (StarCalc):59,34,76"])
def test_libreoffice_saves_a_csv_file_that_comes_back_unchanged(local, clean, tmp_path, ending):
    local.import_files(clean, "pump")
    pump = local.project("pump")
    for text in AWKWARD:
        pump.add_line(text, cause=text, cpk=-0.25)
    file = resaved(pump.export(tmp_path / "out.csv"), ending, "--infilter=CSV:44,34,76")
    report = local.import_files(file)
    assert (report.differences, report.changed) == ([], False)


@pytest.mark.parametrize(
    "name",
    [
        "mining-truck-fmea.csv",
        "battery-dfmea-zh.csv",
        "glue-machine-amdec-fr.xlsx",
        "datacentre-cooling-fmea.xlsx",
        "lfp-battery-fmeca-zh.csv",
    ],
)
@pytest.mark.parametrize("ending", RETURNING)
def test_public_worksheets_come_back(local, public_worksheets, tmp_path, name, ending):
    local.import_files(public_worksheets / name, "p")
    file = local.project("p").export(tmp_path / f"out.{ending}")
    assert local.import_files(file).differences == []
    local.import_files(file, "copy")
    assert lines(local.project("copy")) == lines(local.project("p"))
    assert local.import_files(public_worksheets / name, "copy").differences == []


def test_a_baseline_exports_as_it_was_and_undoes_nothing(kb, pump, fmea, tmp_path):
    pump.baseline("A")
    pump.set("L1", occurrence=9)
    assert fmea("export", "--baseline", "A", "-o", "a.xlsx").exit_code == 0
    assert not kb.import_files(tmp_path / "a.xlsx").changed
    kb.import_files(tmp_path / "a.xlsx", "then")
    assert lines(kb.project("then"))["L1"]["occurrence"] == 4


@pytest.mark.parametrize("ending", ["xlsx", "xml", "yaml"])
def test_a_project_without_lines_comes_back(local, tmp_path, ending):
    local.add_project("new", kind="process", header={"product": "Line 4"})
    local.project("new").add_item("Press")
    local.import_files(local.project("new").export(tmp_path / f"out.{ending}"), "copy")
    first, second = records(local.projects(), ["name"])
    assert first == second and len(local.project("copy").structure()) == 1


def test_a_plain_export_that_doubles_its_own_project_is_warned_of(local, levels, tmp_path):
    local.import_files(levels, "sensor")
    report = local.import_files(local.project("sensor").export(tmp_path / "out.xlsx", plain=True))
    assert "20 rows of it were in the project already" in report.sheets[0].notes[-1]
