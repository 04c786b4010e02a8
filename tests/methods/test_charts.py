from itertools import combinations
from xml.etree import ElementTree

import pytest
from matplotlib.text import Text

import fmea_graph
from fmea_graph import InputError, chart
from fmea_graph.writing.charts.style import drawing, fonts

CHARTS = {
    "rpn": lambda project: project.rank(),
    "ap": lambda project: project.rank("ap", before_after=True),
    "sensitivity": lambda project: project.rank("sensitivity"),
    "compare": lambda project: project.compare(),
    "fixes": lambda project: project.fixes(),
    "matrix": lambda project: project.matrix(),
    "dematel": lambda project: project.dematel(),
}


@pytest.fixture
def location(tmp_path):
    """A chart is the same from either store."""
    return str(tmp_path / "fmea.db")


def texts_in(path):
    return [text.text for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def drawn_texts(figure):
    """Each text with its box, as matplotlib really draws them."""
    found = {}
    for text in figure.findobj(Text):

        def draw(renderer, text=text, really=text.draw):
            really(renderer)
            if text.get_visible() and text.get_text():
                found[id(text)] = text.get_text(), Text.get_window_extent(text, renderer)

        text.draw = draw
    with drawing():
        figure.canvas.draw()
    return list(found.values())


@pytest.mark.parametrize("name", CHARTS)
def test_no_label_collides_or_is_cut_off_on_the_mining_truck(kb, public_worksheets, name):
    kb.import_files(public_worksheets / "mining-truck-fmea.csv", "truck")
    figure = chart(CHARTS[name](kb.project()))
    texts = drawn_texts(figure)
    assert len(texts) > 20
    assert [
        (a, b)
        for (a, one), (b, other) in combinations(texts, 2)
        if one.padded(-0.5).overlaps(other)
    ] == []
    assert [
        text
        for text, box in texts
        if not all(figure.bbox.padded(1).contains(*c) for c in box.corners())
    ] == []


@pytest.mark.parametrize("name", [name for name in CHARTS if name != "matrix"])
def test_users_text_is_shown_as_written(sheet, tmp_path, name):
    cause = r"$\x{5$ <b>&"
    project = sheet("Failure mode,Effect,S,Cause,O,D", f"电池漏液,起火,9,{cause},3,4")
    chart(CHARTS[name](project), tmp_path / "chart.svg")
    assert any(cause in text for text in texts_in(tmp_path / "chart.svg"))


@pytest.mark.skipif(not any("CJK" in font for font in fonts()), reason="no CJK font is installed")
@pytest.mark.filterwarnings("error")
def test_chinese_has_a_font(sheet, tmp_path):
    chart(
        sheet("Failure mode,Effect,S,Cause,O,D", "电池漏液,起火,9,密封,3,4").rank(),
        tmp_path / "c.png",
    )
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_a_letter_without_a_font_is_reported(sheet, fmea):
    sheet("Failure mode,Effect,S,Cause,O,D", "Leak \U00013000,Wet,9,Seal,3,4")
    assert "No installed font" in fmea("rank", "-o", "chart.png").stderr


@pytest.mark.parametrize(
    ("name", "command", "text"),
    [
        ("sliding-door", ["design", "matrix"], "Lock gear set"),
        ("sliding-door", ["design", "coupling"], "coupled block"),
        ("sliding-door", ["rank", "--by", "rf"], "4.2"),
        ("criticality", ["matrix", "--criticality"], "Severity class"),
        ("criticality", ["rank", "--by", "criticality"], "8,395"),
        ("criticality", ["compare"], "criticality"),
        ("process-costs", ["dematel"], "F5 (RPN 90)"),
        ("wheel-speed-sensor", ["rank", "--by", "sensitivity"], "threshold 0.75"),
        ("wheel-speed-sensor", ["fixes"], "Cable cut"),
    ],
)
def test_a_command_draws_to_a_file(example, fmea, tmp_path, name, command, text):
    example(name)
    assert fmea(*command, "-o", "chart.svg").exit_code == 0
    assert text in texts_in(tmp_path / "chart.svg")


def test_a_filtered_ranking_and_what_cannot_be_drawn(example, tmp_path):
    pen = example("ballpoint-pen")
    ranked = pen.rank()
    assert [
        bar.get_width() for bar in fmea_graph.chart(ranked[ranked.rpn < 100]).axes[0].patches
    ] == [32, 24]
    for result in (pen.lines(), pen.rank("erpn"), ranked[["rpn"]]):
        with pytest.raises(InputError):
            chart(result)
    with pytest.raises(InputError, match="svg"):
        chart(ranked, tmp_path / "chart.jpg")
