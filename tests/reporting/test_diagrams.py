from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest

from fmea_graph import InputError
from fmea_graph.writing.charts.style import drawing
from fmea_graph.writing.diagrams.diagram import Box, Diagram
from fmea_graph.writing.diagrams.png import to_figure
from tests.reporting import sheets

SVG = "{http://www.w3.org/2000/svg}"
# Of its box, or for a caption of the whole diagram.
STICKING_OUT = """[...document.querySelectorAll('.node text, svg > text')].filter(text => {
    const t = text.getBBox(), r = text.parentNode.querySelector('rect').getBBox();
    return t.x < r.x || t.x + t.width > r.x + r.width || t.y + t.height > r.y + r.height;
}).map(text => text.textContent)"""


class Drawing:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        groups = self.root.findall(f"{SVG}g")
        self.boxes = {g.get("data-id"): g for g in groups if "node" in g.get("class")}
        self.arrows = nx.DiGraph(
            (g.get("data-from"), g.get("data-to")) for g in groups if g.get("class") == "edge"
        )
        self.captions = " ".join(text.text for text in self.root.findall(f"{SVG}text"))

    def texts(self, style):
        styled = {i: g for i, g in self.boxes.items() if style in g.get("class").split()}
        return {i: [text.text for text in g.iter(f"{SVG}text")] for i, g in styled.items()}

    def labels(self):
        return {rows[0]: node for node, rows in self.texts("line").items()}

    def frame(self, node):
        x, y, width, height = (
            float(self.boxes[node].find(f"{SVG}rect").get(key))
            for key in ("x", "y", "width", "height")
        )
        return x, y, x + width, y + height


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def holds(a, b):
    return a[0] <= b[0] and a[1] <= b[1] and a[2] >= b[2] and a[3] >= b[3]


def test_the_chain_up_from_a_cut_cable(sensor):
    trace = sensor.trace_up("Cable cut")
    drawn = Drawing(trace.to_svg())
    assert set(drawn.labels()) == {"DL3", "SL3", "SL5", "EL1", "EL5"}
    assert drawn.texts("line")[drawn.labels()["DL3"]] == ["DL3", "S10 O2 D2", "RPN 40 AP L"]
    assert set(drawn.boxes) == set(trace.to_networkx())
    assert {" ".join(rows[1:]) for rows in drawn.texts("effect").values()} == {
        "Velocity cannot be determined",
        "Wrong value of blocking status",
    }
    # One cause, two effects: a tree, once the repeated arrows to the end effects are left out.
    assert nx.is_arborescence(drawn.arrows)
    assert all(drawn.frame(tail)[2] < drawn.frame(head)[0] for tail, head in drawn.arrows.edges)


def test_the_whole_net_keeps_every_way_from_a_line_to_an_effect(sensor):
    drawn = Drawing(sensor.net_svg())
    assert len(drawn.labels()) == 20 and "Shows" not in drawn.captions
    assert not any(overlap(*map(drawn.frame, pair)) for pair in combinations(drawn.boxes, 2))
    for label, node in drawn.labels().items():
        reached = nx.descendants(drawn.arrows, node).intersection(drawn.texts("effect"))
        assert reached == {effect.id for effect in sensor.trace_up(label).ends}, label


def test_a_neighbourhood_takes_its_own_chain_first(sensor):
    drawn = Drawing(sensor.net_svg("Cable cut", max_lines=6))
    assert set(drawn.labels()) == {"CL3", "DL3", "SL3", "SL5", "EL1", "EL5"}
    assert "nearest 6 of the project's 20 lines" in drawn.captions
    assert drawn.texts("more")
    assert list(Drawing(sensor.net_svg("DL3", max_lines=1)).labels()) == ["DL3"]
    with pytest.raises(InputError, match="1 to 200"):
        sensor.net_svg(max_lines=0)


def test_a_wide_net_is_cut_to_its_worst_lines(kb, tmp_path):
    kb.import_files(sheets.fan(tmp_path / "fan.csv", 1500), "p")
    chain, around = (
        Drawing(kb.project().trace_down("Fire").to_svg()),
        Drawing(kb.project().net_svg()),
    )
    assert "Shows 50 of 1,500 lines" in chain.captions
    for drawn, shown in ((chain, 50), (around, 30)):
        assert len(drawn.labels()) == shown and "Worst" in drawn.labels()
        assert nx.is_weakly_connected(drawn.arrows)
        assert f"{1500 - shown:,} more lines" in map(" ".join, drawn.texts("more").values())


def test_a_deep_chain_is_cut_and_stands_upright(kb, tmp_path):
    kb.import_files(sheets.ladder(tmp_path, 300), "p")
    drawn = Drawing(kb.project().trace_up("Failure 300").to_svg())
    assert set(drawn.labels()) == {f"N{n}" for n in range(250, 300)}
    assert int(drawn.root.get("width")) < 1000


def test_a_loop_is_drawn_whole(kb, tmp_path):
    for name, mode, cause in (("A", "Hot", "Dry"), ("B", "Dry", "Hot")):
        row = (name, "Pump", mode, "Fire", 9, cause, 2, 2)
        kb.import_files(sheets.write(tmp_path / f"{name}.csv", [row]), "p")
    drawn = Drawing(kb.project().trace_up("Hot").to_svg())
    assert [len(cycle) for cycle in nx.simple_cycles(drawn.arrows)] == [4]
    assert len(drawn.texts("effect")) == 1


