"""What people mistype gets a way forward, and costs them nothing."""

import json

import pytest

from fmea_graph import InputError

ROW = "A,Seal,Leaks,Oil loss,6,Wear,3,7"


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("rnak", "Did you mean `fmea rank`?"),
        ("RANK", "Did you mean `fmea rank`?"),
        ("catalogue list", "Did you mean `fmea catalog`?"),
        ("delete DL3", "Did you mean `fmea remove`?"),
        ("xyzzy", "No such command 'xyzzy'.\n"),
        ("help xyzzy", "No such command 'xyzzy'.\n"),
        ("rank --db other.db", "--db goes before the command"),
        ("-p abs rank", "-p goes after the whole command"),
        ("trace -p abs up DL3", "-p goes after the whole command"),
        ("trace DL3", "Say which way"),
        ("trace up Cable cut", "in double quotes"),
        ("rank ap", "Each value follows its flag"),
        ("rank -o top.xlsx", "Excel opens a .csv file"),
        ("rank -o top.docx", "use `fmea report`"),
    ],
)
def test_wrong_usage_says_what_is_right(fmea, sensor, typed, told):
    result = fmea(*typed.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert told in result.stderr


@pytest.mark.parametrize("command", [(), ("rank",), ("action", "add")])
def test_help_as_a_word(fmea, command):
    result = fmea("help", *command)
    assert (result.exit_code, result.stdout) == (0, fmea(*command, "--help").stdout)


def test_a_format_in_capitals(fmea, sensor):
    assert len(json.loads(fmea("lines", "--format", "JSON").stdout)) == 20


def test_a_file_name_without_its_quotes(fmea, sheet):
    sheet("Café front axle", ROW)
    result = fmea("import", "Café", "front", "axle.csv")
    assert result.exit_code == 1
    assert 'in double quotes: "Café front axle.csv"' in result.stderr


def test_an_export_spares_the_worksheet_that_was_imported(fmea, sheet):
    original = sheet("pump", ROW)
    before = original.read_bytes()
    fmea("import", original, "-p", "pump")
    fmea("add", "project", "other")
    for project in ("pump", "other"):
        result = fmea("export", "-p", project, "-o", original)
        assert (result.exit_code, original.read_bytes()) == (1, before)
        assert "--overwrite" in result.stderr
    assert fmea("export", "-p", "pump", "-o", original, "--overwrite").exit_code == 0
    assert b"fmea:id" in original.read_bytes()


def test_a_table_spares_the_worksheet_that_was_imported(fmea, sheet):
    original = sheet("pump", ROW)
    before = original.read_bytes()
    fmea("import", original)
    assert (fmea("rank", "-o", original).exit_code, original.read_bytes()) == (1, before)
    assert [fmea(command, "-o", "out.csv").exit_code for command in ("rank", "lines")] == [0, 0]


def test_an_export_that_came_back_is_written_over(fmea, sheet, tmp_path):
    fmea("import", sheet("pump", ROW))
    fmea("export", "-o", "out.csv")
    sent = tmp_path / "out.csv"
    sent.write_bytes(sent.read_bytes().replace(b",Wear,", b",Heat,"))
    assert "1 changed" in fmea("import", sent).stderr
    assert fmea("export", "-o", sent).exit_code == 0


def test_the_account_of_an_import_for_a_script(fmea, sheet):
    path = sheet("pump", ROW, "B,Seal,Tears,Oil loss,6,Heat,,")
    assert fmea("import", path, "--dry-run", "--format", "csv").stdout.splitlines() == [
        "file,sheet,lines,rated,added,changed,removed,continued",
        "pump.csv,,2,1,2,0,0,0",
    ]
    account = json.loads(fmea("import", path, "--format", "json").stdout)
    assert (account["project"], account["change"], account["sheets"][0]["lines"]) == ("pump", 1, 2)
    assert fmea("import", path).stdout == ""


@pytest.mark.parametrize("output", ["pump.csv", "account.xlsx", "nowhere/account.json"])
def test_an_import_is_not_made_if_its_account_cannot_be_written(fmea, kb, sheet, output):
    path = sheet("pump", ROW)
    before = path.read_bytes()
    assert fmea("import", path, "-o", output).exit_code != 0
    assert (kb.revision, path.read_bytes()) == (0, before)


def test_a_what_if_is_not_applied_if_its_account_cannot_be_written(fmea, kb, sensor):
    result = fmea("impact", "DL3", "--occurrence", 6, "--apply", "-o", "impact.xlsx")
    assert (result.exit_code, kb.revision) == (2, 1)


def test_a_what_if_that_changes_nothing_says_why(fmea, sensor):
    assert "from the worst end effect" in fmea("impact", "CL3", "--severity", 3).stderr
    assert "add --severity" in fmea("impact", "DL3").stderr


def test_a_what_if_takes_a_rating_from_our_own_table(sensor):
    worst = sensor.rank().occurrence[0]  # SL3 has 3
    [change] = sensor.impact("DL3", occurrence=worst + 3).changed
    assert (type(change.after.occurrence), change.after.rpn) == (int, 10 * 6 * 2)
    with pytest.raises(InputError, match="whole number"):
        sensor.impact("DL3", occurrence=2.5)


def test_a_catalogue_is_searched_by_the_name_of_an_item(fmea, kb, sensor):
    fmea("catalog", "publish", "parts", "--from", "abs")
    found = kb.catalog_search("cogwhel")
    assert set(found["item"]) == {"Cogwheel"}
    assert {"Cog spacing is uneven", "Cog spacing is insufficient"} <= set(found["name"])
    assert list(kb.catalog_search("cogwheel dust")["name"]) == ["Dust on cog surface"]
