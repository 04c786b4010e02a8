"""Each kind of node goes through edit, log, diff, undo, its owner's removal, backup and YAML."""

import msgspec
import pytest
from msgspec import inspect

import fmea_graph
from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.nodes import NODE_TYPES, Failure, Line, Project, Removal, Source
from fmea_graph.store.base import every_node
from tests.store.processes import worksheet

EDITS = {
    Project: lambda kb, _: kb.project().set_project(header={"product": "Pump"}),
    Source: lambda kb, sheet: kb.import_files(sheet.rename(sheet.with_name("new.csv"))),
    Failure: lambda kb, _: kb.project().set("Stall", severity=5),
    Line: lambda kb, _: kb.project().set("A0", occurrence=7),
    Removal: lambda kb, _: kb.project().remove("A2"),
}
"""For the kinds that only a use case may write. Any other is put straight into a draft."""
OWNED = [kind for kind in KINDS.values() if kind.owner and kind.owner.to is not Project]


def each(kinds):
    return pytest.mark.parametrize("kind", kinds, ids=lambda kind: kind.type.__name__)


def nodes_in(kb):
    with kb._db.store.read() as reader:
        return [node for node in every_node(reader) if node.project == 1]


def add(kb, kind):
    """A node with every text and every link, made from its declaration alone."""
    fields = {field.name: field for field in inspect.type_info(kind.type).fields}
    values = {}
    for name, field in fields.items():
        if any(isinstance(t, inspect.StrType) for t in getattr(field.type, "types", [field.type])):
            values[name] = f"Invented {name}"
        elif field.required and isinstance(field.type, inspect.StructType):
            values[name] = field.type.cls(text="Invented text")
    with kb._db.change("test") as draft:
        for reference in (r for r in kind.stated if r.field in fields):
            other = draft.all(1, reference.to if reference.to in KINDS else Line)[-1].id
            carried = {"name": "Oil", "strength": 3.0}.get(reference.carries, 3)
            entry = (other, carried) if reference.carries else other
            values[reference.field] = (entry,) if fields[reference.field].default == () else entry
        draft.put(kind.type(draft.new_id(1, kind.type), **values))


@pytest.fixture
def pump(kb, tmp_path):
    kb.import_files(worksheet(tmp_path / "pump.csv", 4), "pump")
    kb.project().add_function("Part 0", "Hold oil")
    kb.project().remove("A1")
    return kb.project()


def test_every_kind_is_declared():
    assert set(KINDS) == set(NODE_TYPES)
    assert [kind.KIND for kind in NODE_TYPES] == sorted(ids.Kind)
    for kind in KINDS.values():
        names = {*kind.lists, *kind.bookkeeping, *kind.never_stale}
        assert names <= set(kind.type.__struct_fields__)
        assert all(hasattr(kind.type, r.field) for r in (*kind.stated, *kind.derived))


@each(KINDS.values())
def test_a_node_is_written_logged_backed_up_and_undone(kb, pump, tmp_path, kind):
    before, revision = nodes_in(kb), kb.revision
    if kind.type in EDITS:
        EDITS[kind.type](kb, tmp_path / "pump.csv")
    else:
        add(kb, kind)
    after, number = nodes_in(kb), kb.revision
    assert kind.type in {type(node) for node in after if node not in before}

    told = "line" if kind.type is Removal else kind.type.KIND.name.lower()
    assert told in {row["kind"] for row in pump.log(top=1, details=True)["differences"][0]}
    assert told in set(pump.diff(revision)["kind"])

    kb.backup(tmp_path / "all.jsonl")
    kb.restore(tmp_path / "all.jsonl", overwrite=True)
    assert nodes_in(kb) == after

    # With a later change in between, an undo works field by field.
    kb.add_project("other")
    kb.undo(number)
    assert nodes_in(kb) == before


@each(OWNED)
def test_a_node_goes_with_its_owner_and_comes_back_with_it(kb, pump, kind):
    if kind.type not in EDITS:
        add(kb, kind)
    before = nodes_in(kb)
    node = [node for node in before if type(node) is kind.type][-1]
    number = pump.remove(ids.public(kind.owner.ends(node)[0])).change
    left = {node.id: node for node in nodes_in(kb)}
    assert node.id not in left
    for other in left.values():
        assert all(end in left for r in KINDS[type(other)].stated for end in r.ends(other))
    kb.add_project("other")
    kb.undo(number)
    assert nodes_in(kb) == before


@each(KINDS.values())
def test_a_node_survives_yaml(kb, pump, tmp_path, kind):
    def described(database):
        """Its texts, and how many links of each type it has, since ids may differ."""
        return sorted(
            (
                [value for value in msgspec.structs.astuple(node) if isinstance(value, str)],
                [[carried for _, carried in r.pairs(node)] for r in kind.stated],
            )
            for node in nodes_in(database)
            if type(node) is kind.type
        )

    if kind.type not in EDITS:
        add(kb, kind)
    with fmea_graph.connect(tmp_path / "other.db") as other:
        other.import_files(pump.export(tmp_path / "pump.yaml"))
        if kind.type is Removal:  # It arrives as a part of its source.
            assert other.import_files(tmp_path / "pump.csv").change is None
        else:
            assert described(other) == described(kb) != []
