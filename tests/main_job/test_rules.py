"""Which texts are one failure, what joins, and what is inherited. Figures are worked by hand."""

import pytest

from fmea_graph import AmbiguousError, ConflictError, InputError, NotFoundError


def severities(kb):
    lines = kb.project().lines().set_index("line")["severity"]
    return lines.dropna().to_dict()


def test_a_mode_is_known_by_its_item(kb, sheet):
    kb.import_files(sheet("a", "1,Filter,Leaks,Fire,9,Wear,2,2", "2,Cooler,Leaks,Drip,3,Wear,2,2"))
    with pytest.raises(AmbiguousError, match=r"(?s)of Filter, severity 9.*of Cooler, severity 3"):
        kb.project().trace_up("Leaks")
    assert [end.name for end in kb.project().trace_up("Wear").ends] == ["Fire", "Drip"]


def test_an_effect_without_severity_joins_the_worst_of_its_text(kb, sheet):
    top = sheet("top", "1,A,Burns,Fire,7,,,", "2,B,Melts,fire.,9,,,")
    kb.import_files([top, sheet("low", "3,C,Sparks,FIRE,,Wear,2,2")], project="p")
    assert severities(kb) == {"1": 7, "2": 9, "3": 9}


def test_a_failure_bears_the_spelling_of_most_cells(kb, sheet):
    rows = ["1,A,LEAKS,FIRE,9,WEAR,2,2", "2,A,leaks,fire,9,wear,2,2", "3,A,leaks,fire,9,wear,3,3"]
    kb.import_files(sheet("a", *rows))
    assert sorted(kb.project().failures()["name"]) == ["fire", "leaks", "wear"]


def test_nothing_joins_within_one_sheet(kb, sheet):
    kb.import_files(
        sheet("a", "1,Pump,Stops,Flood,9,Seizes,2,2", "2,Motor,Seizes,Noise,3,Wear,2,2")
    )
    assert severities(kb) == {"1": 9, "2": 3}


def test_a_second_candidate_undoes_a_join_and_both_are_reported(kb, sheet):
    top = sheet("top", "1,Pump,Stops,Flood,9,Seizes,2,2")
    report = kb.import_files([top, sheet("motor", "2,Motor,Seizes,,,Wear,2,2")], project="p")
    assert [(j.failure, j.lower, j.upper) for j in report.joined] == [
        ("Seizes", "motor.csv", "top.csv")
    ]
    assert (report.inherited, severities(kb)) == (1, {"1": 9, "2": 9})

    report = kb.import_files(sheet("gear", "3,Gear,Seizes,,,Rust,2,2"), project="p")
    assert [join.failure for join in report.unjoined] == ["Seizes"]
    assert len(report.ambiguous["Seizes"]) == 2
    assert severities(kb) == {"1": 9}


def test_an_effect_that_is_an_upper_mode_feeds_its_lines(kb, sheet):
    top = sheet("top", "1,Pump,Stops,Flood,9,Fuse blows,2,2", "2,Pump,Stops,Delay,4,Seizes,2,2")
    low = sheet("low", "3,Shaft,Snaps,Stops,,Fatigue,2,2", "4,Motor,Seizes,Stops,,Wear,2,2")
    kb.import_files([top, low], project="p")
    # Line 2 already names line 4's mode as its cause, so line 4 goes that way alone.
    assert severities(kb) == {"1": 9, "2": 4, "3": 9, "4": 4}


def test_inheritance_never_hides_a_stated_rating(kb, sheet):
    top = sheet(
        "top",
        "1,Pump,Stops,Flood,7,Seizes,,",
        "2,Pump,Stops,Flood,7,Snaps,,",
        "3,Pump,Stops,Flood,7,Slips,,",
    )
    low = sheet(
        "low", "4,Motor,Seizes,,9,Wear,2,2", "5,Shaft,Snaps,,7,Rust,2,2", "6,Belt,Slips,,5,Oil,2,2"
    )
    report = kb.import_files([top, low], project="p")
    assert [severities(kb)[line] for line in "456"] == [9, 7, 7]
    assert [(r.line, r.message) for r in report.raised] == [("6", "states 5 and inherits 7")]

    kb.project().impact("Flood", severity=3, apply=True)
    assert [severities(kb)[line] for line in "456"] == [9, 3, 3]


