import pytest

from fmea_graph import InputError, NotFoundError

DOOR = {
    "Door handle": (72, 5.8333, 4.2),
    "Trolley": (96, 2.3333, 2.24),
    "Guide": (96, 1.75, 1.68),
    "Lock": (28, 5.8333, 1.6333),
    "Tie-rod": (28, 2.7778, 0.7778),
}


def factors(project, level=None):
    return {row.item: row.factor for row in project.design_matrix(level).rows}


@pytest.mark.parametrize("matrix_first", [True, False])
def test_rf_of_the_sliding_door_whichever_file_comes_first(kb, examples, matrix_first):
    steps = [(kb.design_import, "matrix"), (kb.import_files, "causes")]
    for step, name in steps if matrix_first else steps[::-1]:
        step(examples / f"sliding-door-{name}.csv", "door")
    door = kb.project("door")
    ranked = door.rank("rf")
    assert list(ranked.item) == list(DOOR)
    for line in ranked.itertuples():
        assert (line.rpn, line.k, line.rf) == pytest.approx(DOOR[line.item], abs=5e-5)
    assert list(ranked.needs_fmea) == [True, True, True, True, False]
    assert list(door.rank("rf", critical_rpn=168).needs_fmea) == [True, True, True, False, False]
    items = door.design_items()
    assert (len(items), items.needs_fmea.sum()) == (39, 4)


def test_the_doors_levels_and_coupling(example):
    door = example("sliding-door")
    lowest = door.design_matrix()
    assert (len(lowest.rows), len(lowest.functions), len(set(lowest.supports))) == (35, 9, 4)
    assert list(factors(door, 1).values()) == [1.75, 2.5, 2.5, 1.75]
    coupling = door.design_coupling()
    assert coupling.kind == "coupled"
    assert [(block.items, block.coupled) for block in coupling.blocks] == [
        (("Lock gear set",), False),
        (("Motion gear", "Packing set", "Door"), True),
    ]
    assert door.design_coupling(strong=True).kind == "uncoupled"
    with pytest.raises(InputError, match="no level 3"):
        door.design_matrix(3)


def test_importing_again_changes_nothing(kb, example, examples):
    example("sliding-door")
    revision = kb.revision
    kb.design_import(examples / "sliding-door-matrix.csv")
    assert kb.revision == revision


def test_a_given_upper_matrix_counts_instead_of_the_roll_up(kb, example, file):
    door = example("sliding-door")
    kb.design_import(file(",Open and close,Isolate", "Motion gear,9,"))
    assert list(factors(door, 1).values()) == [1, 2.5, 2.5, 1.75]
    assert door.rank("rf").set_index("item").k["Guide"] == 1


def test_a_cell_that_is_edited_rolls_up(example):
    door = example("sliding-door")
    door.design_set("Guide", "Crash safety", 9)
    assert (factors(door)["Guide"], factors(door, 1)["Motion gear"]) == (2, 4)
    door.design_set("motion gear/guide", "Crash safety", 0)
    assert (factors(door)["Guide"], factors(door, 1)["Motion gear"]) == (1, 1.75)
    door.design_set("Motion gear", "Protect", 1)
    assert factors(door, 1)["Motion gear"] == 2


def test_edits_that_are_refused(example):
    door = example("sliding-door")
    with pytest.raises(InputError, match="9, 3, 1 or 0"):
        door.design_set("Guide", "Stop door", 5)
    with pytest.raises(InputError, match="one level"):
        door.design_set("Guide", "Isolate", 9)
    with pytest.raises(NotFoundError, match="Trolley"):
        door.design_set("Troley", "Stop door", 9)
    with pytest.raises(InputError, match="no loops"):
        door.design_support("Isolate", "Accessibility")


def test_both_trees_built_by_hand(sheet):
    project = sheet("Item,Failure mode,Effect,S,Cause,O,D", "Pad,Worn,No stop,5,Use,5,4")
    with pytest.raises(NotFoundError, match="no correlation matrix"):
        project.design_matrix()
    project.design_support("Grip", "Stop", add=True)
    project.design_support("Damp", "Be quiet", add=True)
    project.design_set("Brake / Pad", "Grip", 9, add=True)
    project.design_set("Pad", "Damp", 3)
    assert project.rank("rf").rf[0] == 2.5 * 2.5
    assert list(project.design_functions().supports) == [("Stop",), (), ("Be quiet",), ()]
    project.design_set("Pad", "Damp", None)
    assert project.rank("rf").rf[0] == 1


def test_three_levels_with_an_empty_column_and_a_function_not_broken_down(kb, file):
    matrix = file(
        "A title,,,,,,",
        ",,,Move,,,Protect",
        ",,,Drive,,Stop,",
        "System,Unit,Part,Push,Pull,Hold,",
        "Car,Axle,,,,,",
        ",,Shaft,●,,○,",
        ",,Cover,,,,9",
        ",Body,Panel,1,,,3",
    )
    kb.design_import(matrix, "p")
    project = kb.project()
    assert factors(project, 3) == {"Shaft": 1.75, "Cover": 1, "Panel": 1.25}
    assert factors(project, 2) == pytest.approx({"Axle": 1 + 12 / 3, "Body": 1 + 1 / 3})
    assert factors(project, 1) == {"Car": 1 + 9 / 2}
    assert "No item serves: Pull." in project.design_coupling(3).notes


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([",Stop,Go", "Pad,9,5"], "C2: '5' is not a strength"),
        ([",Stop,Go", "Pad,9,", "Disc,3,yes"], "C3: 'yes' is not a strength"),
        ([",Stop,Go", "Pad,x,", "Disc,3,9"], "B2: 'x' is not a strength"),
        ([",Stop,Go", "Pad,x,", "Disc,,9"], "B2: 'x' is not a strength"),
        ([",Stop,Stop", "Pad,9,3"], "'Stop' is named twice"),
        ([",Stop,Go", "Pad,9,", "Pad,,3"], "A3: the item 'Pad' is named twice"),
        ([",Stop,", "Pad,9,3"], "no function's name"),
        ([",Stop,Go", "Pad,9,", ",3,3"], "no item's name"),
        (["Pad,9,3"], "functions have no names"),
        ([",Stop,Go", "Pad,,"], "no strengths"),
    ],
)
def test_a_bad_matrix_is_told_why(kb, file, lines, message):
    with pytest.raises(InputError, match=message):
        kb.design_import(file(*lines), "p")
    assert kb.projects().empty
