"""However Windows or a spreadsheet saves a table, it reads the same."""

import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter

TABLE = """
    Item|Failure mode|Effect|Severity|Cause|Occurrence
    Pump|Leaks, "a bit"; more|Wet¶floor|7|Wear at 85 °C|2
    Fan|Rubs|Noise|3|Bent|4
"""
LINES = [('Leaks, "a bit"; more', "Wet\nfloor", 7, "Wear at 85 °C"), ("Rubs", "Noise", 3, "Bent")]
HEAD = ["Failure mode", "Effect", "Severity", "Mode ratio (%)", "Cause", "Due date", "Action"]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_separators_and_encodings(said, as_csv, separator, encoding):
    path = as_csv(TABLE, encoding=encoding, separator=separator)
    assert said(path, "mode effect severity cause") == LINES


@pytest.mark.parametrize(
    ("encoding", "header", "mode"),
    [
        ("cp1252", "Mode de défaillance|Effet", "Fuite d'étanchéité"),
        ("mac_roman", "Mode de défaillance|Gravité", "Pièce cassée"),
        ("cp850", "Möglicher Fehler|Folge", "Gehäuse gerissen"),
        ("cp1250", "Potencjalna wada|Skutek", "Pęknięta śruba łącząca"),
        ("cp1250", "Failure mode|Effect", "Zużyte łożysko wału"),
        ("cp1251", "Вид отказа|Последствие", "Утечка масла"),
        ("cp1251", "Failure mode|Effect", "Утечка масла из корпуса"),
        ("cp866", "Вид отказа|Последствие", "Утечка масла"),
        ("gbk", "失效模式|失效后果", "密封圈漏油"),
        ("gbk", "Failure mode|Effect", "密封圈老化导致漏油，轴承磨损"),
        ("big5", "失效模式|失效後果", "密封圈漏油"),
        ("shift_jis", "故障モード|影響", "シールから油が漏れる"),
        ("shift_jis", "Failure mode|Effect", "シールから油が漏れる"),
        ("euc_jp", "故障モード|影響", "シールから油が漏れる"),
    ],
)
def test_code_pages(read, as_csv, encoding, header, mode):
    sheet = read(as_csv(f"{header}\n{mode}|", encoding=encoding))
    assert sheet.rows[0].said.mode == mode
    assert "--encoding" in sheet.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\r\nFailure mode;Severity\r\nLeaks;7\r\n",
        "Failure mode,Severity\rLeaks,7\r",
        'Failure mode, Severity\n"Leaks", "7"\n\x1a',
        "Failure mode,Severity,Action,Owner\nLeaks,7\n",
        "Failure mode,Severity\nLeaks,7,,,\n",
        "Pump study, by Quality\n\nFailure mode;Severity;\nLeaks;7,0;\n",
    ],
)
def test_habits_of_csv_writers(said, tmp_path, text):
    (tmp_path / "t.csv").write_bytes(text.encode())
    assert said(tmp_path / "t.csv", "mode severity") == [("Leaks", 7)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Rubs,Bent,3,2,6", "5 fields where the header has 6"),
        ("Rubs,Noise, heat,Bent,3,2,6", "7 fields where the header has 6"),
        ('"Rubs,Noise,Bent,3,2,6', "never closes"),
        ('"Rubs,Noise,Bent,3,2,6\nHums,Noise,Fan 5" loose,1,1,1', "runs on into the next rows"),
    ],
)
def test_slipped_fields_are_refused(refusal, tmp_path, row, cause):
    text = f"Failure mode,Effect,Cause,S,O,RPN\nLeaks,Wet,Wear,7,2,14\n{row}\n"
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    (problem,) = refusal(tmp_path / "t.csv").problems
    assert (problem.cell, cause in problem.message) == ("row 3", True)


def test_an_unquoted_comma_in_the_last_text(read, tmp_path):
    (tmp_path / "t.csv").write_text("Failure mode,S,Action\nLeaks,7,Seal it, then test", "utf-8")
    assert read(tmp_path / "t.csv").rows[0].actions[0].text == "Seal it, then test"


