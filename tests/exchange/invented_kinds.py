"""Tests for the source copy in which `test_new_kinds.py` has declared gauges and gates."""

import pytest

from fmea_graph import InputError
from fmea_graph.model.nodes import Action, Gate, Gauge, Item, Line, Node
from tests.exchange.support import Table, rewrite
from tests.store.processes import worksheet

GAUGES = {
    "Caliper": ("Part 0", 0.05, {"A0": 3, "A1": 5}, "Calibrate"),
    "Scale": ("Bench", None, {}, None),
}
GATES = {"Top": (None, ["Caliper"]), "Left": ("Top", []), "Leaf": ("Left", ["Scale"])}
CALIPER = "  - id: 1\n    item: {kind: item, item: [Part 0]}\n"
LEAF = "  - id: 1\n    name: Leaf\n"


@pytest.fixture
def pump(kb, tmp_path):
    kb.import_files(worksheet(tmp_path / "pump.csv", 4), "pump")
    project = kb.project("pump")
    project.add_item("Bench")
    project.add_action("A2", "Calibrate")
    with kb._db.change("test") as draft:
        part, bench = (item.id for item in draft.all(1, Item))
        guards = tuple(zip((line.id for line in draft.all(1, Line)), (3, 5), strict=False))
        action = draft.all(1, Action)[0].id
        caliper = draft.put(Gauge(draft.new_id(1, Gauge), part, "Caliper", 0.05, guards, action))
        scale = draft.put(Gauge(draft.new_id(1, Gauge), bench, "Scale"))
        # Each gate is listed before its owner.
        leaf, left, top = (draft.new_id(1, Gate) for _ in range(3))
        draft.put(Gate(leaf, "Leaf", left, (scale.id,)))
        draft.put(Gate(left, "Left", top))
        draft.put(Gate(top, "Top", None, (caliper.id,)))
    return project


@pytest.fixture
def file(pump, tmp_path):
    return pump.export(tmp_path / "pump.yaml")


def held(kb, project=1):
    with kb._db.view() as view:

        def name(node_id):
            node = view.find(node_id or 0, Node)
            return node and (node.said.text if isinstance(node, Action) else node.name)

        gauges = {
            gauge.name: (
                name(gauge.item),
                gauge.resolution,
                {view.one(line, Line).label: rating for line, rating in gauge.guards},
                name(gauge.action),
            )
            for gauge in view.all(project, Gauge)
        }
        gates = view.all(project, Gate)
        assert len(gauges) == len(view.all(project, Gauge))
        return gauges, {g.name: (name(g.parent), list(map(name, g.inputs))) for g in gates}


def edit(kb, name, **values):
    """Without values, removes the gauge."""
    with kb._db.change("test") as draft:
        gauge = next(gauge for gauge in draft.all(1, Gauge) if gauge.name == name)
        draft.update(gauge, **values) if values else draft.remove(gauge.id)


def delete(file, entry):
    """Takes an entry's block out of the YAML."""
    before, _, after = file.read_text(encoding="utf-8").partition(entry)
    rows = after.splitlines(keepends=True)
    while rows[0].startswith("    "):
        del rows[0]
    file.write_text(before + "".join(rows), encoding="utf-8")
    return file


@pytest.mark.parametrize("ending", ["yaml", "xlsx", "xml"])
def test_into_an_empty_database_and_into_its_own_project(kb, pump, local, tmp_path, ending):
    exported = pump.export(tmp_path / f"out.{ending}")
    local.add_project("first")
    assert local.import_files(exported).sheets[0].notes == ()
    assert held(local, 2) == (GAUGES, GATES)
    assert not local.import_files(exported).changed
    assert not kb.import_files(exported).changed


def test_into_a_project_whose_ids_mean_other_things(kb, file, local, clean):
    local.import_files(clean, "other")
    with local._db.change("test") as draft:
        draft.put(Gauge(draft.new_id(1, Gauge), draft.all(1, Item)[0].id, "Ruler"))
    local.import_files(file, "other")
    assert held(local) == (GAUGES | {"Ruler": ("Shaft seal", None, {}, None)}, GATES)
    assert not local.import_files(file, "other").changed


def test_edits_in_the_yaml(kb, file):
    rewrite(file, "resolution: 0.05", "resolution: 0.01")
    rewrite(file, "}, 5]", "}, 7]")
    rewrite(file, "name: Scale\n", "name: Balance\n")
    rewrite(file, "    item: {kind: item, item: [Bench]}", "    item: {kind: item, item: [Part 0]}")
    rewrite(file, "  gate:\n", "  - {name: Ruler, item: {kind: item, item: [Bench]}}\n  gate:\n")
    report = kb.import_files(delete(file, LEAF))
    gauges = {
        "Caliper": ("Part 0", 0.01, {"A0": 3, "A1": 7}, "Calibrate"),
        "Balance": ("Part 0", None, {}, None),
        "Ruler": ("Bench", None, {}, None),
    }
    assert held(kb) == (gauges, {"Top": GATES["Top"], "Left": GATES["Left"]})
    told = {(remark.line, remark.message) for remark in report.differences}
    assert told >= {("Ruler", "gauge added"), ("Leaf", "gate removed")}
    assert ("Caliper", "resolution 0.05 -> 0.01") in told
    assert not kb.import_files(file).changed
    kb.undo()
    assert held(kb) == (GAUGES, GATES)