def test_a_loop_is_allowed_and_reported(kb, sheet):
    heat = sheet("a", "1,Cell,Overheats,Fire,10,Resistance rises,2,2")
    report = kb.import_files(
        [heat, sheet("b", "2,Tab,Resistance rises,,,Overheats,2,2")], project="p"
    )
    assert report.loops == [["1", "2"]]
    assert len(kb.project().trace_down("Fire").loops) == 1
    kb.project().impact("Fire", severity=4, apply=True)
    assert severities(kb) == {"1": 4, "2": 4}


def test_a_bare_name_joins_the_item_in_the_tree_whichever_comes_first(kb, sheet):
    header = "No,Subsystem,Component,Failure mode,Effect,S"
    tree = sheet("tree", "1,Brake,Pad,Worn,Long stop,8", header=header)
    bare = sheet("bare", "2,pad,Cracks,Noise,3,Heat,2,2")
    for name, order in {"a": (tree, bare), "b": (bare, tree)}.items():
        for path in order:
            kb.import_files(path, project=name)
        assert set(kb.project(name).lines()["item_path"]) == {("Brake", "Pad")}


def test_a_net_with_billions_of_paths_is_traced_by_its_nodes(kb, fmea, sheet):
    width, depth = 4, 20  # 4**20, about a million million, paths
    files = [
        sheet(
            f"level{level}",
            *(
                f"{level}-{a}-{b},Part {level},Fault {level}/{a},"
                + ("Crash,10" if level == 0 else ",")
                + f",Fault {level + 1}/{b},2,2"
                for a in range(width)
                for b in range(width)
            ),
        )
        for level in range(depth)
    ]
    kb.import_files(files, project="deep")
    down = kb.project().trace_down("Crash")
    assert (len(down.lines), len(down.failures)) == (depth * width**2, (depth + 1) * width)
    assert {line.line.severity for line in down.lines} == {10}
    assert max(failure.depth for failure in kb.project().trace_up("Fault 20/0").failures) == depth
    for arguments in (("down", "Crash"), ("up", "Fault 20/0")):
        tree = fmea("trace", *arguments).stdout.splitlines()
        assert len(tree) < 8 * depth * width**2
        assert max(map(len, tree)) <= 80


def test_names_that_fit_nothing_list_the_nearest(kb, sensor):
    with pytest.raises(NotFoundError) as failure:
        sensor.trace_up("Cabel cut")
    assert failure.value.candidates[0] == "Cable cut"
    with pytest.raises(NotFoundError, match="abs"):
        kb.project("abz")


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("Cable cut", {"occurrence": 11}, "from 1 to 10"),
        ("Cable cut", {"detection": 2.5}, "whole number"),
        ("Vehicle becomes unstable", {"occurrence": 2}, "only a severity"),
        ("Cable cut", {"occurrence": 2, "remove": True}, "not both"),
        ("Cable cut", {}, "nothing to apply"),
    ],
)
def test_a_senseless_change_is_refused(kb, sensor, name, change, cause):
    revision = kb.revision
    with pytest.raises(InputError, match=cause):
        sensor.impact(name, apply=True, **change)
    assert kb.revision == revision


def test_an_edit_of_stale_data_is_refused_only_where_it_would_overwrite(kb, sensor):
    read_at = kb.revision
    sensor.impact("DL3", occurrence=6, apply=True)
    sensor.impact("DL3", detection=5, apply=True, based_on=read_at)
    with pytest.raises(ConflictError, match="DL3: occurrence changed"):
        sensor.impact("DL3", occurrence=3, apply=True, based_on=read_at)
    assert sensor.lines().set_index("line").loc["DL3", "rpn"] == 300
