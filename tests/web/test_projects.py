"""The first page: examples, new projects, and importing."""

import openpyxl
from playwright.sync_api import expect

from fmea_graph.web.parts.files import safe_name
from tests.web.driving import line


def csv(text, name="pump.csv"):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def read_as(web, letter):
    return (
        web.page.locator(".read-column")
        .filter(has=web.page.get_by_text(letter, exact=True))
        .get_by_label("Read as")
    )


def correct(web, letter, role):
    web.choose(read_as(web, letter), role)
    web.settle()


def test_from_upload_to_edit_and_trace_on_each_store(location, web, kb, examples):
    web.open("/")
    web.upload(*sorted((examples / "wheel-speed-sensor").glob("*.csv")))
    web.shows("2-system.csv: 7 lines, 7 with an RPN")
    assert kb.revision == 0
    web.field("Name").fill("ABS / front")
    web.press("Import")
    web.shows("Imported into “ABS / front”")
    assert kb.revision == 1
    web.press("Open the worksheet")
    expect(web.cell("DL3", "rpn")).to_have_text("40")
    web.type("DL3", "occurrence", "6")
    expect(web.cell("DL3", "rpn")).to_have_text("120")
    assert line(kb.project("ABS / front"), "DL3")["occurrence"] == 6
    web.cell("DL3", "mode").click()
    web.press("Trace")
    expect(web.box("Velocity cannot be determined")).to_contain_class("lit")


def test_a_misread_column_is_corrected(web, kb):
    web.open("/")
    web.upload(csv("Failure mode,Effect,Cause,S,O,D\nLeaks,Worn seal,Oil loss,7,3,2\n"))
    correct(web, "B", "Cause")
    correct(web, "C", "Effect")
    expect(web.page.locator('.ag-cell[col-id="cause"]')).to_have_text("Worn seal")
    web.press("Import")
    web.shows("Imported into “pump”")
    [row] = kb.project("pump").lines().records()
    assert (row["cause"], row["effect"], row["rpn"]) == ("Worn seal", "Oil loss", 42)


def test_a_refused_reading_is_corrected(web, kb):
    web.open("/")
    rows = "Leaks,7,3,2\nSeizes,8,12,2\nRattles,2,2,2\n"
    web.upload(csv(f"Wobble,Severity,Occurrence,Detection\n{rows}"))
    expect(web.page.get_by_role("alert")).to_contain_text("set “Read as” of one column")
    correct(web, "A", "Failure mode")
    expect(web.page.get_by_role("alert")).to_contain_text("C3")
    web.page.get_by_role("checkbox", name="Leave out bad rows").click()
    web.shows("pump.csv: 2 lines")
    web.press("Import")
    web.shows("Imported into “pump”")
    assert [row["rpn"] for row in kb.project("pump").lines().records()] == [42, 8]


def test_a_file_dropped_anywhere_brings_its_differences(web, kb, tmp_path):
    text = "No,Failure mode,S,O,D\nA1,漏油,7,3,2\n"
    (tmp_path / "泵.csv").write_text(text, encoding="utf-8")
    kb.import_files(tmp_path / "泵.csv", "泵")
    web.open("/")
    web.page.evaluate(
        """text => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], "泵.csv"));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        text.replace("7,3,2", "7,5,2"),
    )
    web.shows("0 new, 1 changed, 0 removed")
    web.press("Import")
    web.shows("Imported into “泵”")
    assert line(kb.project("泵"), "A1")["rpn"] == 70


def test_our_own_workbook_comes_back_with_its_edits(web, sensor, tmp_path):
    book = openpyxl.load_workbook(path := sensor.export(tmp_path / "wheel-speed-sensor.xlsx"))
    for row in book.worksheets[0].iter_rows():
        for cell in row:
            if cell.value == "Plausibility check":
                cell.value = "Range check"
    book.save(path)
    web.open("/")
    web.upload(path)
    web.shows("0 new, 1 changed, 0 removed")
    web.press("Import")
    web.shows("Imported into")
    assert line(sensor, "SL3")["detection_control"] == "Range check"


def test_an_empty_database_offers_the_examples(web, kb):
    web.open("/")
    web.page.get_by_role("button", name="Ballpoint pen").click()
    expect(web.cell("L1", "rpn")).to_have_text("105")


def test_a_project_from_nothing_then_removed_and_brought_back(web, kb):
    web.open("/")
    web.press("New project")
    web.field("Name").fill("Press")
    web.choose("Rating scales", "1-5")
    web.press("Create")
    web.shows("No lines yet")
    web.press("Add line")
    web.field("Item").fill("Press / Ram")
    web.press("Add")
    expect(web.dialog.get_by_role("alert")).to_contain_text("failure mode")
    web.field("Failure mode").fill("Sticks")
    web.submit("Add")
    web.cell("L1", "occurrence").dblclick()
    expect(web.page.get_by_role("option")).to_have_count(5)
    assert line(kb.project("Press"), "L1")["item_path"] == ("Press", "Ram")

    web.open("/")
    web.press("More for Press")
    web.page.get_by_text("Header and settings").click()
    web.field("Product").fill("P-200")
    web.submit("Save")
    web.settle()
    web.press("More for Press")
    web.page.get_by_text("Remove", exact=True).click()
    web.submit("Remove")
    web.press("Undo")
    web.submit("Undo")
    web.shows("Design FMEA · 1 line")
    assert kb.projects().records()[0]["header"] == {"product": "P-200"}


def test_an_unknown_project_is_explained(web, sensor):
    web.open("/worksheet", "wheel-sped-sensor")
    expect(web.page.get_by_role("alert")).to_contain_text("wheel-speed-sensor")


def test_uploads_keep_their_names_but_no_folders():
    names = ["电池 v2.xlsx", "../up.csv", "C:\\x\\y.csv", "..", "NUL.csv", "a:b?.csv"]
    wanted = ["电池 v2.xlsx", "up.csv", "y.csv", "_", "_NUL.csv", "b_.csv"]
    assert list(map(safe_name, names)) == wanted