def test_blocks_nest_and_interfaces_join_them(kb):
    kb.add_project("p")
    pump = kb.project()
    assert "names no items" in Drawing(pump.blocks_svg()).captions
    assert "no lines yet" in Drawing(pump.net_svg()).captions
    for path in ("Pump / Shaft", "Pump / Seal / Lip", "Pump / Seal / Spring", "Motor", "Frame"):
        pump.add_item(path)
    pairs = [("Motor", "Shaft"), ("Shaft", "Seal"), ("Lip", "Pump"), ("Pump", "Frame")]
    for with_interfaces in (False, True):
        for pair in pairs if with_interfaces else ():
            pump.add_interface(*pair, sheets.AWKWARD[1])
        drawn = Drawing(pump.blocks_svg())
        node = {rows[0]: i for i, rows in drawn.texts("item").items()}
        frame = {name: drawn.frame(i) for name, i in node.items()}
        assert holds(frame["Pump"], frame["Seal"]) and holds(frame["Seal"], frame["Lip"])
        assert not overlap(frame["Pump"], frame["Motor"])
    assert set(drawn.arrows.edges) == {(node[a], node[b]) for a, b in pairs}


def test_texts_are_shown_as_typed_and_fit_their_boxes(kb, tmp_path, page):
    kb.import_files(sheets.awkward(tmp_path / "a.csv"), "p")
    for svg in (kb.project().net_svg(), kb.project().blocks_svg()):
        drawn = Drawing(svg)
        tags = {element.tag.removeprefix(SVG) for element in drawn.root.iter()}
        assert tags <= {"svg", "g", "rect", "text", "title", "path", "polygon"}
        hints = " ".join(title.text for title in drawn.root.iter(f"{SVG}title"))
        assert all(text.strip() in hints for text in sheets.AWKWARD)
        page.set_content(svg)
        assert page.evaluate(STICKING_OUT) == []


@pytest.mark.parametrize("font", ["DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf"])
def test_texts_fit_in_a_wide_font(kb, tmp_path, page, font):
    kb.import_files(sheets.awkward(tmp_path / "a.csv"), "p")
    data = b64encode(Path(matplotlib.get_data_path(), "fonts/ttf", font).read_bytes()).decode()
    style = f"""<style>@font-face {{ font-family: Wide; src: url(data:font/ttf;base64,{data}) }}
        text {{ font-family: Wide }}</style>"""
    page.set_content(style + kb.project().net_svg() + kb.project().blocks_svg())
    assert page.evaluate("document.fonts.load('12px Wide').then(fonts => fonts.length)") == 1
    assert page.evaluate(STICKING_OUT) == []


def test_texts_fit_in_a_png():
    texts = [*sheets.AWKWARD, "‱" * 40, "l i " * 40]
    for box in (Box("1", "mode", text, marked=bold) for text in texts for bold in (False, True)):
        figure = to_figure(Diagram("Net", [box], [], []))
        figure.set_dpi(170)
        (axes,) = figure.axes
        with drawing():
            frame = axes.patches[0].get_window_extent()
            rows = [text.get_window_extent() for text in axes.texts[1:]]
        assert rows and all(frame.x0 < row.x0 and row.x1 < frame.x1 for row in rows), box.title


def test_threads_draw_the_same(sensor):
    trace = sensor.trace_down("Wrong value of blocking status")
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: trace.to_svg(), range(12)))) == 1


def test_the_command_draws_by_the_ending(fmea, sensor, tmp_path):
    fmea("baseline", "A")
    fmea("set", "DL3", "--occurrence", 6)
    for arguments, rpn in (((), "RPN 120"), (("--baseline", "A"), "RPN 40")):
        result = fmea("trace", "up", "Cable cut", "-o", "chain.svg", *arguments)
        assert (result.exit_code, result.stdout) == (0, "")
        assert rpn in (tmp_path / "chain.svg").read_text(encoding="utf-8")
    assert fmea("trace", "down", "Velocity cannot", "-o", "chain.PNG").exit_code == 0
    assert (tmp_path / "chain.PNG").read_bytes().startswith(b"\x89PNG")
    assert fmea("trace", "up", "DL3", "-o", "x.svg", "--format", "json").exit_code == 2
    assert "Cannot write" in fmea("trace", "up", "DL3", "-o", "missing/x.svg").stderr


def test_a_line_that_only_names_an_upper_mode_is_drawn_up_to_it(kb, tmp_path):
    head = "No,Item,Failure mode,Effect,S,Cause,O,D\n"
    upper, lower = tmp_path / "upper.csv", tmp_path / "lower.csv"
    upper.write_text(head + "U,Pump,No flow,Engine seizes,9,Blocked,2,6\n", encoding="utf-8")
    lower.write_text(head + "B,Shaft,Breaks,No flow,,Fatigue,2,6\n", encoding="utf-8")
    kb.import_files([upper, lower], "p")
    project = kb.project("p")
    for svg in (project.net_svg(), project.trace_up("Fatigue").to_svg()):
        drawn = Drawing(svg)
        [end] = drawn.texts("effect")
        assert nx.has_path(drawn.arrows, drawn.labels()["B"], end)