def test_markdown(read, tmp_path):
    text = (
        "# Pump\n\nFailure mode | Effect | S\n:--|--|--:\n"
        "**Leaks** \\| drips | [Wet](a.md)<br>`floor` &amp; wall | *7*\n"
        "\n| max_flow_low | Dry | 3 |\n"
    )
    (tmp_path / "t.md").write_text(text, encoding="utf-8")
    sheet = read(tmp_path / "t.md")
    assert [(row.number, row.said.mode, row.said.effect) for row in sheet.rows] == [
        (5, "Leaks | drips", "Wet\nfloor & wall"),
        (7, "max_flow_low", "Dry"),
    ]


@pytest.mark.parametrize("name", ["t.md", "t.xls"])
def test_an_html_table_with_merged_cells(said, tmp_path, name):
    (tmp_path / name).write_text(
        "<h1>Pump</h1>\n<table><tr><th>Failure mode<th>O<th>Cause<th>S</tr>"
        "<tr><td rowspan=2>Leaks</td><td rowspan='2'>4</td><td>Worn\n lip<br>R&amp;D<td>7</tr>"
        "<tr><td>Age</td><td></td></tr></table>",
        encoding="utf-8",
    )
    assert said(tmp_path / name, "cause occurrence") == [("Worn lip\nR&D", 4), ("Age", 4)]


def test_the_content_decides_the_format(said, as_csv, as_xlsx):
    assert said(as_csv(TABLE, name="t.xls", separator="\t"), "severity") == [7, 3]
    book = as_xlsx(TABLE)
    assert said(book.rename(book.with_suffix(".csv")), "severity") == [7, 3]


def test_cells_that_a_workbook_stores_otherwise_than_it_shows(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsm") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD)
        sheet.write_row(1, 0, ["Leaks", "Wet", "", "", "Wear", "", "Seal"])
        sheet.write_formula("C2", "=3+4", None, 7)
        sheet.write_number("D2", 0.4, book.add_format({"num_format": "0.0%"}))
        sheet.write_datetime("F2", datetime.date(2027, 3, 4), book.add_format({"num_format": 14}))
        sheet.set_column("C:C", None, None, {"hidden": True})
    (row,) = read(tmp_path / "t.xlsm").rows
    assert (row.said.severity, row.said.mode_ratio, row.actions[0].due) == (7, 0.4, "2027-03-04")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#DIV/0!", "the error of a formula"),
        ("=3+4", "a formula without a result"),
        (datetime.date(2027, 8, 9), "a date"),
        (True, "not a rating"),
    ],
)
def test_a_bad_workbook_cell_is_never_a_blank(refusal, tmp_path, cell, cause):
    book = openpyxl.Workbook()
    for row in (HEAD, ["Rubs", "Noise", 1], ["Leaks", "Wet", 7], [None, None, cell, None, "Age"]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    (problem,) = refusal(tmp_path / "t.xlsx").problems
    assert (problem.cell, cause in problem.message) == ("C4", True)


def ods(path, rows):
    def cell(text):
        return (
            text
            if text[0] == "<"
            else f"<table:table-cell><text:p>{text}</text:p></table:table-cell>"
        )

    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(map(cell, row))}</table:table-row>"
        for row in rows
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f'<a><table:table table:name="T">{body}</table:table></a>')
    return path


def test_merged_repeated_and_commented_cells_of_ods(said, tmp_path):
    merged = (
        '<table:table-cell table:number-rows-spanned="2" '
        'office:value-type="float" office:value="4">'
        "<office:annotation><text:p>Why 4?</text:p></office:annotation><text:p>4</text:p>"
        "</table:table-cell>"
    )
    rows = [
        ["Failure mode", "Cause", "Occurrence"],
        ["Leaks", "Worn<text:s/>lip</text:p><text:p>seal", merged],
        ["Drips", "Age", "<table:covered-table-cell/>"],
        '<table:table-row table:number-rows-repeated="1048572"/>',
        ['<table:table-cell table:number-columns-repeated="16383"/>', "stray"],
    ]
    assert said(ods(tmp_path / "t.ods", rows), "cause occurrence") == [
        ("Worn lip\nseal", 4),
        ("Age", 4),
    ]


def test_xls_as_a_spreadsheet_program_writes_it(read, refusal, data):
    path = data / "layouts" / "merged-and-failed.xls"
    assert [problem.cell for problem in refusal(path).problems] == ["D4"]
    rows = read(path, skip_bad_rows=True).rows
    assert [(r.said.occurrence, r.said.mode_ratio) for r in rows] == [(4, 0.4), (4, 0.6)]
