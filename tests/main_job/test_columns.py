"""A table for people fits the terminal and loses no character."""

from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from fmea_graph.cli.columns import lay_out
from fmea_graph.cli.tables import Col, render
from fmea_graph.model.table import Table


def test_the_widest_column_wraps_and_figures_stand_right():
    columns = [["Line", "1", "2"], ["Cause", "Cable cut by a stone", "断线"], ["RPN", "8", "120"]]
    assert lay_out(columns, [False, False, True], 24, None) == [
        "Line  Cause          RPN",
        "────────────────────────",
        "1     Cable cut by     8",
        "      a stone",
        "2     断线           120",
    ]


def test_a_figure_is_whole_where_there_is_no_room():
    lines = lay_out([["A very long title", "1234567"], ["O", "10"]], [True, True], 5, None)
    assert lines[-1] == "1234567  10"


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("ab é断\n\t", max_size=90) | st.text("ab ", max_size=90), st.integers(12, 30))
def test_any_text_keeps_its_characters_within_the_room(text, room):
    lines = lay_out([["T", text]], [False], room, None)
    assert "".join("".join(lines[2:]).split()) == "".join(text.split())
    assert max(map(cell_len, lines)) <= room


def test_high_priority_is_red_unless_the_user_wants_no_colour(monkeypatch):
    def shown(no_colour):
        monkeypatch.setenv("NO_COLOR", no_colour)
        return "".join(render(Table(("ap",), [("H",)]), [Col("AP", "ap")], styled=True))

    assert "\x1b[31m" in shown("")
    assert "\x1b[31m" not in shown("1")