def test_later_work_in_the_project_is_kept(kb, file):
    edit(kb, "Caliper", resolution=0.2, guards=())
    edit(kb, "Scale")
    with kb._db.change("test") as draft:
        draft.put(Gate(draft.new_id(1, Gate), "Later"))
    before = held(kb)
    assert "Caliper, resolution" in kb.import_files(file).sheets[0].notes[0]
    assert held(kb) == before
    kb.import_files(file, prefer="file")
    assert held(kb)[0] == {"Caliper": GAUGES["Caliper"]}


@pytest.mark.parametrize(
    ("prefer", "stays", "conflicts"), [(None, True, 1), ("local", True, 0), ("file", False, 0)]
)
def test_deleted_in_the_file_and_edited_in_the_project(kb, file, prefer, stays, conflicts):
    edit(kb, "Caliper", resolution=0.2)
    report = kb.import_files(delete(file, CALIPER), prefer=prefer)
    assert len(report.conflicts) == conflicts
    assert ("Caliper" in held(kb)[0]) == stays


def test_removed_in_the_project_and_changed_in_the_file(kb, file):
    edit(kb, "Caliper")
    rewrite(file, "resolution: 0.05", "resolution: 0.01")
    assert not kb.import_files(file, prefer="local").changed
    assert len(kb.import_files(file).conflicts) == 1
    assert held(kb)[0]["Caliper"] == ("Part 0", 0.01, {"A0": 3, "A1": 5}, "Calibrate")


def test_a_deleted_row_stays_if_a_gauge_was_linked_to_it_since(kb, pump, tmp_path):
    table = Table(pump.export(tmp_path / "out.xlsx"))
    with kb._db.view() as view:
        last = view.all(1, Line)[-1].id
    edit(kb, "Scale", guards=((last, 2),))
    report = kb.import_files(table.delete("A3").delete("A1").save())
    assert [remark.line for remark in report.conflicts] == ["A3"]
    assert list(pump.lines()["line"]) == ["A0", "A2", "A3"]


def test_an_owner_and_its_node_can_change_places_but_make_no_loop(kb, file):
    rewrite(file, "parent: {kind: gate, name: Top, id: 3}", "parent: {kind: gate, id: 1}")
    assert kb.import_files(file).sheets[0].notes == ("A gate cannot be moved under 'gate 1'.",)
    assert held(kb)[1] == GATES
    # "Left" is now listed first, so it has to wait until "Leaf" has moved.
    leaf = LEAF + "    inputs: [{kind: gauge, id: 2}]\n"
    kb.import_files(rewrite(delete(file, LEAF), "lines:\n", leaf + "lines:\n"))
    assert held(kb)[1] == GATES | {"Left": ("Leaf", []), "Leaf": (None, ["Scale"])}


def test_a_node_whose_owner_is_missing_is_reported(file, local):
    rewrite(file, "    item: {kind: item, item: [Bench]}", "    item: {kind: item, item: [Shed]}")
    assert "the gauge of 'Shed'" in local.import_files(file).sheets[0].notes[0]
    assert held(local) == ({"Caliper": GAUGES["Caliper"]}, GATES | {"Leaf": ("Left", [])})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("resolution: 0.05", "resolution: fine", "resolution"),
        ("resolution: 0.05", "resolution: nan", "is not a number"),
        ("resolution: 0.05", "resolutoin: 0.05", "there is no key `resolutoin`"),
        ("  gate:", "  gates:", "there is no key `gates`"),
    ],
)
def test_a_mistake_is_refused(kb, file, old, new, message):
    with pytest.raises(InputError, match=message):
        kb.import_files(rewrite(file, old, new))


def test_only_an_export_that_holds_something_new_has_a_new_version(kb, pump, clean, tmp_path):
    """`test_new_kinds.py` gives these files to a release without the declarations."""
    kb.import_files(clean, "usual")
    kb.import_files(clean, "field")
    kb.project("field").set("L2", asil="B")
    for name, version in {"pump": 2, "field": 2, "usual": 1}.items():
        for ending in ("xlsx", "csv", "xml", "yaml"):
            exported = kb.project(name).export(tmp_path / f"{name}-out.{ending}")
        assert exported.read_text(encoding="utf-8").startswith(f"fmea_graph: {version}\n")
