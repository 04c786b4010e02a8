"""The four levels of Ványi and Pokorádi's wheel speed sensor. The figures are the paper's."""

import csv
from itertools import permutations

import networkx as nx
import pandas as pd

LINES = ["SL1", "SL2", "SL3", "SL4", "SL5", "SL6", "SL7", "DL1", "DL2", "DL3", "DL4"]
SEVERITY = dict(zip(LINES, [7, 7, 10, 8, 8, 8, 9, 8, 8, 10, 10], strict=True))
SEVERITY |= {"CL1": 8, "CL2": 8, "CL3": 10, "CL4": 10}
SEVERITY |= {"EL1": 10, "EL2": 7, "EL3": 9, "EL4": 8, "EL5": 8}
RPN = dict(zip(LINES, [56, 42, 90, 32, 48, 48, 18, 48, 16, 40, 40], strict=True))


def column(frame, name):
    return frame.set_index("line")[name].dropna().to_dict()


def test_every_order_of_the_files_gives_the_same_figures(kb, location, sensor_files):
    orders = list(permutations(sensor_files))[:: 5 if "://" in location else 1]
    for number, order in enumerate(orders):
        kb.import_files(order, project=f"together {number}")
        for path in order:
            kb.import_files(path, project=f"apart {number}")
        for name in (f"together {number}", f"apart {number}"):
            lines = kb.project(name).lines()
            assert column(lines, "severity") == SEVERITY
            assert column(lines, "rpn") == RPN


def test_importing_again_changes_nothing(kb, sensor, sensor_files):
    revision = kb.revision
    assert not kb.import_files(sensor_files[::-1], project="abs").changed
    assert kb.revision == revision


def test_ties_share_a_rank_and_keep_sheet_order(sensor):
    ranked = sensor.rank()
    assert isinstance(ranked, pd.DataFrame)
    assert " ".join(ranked["line"]) == "SL3 SL1 SL5 SL6 DL1 SL2 DL3 DL4 SL4 SL7 DL2"
    assert list(ranked["rank"]) == [1, 2, 3, 3, 3, 6, 7, 7, 9, 10, 11]


def test_down_to_the_root_causes(sensor):
    trace = sensor.trace_down("Velocity cannot be determined")
    assert {failure.name for failure in trace.ends} == {"Cable cut", "Cable shorted"}
    assert {n.line.line for n in trace.lines} == {"EL1", "SL3", "DL3", "DL4", "CL3", "CL4"}


def test_up_to_the_end_effects(sensor):
    trace = sensor.trace_up("cable CUT.")
    assert {n.line.line for n in trace.lines} == {"DL3", "SL3", "SL5", "EL1", "EL5"}
    assert {failure.name: failure.depth for failure in trace.failures} == {
        "Sensor does not detect metal": 1,
        "Velocity cannot be determined": 1,
        "No signal provided": 2,
        "Wheel read as blocked while rolling": 2,
        "Wrong value of blocking status": 2,
        "Speed signal missing": 3,
        "Rolling wheel reported as blocked": 3,
    }
    graph = trace.to_networkx()
    assert nx.descendants(graph, trace.start.id) == set(graph) - {trace.start.id}
    assert {graph.nodes[n]["name"] for n in graph if graph.nodes[n]["kind"] == "effect"} == {
        "Velocity cannot be determined",
        "Wrong value of blocking status",
    }


def test_a_commoner_cause_raises_its_line_and_points_at_the_lines_above(kb, sensor):
    revision = kb.revision
    impact = sensor.impact("Cable cut", occurrence=6)
    (change,) = impact.changed
    assert (change.line, change.before.rpn, change.after.rpn) == ("DL3", 40, 120)
    assert (change.before.ap, change.after.ap) == ("L", "H")
    assert [review.line for review in impact.review] == ["SL3", "SL5"]
    assert impact.effects == ["Velocity cannot be determined", "Wrong value of blocking status"]
    assert kb.revision == revision

    assert sensor.impact("Cable cut", occurrence=6, apply=True) == impact
    assert column(sensor.lines(), "rpn") == RPN | {"DL3": 120}


def test_severity_falls_to_the_next_highest_effect(sensor, kb, sensor_files):
    fallen = {"EL1": 6, "SL3": 6, "DL3": 8, "CL3": 8, "DL4": 9, "CL4": 9}
    impact = sensor.impact("Velocity cannot be determined", severity=6, apply=True)
    assert {change.line: change.after.severity for change in impact.changed} == fallen
    kb.import_files(sensor_files, project="abs")
    assert column(sensor.lines(), "severity") == SEVERITY | fallen


def test_removing_a_cause_takes_its_lines(sensor):
    impact = sensor.impact("Cable cut", remove=True)
    assert [(change.line, change.after) for change in impact.changed] == [
        ("DL3", None),
        ("CL3", None),
    ]


def test_action_priority_of_every_triple(kb, data, sheet):
    with (data / "action-priority.csv").open(encoding="utf-8") as file:
        triples = list(csv.DictReader(file))
    rows = [
        f"{n},Part,Mode {n},Effect {n},{t['S']},Cause,{t['O']},{t['D']}"
        for n, t in enumerate(triples)
    ]
    kb.import_files(sheet("triples", *rows), project="ap")
    assert len(triples) == 1000
    assert list(kb.project().lines()["ap"]) == [triple["AP"] for triple in triples]


def test_some_lines_and_some_failures(sensor):
    ids = column(sensor.lines(), "id")
    assert list(sensor.lines(only=[ids["DL3"], ids["SL1"], "line-1-999"])["line"]) == ["SL1", "DL3"]
    assert list(sensor.failures("COG", top=3)["name"]) == [
        "Cog spacing is uneven",
        "Cog spacing is insufficient",
        "Dust on cog surface",
    ]


def test_a_result_prints_long_lists_by_their_length(sensor):
    assert "lines=<list of 5>" in repr(sensor.trace_up("Cable cut"))
