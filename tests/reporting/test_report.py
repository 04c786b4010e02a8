import re
import threading
from datetime import date
from html.parser import HTMLParser

import pytest

import fmea_graph
from fmea_graph.model.profile_toml import built_in_names
from fmea_graph.services.reporting import report as report_service
from tests.reporting import sheets


class Report(HTMLParser):
    """The text and the table rows of each section."""

    def __init__(self, html):
        super().__init__()
        self.text, self.rows, self.tags, self.ids = {"": ""}, {}, set(), []
        self._section, self._in_cell = "", False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.ids += [value for name, value in attributes if name == "id"]
        if tag == "section":
            self._section = self.ids[-1]
            self.text[self._section], self.rows[self._section] = "", []
        elif tag == "tr":
            self.rows[self._section].append([])
        elif tag in ("td", "th"):
            self.rows[self._section][-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell = self._in_cell and tag not in ("td", "th")

    def handle_data(self, data):
        data = data.replace("\xa0", " ")
        self.text[self._section] += data.strip() + " " * bool(data.strip())
        if self._in_cell:
            row = self.rows[self._section][-1]
            row[-1] = f"{row[-1]} {data}".strip()

    def column(self, section, title):
        """Of the first table with that column."""
        rows = self.rows[section]
        start = next(n for n, row in enumerate(rows) if title in row)
        width, at = len(rows[start]), rows[start].index(title)
        body = rows[start + 1 :]
        end = next((n for n, row in enumerate(body) if len(row) != width), len(body))
        return [row[at] for row in body[:end]]


def test_the_sensor(fmea, sensor, tmp_path):
    fmea("set", "project", "--header", "product=Wheel speed sensor", "--header", "Plant=North")
    result = fmea("report", "-o", "abs.html")
    assert (result.exit_code, result.stdout) == (0, "")
    report = Report((tmp_path / "abs.html").read_text(encoding="utf-8"))
    assert list(report.rows) == [
        *("summary", "blocks", "risks", "matrix", "chains", "analyses", "actions", "findings"),
        "worksheet",
    ]
    assert "Product Wheel speed sensor Plant North" in report.text[""]
    assert "None of the 11 rated lines has high priority" in report.text["summary"]
    assert "'Velocity cannot be determined', with severity 10 of 10" in report.text["summary"]
    assert report.column("risks", "Line")[:2] == ["SL1", "SL3"]
    assert "Cable shorted" in report.text["chains"]
    assert all(name in report.text["analyses"] for name in ("Sensitivity", "DEMATEL"))
    assert "DL4: Names the end effect" in report.text["findings"]
    lines = {row[0]: row for row in report.rows["worksheet"] if row[0] != "Line"}
    assert len(lines) == 20 and {"10↑", "90"} <= {*lines["SL3"]} and "10" in lines["EL1"]
    assert len(report.ids) == len(set(report.ids))
    assert not re.search(
        r" --[a-z]|fmea [a-z]", " ".join(report.text[name] for name in report.rows)
    )


def test_actions_before_and_after(kb, data):
    kb.import_files(data / "made" / "clean.csv", "pump")
    pump = kb.project()
    report = Report(pump.report_html(today=date(2027, 4, 1)))
    assert report.column("actions", "Before") == [
        "RPN 189, AP H S9 O3 D7",
        "RPN 108, AP H S9 O4 D3",
    ]
    assert report.column("actions", "After") == ["RPN 63, AP L S9 O1 D7", "RPN 54, AP L S9 O2 D3"]
    assert report.column("actions", "Status") == ["open", "overdue"]
    # 108 + 189 + 16 + 120 + 288 + 48 + 60 + 96, then with 54 and 63 for the first two.
    assert "from 925 to 745, and the high-priority lines from 2 to 0" in report.text["summary"]
    assert "On 2 lines that is a forecast" in report.text["summary"]
    # Occurrence 6 to 1 on the line with S 6 and D 8, not a cause that the actions have dealt with.
    assert "'Leaves block the eye' would lower the sum of RPNs by 240" in report.text["summary"]
    assert "As revised" in report.text["matrix"]
    for action in ("A1", "A2"):
        pump.close_action(action, evidence="Test report 12")
    report = Report(pump.report_html(without=["matrix", "analyses"]))
    assert "forecast" not in report.text["summary"] and "Test report 12" in report.text["actions"]


def test_each_analysis_that_has_data(kb, examples):
    for name in ("criticality", "process-costs", "sliding-door-causes"):
        kb.import_files(examples / f"{name}.csv", name)
    kb.design_import(examples / "sliding-door-matrix.csv", "sliding-door-causes")
    kb.project("process-costs").import_influences(examples / "process-influence.csv")
    rates, costs, door = (Report(kb.project(name).report_html()) for name in kb.projects().name)
    assert rates.column("analyses", "Mode criticality") == ["8395", "0.34", "0.136", "0.034"]
    assert "Criticality matrix" in rates.text["analyses"] and "matrix" not in rates.rows
    assert costs.column("analyses", "ERPN") == ["42.4", "3.333", "3.2", "2.6", "1.956"]
    assert "DEMATEL" in costs.text["analyses"] and "Criticality" not in costs.text["analyses"]
    assert door.column("analyses", "RF") == ["4.2", "2.24", "1.68", "1.633", "0.7778"]
    assert len(door.column("analyses", "Part of")) == 35 and "Coupling" in door.text["analyses"]


@pytest.mark.parametrize("profile", built_in_names())
def test_any_profile(profile, tmp_path):
    rows = [
        (f"N{n}", "Seal", f"Mode {n}", f"Effect {n}", n, f"Cause {n}", 5, 6 - n) for n in (1, 3, 5)
    ]
    with fmea_graph.connect(tmp_path / "fmea.db") as kb:
        kb.set_profile(profile, "p")
        kb.import_files(sheets.write(tmp_path / "a.csv", rows), "p")
        report = Report(kb.project().report_html(without=["matrix"]))
        assert report.column("worksheet", "RPN") == [f"{rpn:g}" for rpn in kb.project().lines().rpn]


def test_a_project_with_little_in_it(kb):
    kb.add_project("p", kind="process")
    assert "no lines yet" in Report(kb.project().report_html()).text["summary"]
    kb.project().add_line("Leaks")
    report = Report(kb.project().report_html())
    assert "No line is fully rated yet" in report.text["summary"]
    assert report.rows["worksheet"] == [["Line", "Failure mode"], ["L1", "Leaks"]]


def test_the_mining_truck_is_not_called_safe(kb, public_worksheets):
    kb.import_files(public_worksheets / "mining-truck-fmea.csv", "truck")
    report = Report(kb.project().report_html())
    assert "no rating is above 5" in report.text["summary"]
    assert sum(map(int, report.column("worksheet", "RPN"))) == 4897


def test_a_baseline_and_sections_left_out(fmea, sensor, tmp_path):
    fmea("baseline", "A")
    fmea("set", "DL3", "--occurrence", 6)
    without = ("--without", "analyses", "--without", "matrix")
    for arguments, high in (((), "1 of the 11"), (("--baseline", "A"), "None of the 11")):
        fmea("report", "-o", "r.html", *without, *arguments)
        report = Report((tmp_path / "r.html").read_text(encoding="utf-8"))
        assert high in report.text["summary"] and "analyses" not in report.rows
        assert "Left out of this copy: Risk matrix, Analyses." in report.text[""]
        assert ("baseline 'A', the analysis as of change 1" in report.text[""]) == bool(arguments)


def test_a_failed_report_leaves_the_old_file(fmea, sensor, tmp_path):
    (tmp_path / "r.html").write_text("old", encoding="utf-8")
    assert "no section 'risk'" in fmea("report", "-o", "r.html", "--without", "risk").stderr
    assert "For a PDF" in fmea("report", "-o", "r.pdf").stderr
    assert {p.name: p.read_text(encoding="utf-8") for p in tmp_path.iterdir()} == {"r.html": "old"}


def test_it_shows_one_state_while_another_user_writes(sensor, location, monkeypatch):
    """On a store that makes the writer wait for the reader, too."""
    title, blocks = report_service.SECTIONS["blocks"]

    def edit():
        with fmea_graph.connect(location) as other:
            other.project().set("DL3", occurrence=6)

    writer = threading.Thread(target=edit)

    def after_an_edit(basis):
        writer.start()
        writer.join(2)
        return blocks(basis)

    monkeypatch.setitem(report_service.SECTIONS, "blocks", (title, after_an_edit))
    report = Report(sensor.report_html(without=["analyses", "matrix"]))
    writer.join()
    assert "as of change 1," in report.text[""] and "RPN 120" not in report.text["chains"]
    assert "120" not in report.column("risks", "RPN")
    assert sensor.rank(top=1).rpn[0] == 120


def test_in_a_browser_texts_are_texts_and_nothing_is_fetched(kb, tmp_path, page):
    name = '</title></style><b>"p"\\'
    kb.import_files(sheets.awkward(tmp_path / "a.csv"), name)
    kb.project().report(path := tmp_path / "report.html")
    html = path.read_text(encoding="utf-8")
    assert not Report(html).tags & {"script", "img", "i", "iframe"}
    events = []
    page.on("request", lambda request: events.append(request.url))
    page.on("console", lambda message: events.append(message.text))
    page.goto(path.as_uri())
    assert page.inner_text("h1") == name
    assert all(text.strip() in page.text_content("#worksheet") for text in sheets.AWKWARD)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 960, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 960
    assert page.pdf(prefer_css_page_size=True).startswith(b"%PDF")
    assert events == [path.as_uri()]
